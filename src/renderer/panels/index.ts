import type { PanelDefinition } from '../app/panel';
import { debuggerPanels } from './debugger';
import { devicePanels } from './devices';
import { editorPanel, outlinePanel } from './editor';
import { filesPanel } from './files';
import { frontPanel } from './front-panel';
import { globalsPanel } from './globals';
import { linkPanel } from './link';
import { manualPanel } from './manual';
import { memoryPanel } from './memory';
import { processesPanel } from './processes';
import { profilePanel } from './profile';
import { satellitesPanel } from './satellites';
import { taskPanels } from './tasks';
import { terminalPanel } from './terminal';

/** Every panel, in the order of the View menu and of Alt+1, Alt+2 and so on. */
export const PANELS: PanelDefinition[] = [
  satellitesPanel,
  filesPanel,
  editorPanel,
  terminalPanel,
  frontPanel,
  memoryPanel,
  profilePanel,
  linkPanel,
  processesPanel,
  outlinePanel,
  ...debuggerPanels,
  ...taskPanels,
  globalsPanel,
  ...devicePanels,
  manualPanel,
];
