import type { Command } from './commands';
import ContextMenu from './ContextMenu.svelte';
import { dialogs } from './dialogs.svelte';
import { keysOf } from './keys';

/** Answers a right click, or the keyboard's menu key, with these commands. */
export function showContextMenu(event: MouseEvent, commands: Command[]): void {
  event.preventDefault();
  event.stopPropagation();
  dialogs.open(ContextMenu, { x: event.clientX, y: event.clientY, commands });
}

/** Under the caret of an editor, or under the start of any other control. */
function pointOf(element: Element): { clientX: number; clientY: number } {
  const isEdited = element instanceof HTMLElement && element.isContentEditable;
  const caret = isEdited ? getSelection()?.getRangeAt(0).getClientRects()[0] : undefined;
  const { left, bottom } = caret ?? element.getBoundingClientRect();
  return { clientX: left, clientY: bottom };
}

/** Shift+F10 and the menu key are a right click on what has the focus. A Mac has neither itself. */
export function openContextMenuOnKey(event: KeyboardEvent): void {
  if (!['Shift+F10', 'ContextMenu'].includes(keysOf(event))) return;
  const focused = document.activeElement;
  if (!focused || dialogs.current) return;
  const click = new MouseEvent('contextmenu', {
    bubbles: true,
    cancelable: true,
    ...pointOf(focused),
  });
  if (!focused.dispatchEvent(click)) event.preventDefault();
}
