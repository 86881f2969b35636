/** How keys are named, on each kind of keyboard. */
import { BRIDGE_NAME, type DesktopBridge } from '../../shared/desktop';

export const IS_MAC = navigator.userAgent.includes('Mac OS');

/** Absent in a browser. */
export const DESKTOP = (window as { [BRIDGE_NAME]?: DesktopBridge })[BRIDGE_NAME];

/**
 * Whether a Mac must leave this key alone: there Option with a character types another, such as the
 * British `#` or the German braces. It also knows CodeMirror's names, as in `Shift-Alt-a`.
 */
export function typesText(keys: string): boolean {
  return IS_MAC && /^(Shift[+-])?Alt[+-](Shift[+-])?.$/.test(keys);
}

/** Such as `Mod+Shift+P`. Mod is Ctrl, or Command on a Mac; Other is the other of those two. */
export function keysOf(event: KeyboardEvent): string {
  const [mod, other] = IS_MAC ? [event.metaKey, event.ctrlKey] : [event.ctrlKey, event.metaKey];
  // French keyboards shift their digits, and Option changes a letter even with Command.
  const byPlace = (IS_MAC && event.altKey ? /^(?:Digit|Key)(.)$/ : /^Digit(\d)$/).exec(
    event.code,
  )?.[1];
  const key = byPlace ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const parts = [mod && 'Mod', other && 'Other', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...parts, key].filter(Boolean).join('+');
}

const MAC_SYMBOLS = { Other: '⌃', Alt: '⌥', Shift: '⇧', Mod: '⌘' };

/** As the host's own menus write them. */
export function labelOf(keys: string): string {
  if (!IS_MAC) return keys.replace('Mod', 'Ctrl');
  const parts = keys.split('+');
  const symbols = Object.entries(MAC_SYMBOLS).filter(([name]) => parts.includes(name));
  return symbols.map(([, symbol]) => symbol).join('') + parts.at(-1);
}
