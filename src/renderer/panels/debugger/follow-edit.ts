import type { Transaction } from '@codemirror/state';

/** Where a line is after an edit. A deleted one gives way to the next. */
export function lineAfter(line: number, { changes, startState, newDoc }: Transaction): number {
  const old = startState.doc;
  const { from, text } = old.line(Math.min(line, old.lines));
  // Track the line's first word, so that Enter in the indentation moves the line down.
  const anchor = from + Math.max(text.search(/\S/), 0);
  let moved = newDoc.lineAt(changes.mapPos(anchor, 1)).number;
  changes.iterChangedRanges((oldFrom, oldTo, newFrom, newTo) => {
    if (anchor < oldFrom || anchor >= oldTo) return;
    // Within text that is replaced, it keeps its distance from the start.
    const kept = newDoc.lineAt(newFrom).number + line - old.lineAt(oldFrom).number;
    moved = Math.min(kept, newDoc.lineAt(newTo).number);
  });
  return moved;
}
