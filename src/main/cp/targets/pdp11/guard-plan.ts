/** Tells a simulator's guard what it needs to know of a program. */
import type { GuardPlan } from '../../../../shared/guard';
import { wordAt } from '../../../pdp11/bytes';
import { CLOCK_VECTOR, VECTORS_END } from '../../../pdp11/vectors';
import type { Executable } from '../../../toolchain/ld/executable';
import { layoutOf, type Field } from '../../../toolchain/ld/task-table';
import type { Image } from '../../target';
import type { PackageTable } from './package';

const BUS_ERROR_VECTOR = 0o4;
const LIBRARY_MEMBER = /^libc(45)?\.a\(/;
const HOOKS = ['sps.wait', 'sps.tick'];

function bytesOf(field: Field | undefined, value: number): [offset: number, byte: number][] {
  return Array.from({ length: field?.size ?? 0 }, (_, at) => [field!.offset + at, at ? 0 : value]);
}

/** A table that is wrong is the Tasks panel's to complain of. */
function tasksOf(executable: Executable): GuardPlan['tasks'] {
  try {
    const layout = layoutOf(executable);
    if (layout?.fields.stack?.size !== 2 || layout.isByIndex) return undefined;
    const { stack, state, stackUnused } = layout.fields;
    const overflowed = layout.stateNames.indexOf('overflowed');
    const overflowMarks = [
      ...bytesOf(overflowed < 0 ? undefined : state, overflowed),
      ...bytesOf(stackUnused, 0),
    ];
    return { current: layout.currentWord, stackOffset: stack.offset, overflowMarks };
  } catch {
    return undefined;
  }
}

export function planGuard(
  executable: Executable,
  { bytes, bssBytes }: Image,
  rom: PackageTable,
): GuardPlan {
  const { header, image, symbols, debug } = executable;
  const handlerEnd = executable.handlerEnd || header.entry;
  const hooks = HOOKS.flatMap((name) => executable.addressOf(name) ?? []);
  const labels = symbols.filter(({ type }) => type === 'text');
  const compiled = debug?.modules.filter(({ records }) => records.length > 0) ?? [];
  const vectors = Array.from({ length: VECTORS_END / 4 - 1 }, (_, index) => 4 * (index + 1));
  const handlerEntries = [
    header.entry,
    ...[...vectors, ...hooks].map((address) => wordAt(image, address)),
    ...labels.filter(({ global }) => global).map(({ value }) => value),
  ].filter((address) => address >= VECTORS_END && address < handlerEnd);
  return {
    entry: header.entry,
    handlerEnd,
    textEnd: header.textSize,
    heapEnd: bytes.length + bssBytes,
    top: rom.memoryTop,
    end: rom.memoryBytes,
    hooks: hooks.length === HOOKS.length ? hooks : undefined,
    entries: [...new Set(handlerEntries), rom.serve, rom.report],
    vitalVectors: [CLOCK_VECTOR, rom.linkVector],
    compiled: compiled.flatMap(({ code }) => code),
    library: compiled.flatMap(({ name, code }) => (LIBRARY_MEMBER.test(name) ? code : [])),
    labels: labels.map(({ value }) => value),
    tasks: tasksOf(executable),
    rescue: wordAt(image, BUS_ERROR_VECTOR),
  };
}
