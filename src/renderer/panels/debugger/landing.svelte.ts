import { untrack } from 'svelte';
import type { StackFrame } from '../../../shared/api';
import { dock } from '../../app/dock';
import { attempt } from '../../app/notices.svelte';
import { editor } from '../editor/editor.svelte';
import { debugging, projectPlaceOf } from './debugging.svelte';
import { edited } from './edited.svelte';

/** Shows a frame's line, or its instructions where it has no source or is stepped by them. */
async function show(frame: StackFrame): Promise<void> {
  const place = projectPlaceOf(frame);
  const isByInstruction = debugging.motion?.endsWith('i');
  const hasSource =
    place &&
    (await editor.showLine({ ...place, line: edited.lineNow(place) }).then(
      () => true,
      () => false,
    ));
  if (!debugging.isActive) return;
  if (hasSource && !isByInstruction) dock.reveal('editor');
  else dock.reveal('disassembly');
}

/** Brings the debugger's panels forward while it is at work, and then gives their places back. */
export function followDebugger(): void {
  debugging.arrived.on((frame) => attempt(show(frame)));
  $effect.root(() => {
    $effect(() => {
      if (!debugging.isActive) return;
      const giveBack = untrack(() => dock.borrow(['variables', 'breakpoints', 'stack']));
      // No panel may be mounted while an effect is being torn down.
      return () =>
        queueMicrotask(() => {
          giveBack();
          if (dock.isInSight('disassembly')) dock.reveal('editor');
        });
    });
  });
}
