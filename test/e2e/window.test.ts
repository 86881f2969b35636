// One file, so that all of these share one browser.
import './first-run.e2e';
import './editor.e2e';
import './terminal.e2e';
import './instruments.e2e';
import './lab.e2e';
import './endings.e2e';
import './debugger.e2e';
import './accessibility.e2e';
import './devices.e2e';
import './tasks.e2e';
import './released.e2e';
import './mac.e2e';
import './files.e2e';
import './desktop.e2e';
