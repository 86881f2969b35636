/** Keeps the line table true: code that the optimiser makes or moves counts as the line where it lands. */
import type { Instruction, IrFunction, Position, Terminator } from '../ir/ir';

export const isSameLine = (a?: Position, b?: Position): boolean =>
  a?.line === b?.line && a?.file === b?.file;

/** For an instruction that is put beside this one, or in its place. */
export const standingAt = ({
  position,
  locator,
}: Instruction | Terminator): Pick<Instruction, 'position' | 'locator'> => ({ position, locator });

/** A fall into the next block belongs to the statement before it. */
export function positionJumps(owner: IrFunction): void {
  for (const { instructions, end } of owner.blocks) end.position ??= instructions.at(-1)?.position;
}

/** Each instruction that has no position takes that of the next. */
export function positionTheRest(owner: IrFunction): void {
  for (const { instructions, end } of owner.blocks) {
    let next: Instruction | Terminator = end;
    for (const instruction of instructions.toReversed()) {
      if (!instruction.position) Object.assign(instruction, standingAt(next));
      next = instruction;
    }
  }
}
