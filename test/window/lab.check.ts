// These share one browser.
import '../e2e/lab.e2e';
import '../e2e/endings.e2e';
import '../e2e/files.e2e';
import '../e2e/mac.e2e';
import '../e2e/desktop.e2e';
