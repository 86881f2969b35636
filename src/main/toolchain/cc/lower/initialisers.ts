import { endOf, imageOf } from '../check/image';
import { slotAddress, symbolAddress } from '../ir/values';
import type { Initialiser, Variable } from '../tree';
import { isAggregate, sizeOf, WORD_BYTES } from '../types/type';
import { value } from './expressions';
import type { Lowering } from './lowering';
import { store } from './lvalues';

/** From this many constants on, copying them is shorter than storing each. */
const FEWEST_WORTH_COPYING = 6;

function coversAll(entries: Initialiser, size: number): boolean {
  let covered = 0;
  for (const entry of entries)
    if (!entry.bits && entry.offset <= covered) covered = Math.max(covered, endOf(entry));
  return covered >= size;
}

export function initialise(context: Lowering, variable: Variable, entries: Initialiser): void {
  const { builder, symbols } = context;
  const slot = context.slotOf(variable);
  const extent = { size: sizeOf(variable.type), alignment: WORD_BYTES };
  const isLong =
    entries.length >= FEWEST_WORTH_COPYING && entries.length * 4 >= extent.size / WORD_BYTES;
  const image = isLong && imageOf(entries, extent.size);
  if (image && !('kind' in image)) {
    return builder.copyBlock(slotAddress(slot), symbolAddress(symbols.template(image)), extent);
  }
  const isCleared = !coversAll(entries, extent.size);
  if (isCleared) builder.clearBlock(slotAddress(slot), extent);
  let untouchedFrom = 0;
  for (const entry of entries) {
    const { type, offset, bits, value: source } = entry;
    const isZero = source.kind === 'constant' && !source.value;
    if (isCleared && isZero && offset >= untouchedFrom) continue;
    untouchedFrom = Math.max(untouchedFrom, endOf(entry));
    const lvalue = { address: slotAddress(slot, offset), type, bits, parity: offset % WORD_BYTES };
    store(context, lvalue, value(context, source), isAggregate(type) ? source.type : type);
  }
}
