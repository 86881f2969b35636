/** Says of each undefined name who wanted it, down to the source line where that is known. */
import type { Diagnostic } from '../../../shared/diagnostic';
import type { ObjectFile, ObjectSymbol } from '../../pdp11/object-file';
import type { DebugUnit } from '../debug-info';
import { fillRecord } from './debug-records';
import type { GlobalName, Use } from './resolve';

type SourcePosition = Pick<Diagnostic, 'file' | 'line'>;

const MOST_ERRORS = 30;
const MIXED_FLOATS =
  'code compiled for a floating point processor cannot be linked with code compiled for none; compile every file for the same model';
const FROM_V6_CC = "objects from V6's cc need V6's own lib/libc.a; name it after them";
const EXPLANATIONS = new Map([
  ['_main', 'the program has no function main'],
  ['softfloat', MIXED_FLOATS],
  ['hardfloat', MIXED_FLOATS],
  ['csv', FROM_V6_CC],
  ['cret', FROM_V6_CC],
]);

function compiledPlace(
  object: ObjectFile,
  fragment: number,
  at: number,
): SourcePosition | undefined {
  for (const record of object.debugRecords) {
    const json = fillRecord(record, ({ kind, index, offset }) =>
      kind === 'fragment' && index === fragment ? offset : undefined,
    );
    try {
      const { files, functions } = JSON.parse(json) as DebugUnit<number | null>;
      const rows = functions.flatMap(({ lines }) => lines);
      const row = rows.findLast(([address]) => address !== null && address <= at);
      if (row) return { file: String(files[row[2]]), line: Number(row[1]) };
    } catch {
      // A record may hold any JSON; only the compiler's tells lines.
    }
  }
  return undefined;
}

function placeOf({ module: { name, object }, fragment, offset = 0 }: Use): SourcePosition {
  if (fragment === undefined) return { file: name };
  const row = object.fragments[fragment].lines.findLast(([start]) => start <= offset);
  if (row) return { file: object.sourceFiles[row[2]], line: row[1] };
  return compiledPlace(object, fragment, offset) ?? { file: name };
}

function enclosingSymbol({ module, fragment, offset = 0 }: Use): ObjectSymbol | undefined {
  const before = module.object.symbols.filter(
    (each) => each.kind === 'relative' && each.fragment === fragment && each.value <= offset,
  );
  const globalLast = (symbol: ObjectSymbol): number => Number(symbol.binding !== 'local');
  return before.sort((a, b) => a.value - b.value || globalLast(a) - globalLast(b)).at(-1);
}

function describe(name: string, use: Use): Diagnostic {
  const explanation = EXPLANATIONS.get(name);
  if (explanation) {
    const file = name === '_main' ? undefined : use.module.name;
    return { severity: 'error', message: `undefined symbol ${name}: ${explanation}`, file };
  }
  const inC = name.startsWith('_') ? ` (${name.slice(1)} in C)` : '';
  const user = enclosingSymbol(use)?.name;
  const wanter = user === undefined ? use.module.name : `${user} in ${use.module.name}`;
  const message = `undefined symbol ${name}${inC}, wanted by ${wanter}`;
  return { severity: 'error', message, ...placeOf(use) };
}

export function reportUndefined(names: readonly GlobalName[]): Diagnostic[] {
  const uses = names.flatMap(({ name, uses }) => uses.map((use) => ({ name, use })));
  const errors = uses.slice(0, MOST_ERRORS).map(({ name, use }) => describe(name, use));
  const more = uses.length - errors.length;
  if (more > 0) errors.push({ severity: 'note', message: `and ${more} more undefined symbols` });
  return errors;
}
