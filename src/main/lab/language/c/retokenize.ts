/**
 * The tokens of a text after an edit, made from those before it. The tokenizer has no state at the
 * first token of a line, so it need only run from the last such token before the change to the first
 * such token after it. If it does not arrive exactly there, as when the edit has opened a comment,
 * the caller must tokenize the whole text.
 *
 * The other tokens are moved into the new file rather than copied, which spares the garbage
 * collector most of its work. The old file must not use them again.
 */
import { sharedEnds } from '../../../../shared/shared-ends';
import { FatalError } from '../../../toolchain/cc/report';
import { lastWhere, SourceFile } from '../../../toolchain/cc/tokenize/source-file';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { tokenize } from '../../../toolchain/cc/tokenize/tokenize';

function move(
  token: { file: SourceFile; offset: number },
  file: SourceFile,
  distance: number,
): void {
  token.file = file;
  token.offset += distance;
}

export function retokenize(old: Token[], file: SourceFile): Token[] | undefined {
  const [oldText, { text }] = [old[0].file.text, file];
  const growth = text.length - oldText.length;
  const [head, tail] = sharedEnds(oldText, text);
  let first = lastWhere(old, ({ offset, kind }) => offset < head && kind !== 'end');
  while (!old[first].startsLine) first--;
  let last = first;
  while (
    old[last].kind !== 'end' &&
    !(old[last].startsLine && old[last].offset > oldText.length - tail)
  )
    last++;

  const from = first > 0 ? old[first].offset : 0;
  const isToEnd = old[last].kind === 'end';
  const meeting = old[last].offset + growth;
  let fresh: Token[];
  try {
    // One character is enough to show that a token starts there. The space stands for the newline.
    const part = text.slice(from, isToEnd ? undefined : meeting + 1);
    fresh = tokenize(new SourceFile(file.path, from ? ` ${part}` : part));
  } catch (error) {
    if (error instanceof FatalError) return undefined;
    throw error;
  }
  for (const token of fresh) move(token, file, from && from - 1);
  if (!isToEnd) {
    const [met] = fresh.splice(-2);
    if (met.kind === 'end' || met.offset !== meeting || !met.startsLine) return undefined;
  }
  const [before, after] = [old.slice(0, first), isToEnd ? [] : old.slice(last)];
  for (const token of before) move(token, file, 0);
  for (const token of after) move(token, file, growth);
  return before.concat(fresh, after);
}
