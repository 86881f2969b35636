// One file, so that all of these share one browser. The rest are in `npm run test:window`.
import './first-run.e2e';
import './editor.e2e';
import './terminal.e2e';
import './instruments.e2e';
import './debugger.e2e';
import './released.e2e';
