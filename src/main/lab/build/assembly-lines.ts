/** A compiler's output for people: each line tied to its source, less what only a debugger reads. */
import type { AssemblyLine } from '../../../shared/api';
import type { DebugUnit, LabelReference } from '../../toolchain/debug-info';

const DEBUG_DIRECTIVE = /^\s*\.debug\s+(.*)$/m;
const LINE_STAB = /^\s*\.stabd\s+68,0,(\d+)/;
const STAB = /^\s*\.stab[dns]\b/;
const LOCAL_LABEL = /\bL\w*\d+\b/g;

function labelOn(text: string): string | undefined {
  return /^([\w.$]+):$/.exec(text)?.[1];
}

function withoutUnusedLabels(lines: AssemblyLine[]): AssemblyLine[] {
  const used = new Set(
    lines.flatMap(({ text }) => text.replace(/^[\w.$]+:/, '').match(LOCAL_LABEL) ?? []),
  );
  return lines.filter(({ text }) => {
    const label = labelOn(text);
    return !label || used.has(label) || label.match(LOCAL_LABEL)?.[0] !== label;
  });
}

/** The source line that starts at each label; `undefined` after a function, or in a header's code. */
function sourceLinesOf(
  unit?: DebugUnit<LabelReference>,
): Map<string | undefined, number | undefined> {
  const lines = new Map<string | undefined, number | undefined>();
  for (const { end, lines: rows } of unit?.functions ?? []) {
    lines.set(end.$, undefined);
    for (const [label, line, file] of rows) lines.set(label.$, file === 0 ? line : undefined);
  }
  return lines;
}

export function bundledAssemblyLines(output: string): AssemblyLine[] {
  const record = DEBUG_DIRECTIVE.exec(output)?.[1];
  const sourceLines = sourceLinesOf(record && JSON.parse(record));
  let sourceLine: number | undefined;
  const lines = output
    .replace(DEBUG_DIRECTIVE, '')
    .trimEnd()
    .split('\n')
    .map((text) => {
      if (sourceLines.has(labelOn(text))) sourceLine = sourceLines.get(labelOn(text));
      return { text, sourceLine };
    });
  return withoutUnusedLabels(lines);
}

/** From output made with `-g`, in which any stab but a line's marks the end of a function. */
export function gccAssemblyLines(output: string): AssemblyLine[] {
  let sourceLine: number | undefined;
  const lines = output
    .trimEnd()
    .split('\n')
    .flatMap((text) => {
      if (!STAB.test(text)) return { text, sourceLine };
      sourceLine = Number(LINE_STAB.exec(text)?.[1]) || undefined;
      return [];
    });
  return withoutUnusedLabels(lines);
}
