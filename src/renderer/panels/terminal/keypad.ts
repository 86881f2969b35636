/** The letter after `ESC O` for each key of a PC's keypad. Its top row stands for PF1 to PF4. */
const LETTERS: Record<string, string | undefined> = {
  ...Object.fromEntries([...'pqrstuvwxy'].map((letter, digit) => [`Numpad${digit}`, letter])),
  NumpadDecimal: 'n',
  NumpadEnter: 'M',
  NumpadAdd: 'l',
  NumLock: 'P',
  NumpadDivide: 'Q',
  NumpadMultiply: 'R',
  NumpadSubtract: 'S',
};

/** What a VT100's keypad sends after `ESC =`, which xterm.js notes and does not act on. */
export function alternateKeypadCode(event: KeyboardEvent): string | undefined {
  const letter = LETTERS[event.code];
  const isPlain = !event.ctrlKey && !event.altKey && !event.metaKey;
  return letter && isPlain ? `\x1bO${letter}` : undefined;
}
