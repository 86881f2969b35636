import type { Command } from '../../app/commands';
import { editor } from './editor.svelte';
import type { OpenFile } from './open-file.svelte';

/** The `disabled` and `run` of a command that acts on the file in the editor. */
export function onFile(
  run: (file: OpenFile) => unknown,
  disabled?: (file: OpenFile) => string | undefined,
): Pick<Command, 'disabled' | 'run'> {
  return {
    disabled: () => (editor.active ? disabled?.(editor.active) : 'No file is open.'),
    run: () => run(editor.active!),
  };
}
