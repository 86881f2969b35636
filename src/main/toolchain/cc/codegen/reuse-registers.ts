import { type Insn, TRAITS, bit, maskOf, writeMask } from './machine';
import {
  type Operand,
  SP,
  hasSideEffect,
  isGeneral,
  isInMemory,
  isPortablePair,
  numberOf,
  register,
  sameOperand,
} from './operands';

/** In straight-line code, replaces an operand by a register that holds the same value. */
export function reuseRegisters(code: Insn[]): void {
  /** For each general register, another place with the same value. */
  const known = new Array<Operand | undefined>(SP).fill(undefined);
  const holder = (place: Operand): Operand => {
    const number =
      place.mode === 'register' || numberOf(place) === 0
        ? -1
        : known.findIndex((one) => sameOperand(one, place));
    return number < 0 ? place : register(number);
  };
  for (const insn of code) {
    const { op, src, dst } = insn;
    const { isPure, size, dst: role } = TRAITS[op];
    if (op === 'label' || op === 'asm') known.fill(undefined);
    if (
      op === 'mov' &&
      isGeneral(dst) &&
      (sameOperand(known[dst.register], src) ||
        (isGeneral(src) && sameOperand(known[src.register], dst)))
    ) {
      insn.src = dst;
      continue;
    }
    const isUnit = (op === 'add' || op === 'sub') && Math.abs(numberOf(src!) ?? 0) === 1;
    if (isPure && size === 2 && op !== 'address' && !isUnit) {
      if (src && isPortablePair(holder(src), dst)) insn.src = holder(src);
      if (dst && role === 'read' && !hasSideEffect(src)) insn.dst = holder(dst);
    }
    const written = writeMask(insn);
    const writesMemory =
      op === 'call' ||
      src?.isVolatile ||
      dst?.isVolatile ||
      (dst && role !== 'read' && isInMemory(dst));
    known.forEach((place, number) => {
      if (place && (written & (bit(number) | maskOf(place)) || (writesMemory && isInMemory(place))))
        known[number] = undefined;
    });
    if (op !== 'mov') continue;
    const [held, place] = isGeneral(dst) ? [dst, src!] : [src!, dst!];
    const isStable =
      !hasSideEffect(place) && place.register !== SP && place.register !== held.register;
    if (isGeneral(held) && isStable && !(place === dst && place.isDeferred))
      known[held.register] = place;
  }
}
