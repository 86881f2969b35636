// These share one browser.
import '../e2e/accessibility.e2e';
import '../e2e/devices.e2e';
import '../e2e/tasks.e2e';
