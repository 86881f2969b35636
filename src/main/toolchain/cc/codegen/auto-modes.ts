/** Rules that fold the stepping of a pointer into an addressing mode. */
import { type Rule, liveBefore } from './liveness';
import { FLAGS, type Insn, TRAITS, bit, isControl, readMask, writeMask } from './machine';
import { SP, isGeneral, isIndirect, mentions, numberOf } from './operands';
import { steppedEarly } from './track/rewrites';

/** How far an addition to a register is looked for from the use that can absorb it. */
const STEP_REACH = 16;

/** The number that the instruction adds to a general register. */
function stepOf({ op, src, dst }: Insn): number | undefined {
  const number = (op === 'add' || op === 'sub') && isGeneral(dst) ? numberOf(src!) : undefined;
  return number !== undefined && op === 'sub' ? -number : number;
}

/** The side on which the instruction has `offset(rN)`, if that is all its use of the register. */
function soleIndirection(insn: Insn, number: number, offset: number): 'src' | 'dst' | undefined {
  if (insn.op === 'call' || insn.op === 'table' || (insn.alsoReads | insn.alsoWrites) & bit(number))
    return undefined;
  if (mentions(insn.src, number) === mentions(insn.dst, number)) return undefined;
  const side = mentions(insn.src, number) ? 'src' : 'dst';
  return isIndirect(insn[side]!, offset) ? side : undefined;
}

const touches = (insn: Insn, number: number): boolean =>
  ((readMask(insn) | writeMask(insn)) & bit(number)) !== 0 || insn.op === 'asm';

/** `mov (r1),x; add $2,r1` becomes `mov (r1)+,x`, and likewise for the two words of a long. */
export const useIncrement: Rule = (code, live, liveness) => {
  const addition = code[code.length - 1];
  let left = stepOf(addition) ?? 0;
  if (left <= 0 || live & FLAGS) return false;
  const number = addition.dst!.register;
  const uses: [Insn, 'src' | 'dst'][] = [];
  for (let at = code.length - 2; left > 0; at--) {
    const insn = code[at];
    if (!insn || code.length - at > STEP_REACH) return false;
    if (isControl(insn) && (insn.op !== 'branch' || liveness.at(insn.label!) & bit(number)))
      return false;
    if (!touches(insn, number)) continue;
    left -= TRAITS[insn.op].size;
    const side = left >= 0 ? soleIndirection(insn, number, left) : undefined;
    if (!side) return false;
    uses.push([insn, side]);
  }
  code.pop();
  for (const [insn, side] of uses) {
    insn[side] = { ...insn[side]!, mode: 'increment', offset: 0 };
    steppedEarly(code.slice(code.lastIndexOf(insn) + 1), number, TRAITS[insn.op].size);
  }
  return true;
};

/** `sub $2,r1; mov x,(r1)` becomes `mov x,-(r1)`. */
export const useDecrement: Rule = (code, live) => {
  const user = code[code.length - 1];
  for (const place of [user.src, user.dst]) {
    const side =
      place && place.register < SP && isIndirect(place)
        ? soleIndirection(user, place.register, 0)
        : undefined;
    if (!place || !side) continue;
    let wanted = liveBefore(user, live);
    for (
      let at = code.length - 2;
      at >= 0 && code.length - at <= STEP_REACH && !isControl(code[at]);
      at--
    ) {
      const insn = code[at];
      if (!touches(insn, place.register)) {
        wanted = liveBefore(insn, wanted);
        continue;
      }
      if (stepOf(insn) !== -TRAITS[user.op].size || wanted & FLAGS) break;
      user[side] = { ...place, mode: 'decrement' };
      code.splice(at, 1);
      steppedEarly(code.slice(at), place.register, TRAITS[user.op].size);
      return true;
    }
  }
  return false;
};
