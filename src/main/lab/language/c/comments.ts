/** Finds the comment that belongs to a declaration. */
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { scanToken } from '../../../toolchain/cc/tokenize/tokenize';
import type { Occurrence } from './read/entity';

const LONGEST_COMMENT = 2_000;
/** A longer line is not searched for a comment at its end. */
const LONGEST_LINE = 400;

const lineStart = (text: string, offset: number): number =>
  offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0;

/** On the rest of the token's line. */
function commentAfter({ file: { text }, offset }: Token): string | undefined {
  for (let at = offset; at < offset + LONGEST_LINE && text[at] !== '\n';) {
    if (text.startsWith('//', at)) return text.slice(at, text.indexOf('\n', at));
    if (text.startsWith('/*', at)) return text.slice(at, text.indexOf('*/', at + 2) + 2);
    if (at >= text.length) break;
    at = scanToken(text, at)[1];
  }
  return undefined;
}

/** On lines of its own that end at `end`, which is the start of a line. */
function commentAbove(text: string, end: number): string | undefined {
  const lineBefore = (at: number): string => text.slice(lineStart(text, at - 1), at).trim();
  if (lineBefore(end).startsWith('//')) {
    let start = end;
    while (start > 0 && lineBefore(start).startsWith('//')) start = lineStart(text, start - 1);
    return text.slice(start, end);
  }
  if (!lineBefore(end).endsWith('*/')) return undefined;
  const open = text.lastIndexOf('/*', text.lastIndexOf('*/', end) - 2);
  const isAlone = open >= 0 && !text.slice(lineStart(text, open), open).trim();
  return isAlone ? text.slice(open, end) : undefined;
}

function withoutMarks(comment: string): string {
  const inside = comment.slice(0, LONGEST_COMMENT).trim();
  const lines = inside.startsWith('//')
    ? inside.split('\n').map((line) => line.replace(/^\s*\/+[!<]*/, ''))
    : inside
        .replace(/^\/\*+[!<]*/, '')
        .replace(/\*\/$/, '')
        .split('\n')
        .map((line) => line.replace(/^\s*\*+/, ''));
  return lines
    .map((line) => (/[\p{L}\p{N}]/u.test(line) ? line.trim() : ''))
    .join('\n')
    .trim();
}

/** The comment at the end of the declaration's line, or else the one just above it. */
export function commentOf({ token, entity, extent, role, macro }: Occurrence): string | undefined {
  const name = macro?.at ?? token;
  const first = extent?.[0].file === name.file ? extent[0] : name;
  const { text } = name.file;
  const start = first.offset + 1 - name.file.describe(first.offset).column;
  const leading = first.offset - start > LONGEST_LINE ? '...' : text.slice(start, first.offset);
  const isFirstOnLine =
    entity.kind === 'macro' || /^\s*(typedef\s+)?((struct|union|enum)\s+)?$/.test(leading);
  // What follows such a name on its line belongs to the function or struct around it.
  if (!isFirstOnLine && (entity.kind === 'parameter' || entity.kind === 'macro parameter')) {
    return undefined;
  }
  let comment = commentAfter(name);
  if (!comment && isFirstOnLine && start > 0) {
    comment = commentAbove(text, start);
    const above = lineStart(text, start - 1);
    if (!comment && entity.kind === 'function' && role === 'definition') {
      // Many leave a blank line there. A comment that opens the file is about the file.
      const spaced = text.slice(above, start).trim() ? undefined : commentAbove(text, above);
      if (spaced && !text.trimStart().startsWith(spaced.trim())) comment = spaced;
    }
  }
  return (comment && withoutMarks(comment)) || undefined;
}

/** The comment that opens a file. */
export function headCommentOf(text: string): string | undefined {
  const comment = /^\s*(\/\*[^]*?\*\/|(?:\/\/.*\n)+)/.exec(text.slice(0, LONGEST_COMMENT))?.[1];
  return comment && withoutMarks(comment);
}
