/** Tells a simulator's guard what it needs to know of a program. */
import type { GuardPlan } from '../../../../shared/guard';
import { wordAt } from '../../../pdp11/bytes';
import type { Executable } from '../../../toolchain/ld/executable';
import { layoutOf } from '../../../toolchain/ld/task-table';
import type { Image } from '../../target';
import type { PackageTable } from './package';

const BUS_ERROR_VECTOR = 0o4;
const CLOCK_VECTOR = 0o100;
const VECTORS_END = 0o400;
const HOOKS = ['sps.wait', 'sps.tick'];

/** A table that is wrong is the Tasks panel's to complain of. */
function tasksOf(executable: Executable): GuardPlan['tasks'] {
  try {
    const { currentWord = 0, isByIndex, fields } = layoutOf(executable) ?? {};
    const pointsAtStacks = fields?.stack?.size === 2 && !isByIndex;
    return pointsAtStacks ? { current: currentWord, stackOffset: fields.stack!.offset } : undefined;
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
    compiled: (debug?.modules ?? []).flatMap(({ code, records }) => (records.length ? code : [])),
    labels: labels.map(({ value }) => value),
    tasks: tasksOf(executable),
    rescue: wordAt(image, BUS_ERROR_VECTOR),
  };
}
