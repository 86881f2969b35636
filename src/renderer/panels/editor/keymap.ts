import type { Extension } from '@codemirror/state';
import { keymap, type KeyBinding } from '@codemirror/view';
import { typesText } from '../../app/keys';

/** Without the keys that type a character on this computer. */
export function keymapOf(bindings: readonly KeyBinding[]): Extension {
  return keymap.of(bindings.filter(({ key = '', mac = key }) => !typesText(mac)));
}
