import type { Params } from '../../shared/api';
import { marks } from '../panels/debugger/marks.svelte';
import { editor } from '../panels/editor/editor.svelte';
import ChooseProgram from '../panels/files/ChooseProgram.svelte';
import { dialogs } from './dialogs.svelte';
import { dock } from './dock';
import { lab } from './lab';
import { attempt, notices } from './notices.svelte';
import { loadPreferences } from './preferences';
import TrustDialog from './TrustDialog.svelte';
import { PINNED } from './workspace.svelte';

type Request = Omit<Params<'program.launch'>, 'breakpoints'>;

/** A satellite's own window goes by the open file and the breakpoints of the window that has the editor. */
export async function catchUp(): Promise<void> {
  if (PINNED) await loadPreferences().then(() => marks.recall());
}

/** Run and Debug. Where the lab needs an answer first, it asks the user and tries again. */
export async function launch(request: Request): Promise<void> {
  await catchUp();
  await editor.saveAll();
  const { diagnostics, hasStarted, choices, untrusted, remark } = await lab.call('program.launch', {
    open: editor.sourceInView(),
    ...request,
    breakpoints: marks.byFile,
  });
  await editor.showBuild(diagnostics);
  if (remark) notices.tell(remark);
  if (untrusted) {
    dialogs.open(TrustDialog, { requests: untrusted, onallowed: () => attempt(launch(request)) });
  } else if (choices) {
    const choose = (open: string): void => attempt(launch({ ...request, open }));
    dialogs.open(ChooseProgram, { choices, action: request.debug ? 'Debug' : 'Run', choose });
  } else if (hasStarted) {
    if (request.debug) dock.reveal('terminal');
    else dock.focus('terminal');
  }
}
