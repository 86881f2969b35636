/**
 * Turns locators from virtual registers to real ones and slots; see ir/locator.ts.
 *
 * The code from before allocation says which name each instruction writes, and the code from after
 * says into which cell, if the instruction is still there at all. holdings.ts does the rest. An
 * argument that a spilled register may overwrite counts as one more name, which starts in its slot.
 */
import { type Locator, translated } from '../../ir/locator';
import { type Holding, type Write, findHoldings, locateHeld } from '../../optimise/holdings';
import { findLiveOut } from '../../optimise/interference';
import { allocateRegisters, isMove, stepOf } from '../allocate';
import {
  type BasicBlock,
  type Insn,
  type MachineFunction,
  basicBlocksOf,
  bit,
  registersIn,
  writeMask,
} from '../machine';
import { FIRST_VIRTUAL, type Operand, register, sameOperand } from '../operands';
import { addendOf } from './effects';

/** An instruction from before allocation, and what has become of it. */
interface Fate {
  before: Insn;
  /** The object that the allocator has changed, or dropped. */
  insn: Insn;
  /** It, if it is left, with its reloads and stores. */
  after: Insn[];
}

/** Numbers the real registers as they are, and then the slots in use. */
class Cells {
  readonly operands = Array.from({ length: FIRST_VIRTUAL }, (_, number) => register(number));

  numberOf(place: Operand): number {
    if (place.mode === 'register') return place.register;
    const known = this.operands.findIndex((other) => sameOperand(other, place));
    return known < 0 ? this.operands.push(place) - 1 : known;
  }
}

export function allocateAndTrack(machine: MachineFunction): void {
  const { registerCount } = machine;
  const argumentPlaces = [...machine.homes.values()];
  const blocks = basicBlocksOf(machine.code);
  // A reload takes the locator of its instruction, so a distinct one for each shows which that is.
  const byLocator = new Map<Locator<Operand> | undefined, Fate>();
  for (const insn of machine.code) {
    const fate = { before: { ...insn }, insn, after: [] };
    byLocator.set((insn.locator = () => undefined), fate);
  }
  const homeOf = allocateRegisters(machine);
  for (const insn of machine.code) byLocator.get(insn.locator)!.after.push(insn);
  const fates = [...byLocator.values()];

  const cells = new Cells();
  const nameOf = (place: Operand): number | undefined => {
    if (place.mode === 'register') return place.register;
    const index = place.slot ? argumentPlaces.findIndex((one) => sameOperand(one, place)) : -1;
    return index < 0 ? undefined : registerCount + index;
  };
  const onEntry = [
    ...argumentPlaces.map((place) => [nameOf(place)!, place] as const),
    ...readUnassigned(fates, blocks, registerCount).map((name) => [name, homeOf(name)] as const),
  ].flatMap(([name, home]): Holding[] =>
    home ? [{ name, cell: cells.numberOf(home), excess: 0 }] : [],
  );
  const holdings = findHoldings(
    blocks.map(({ start, end, successors }) => ({
      steps: fates.slice(start, end).flatMap((fate) => writesOf(fate, cells, nameOf)),
      successors,
    })),
    onEntry,
  );
  blocks.forEach(({ start, end }, index) => {
    let step = 0;
    for (const { before, after } of fates.slice(start, end)) {
      for (const insn of after) {
        const held = holdings[index][step++];
        insn.locator = translated(before.locator, (place, read) => {
          const name = nameOf(place);
          if (name === undefined) return read(place);
          return locateHeld(held, name, (cell) => read(cells.operands[cell]));
        });
      }
      step++;
    }
  });
}

/** Virtual registers that some path leaves uninitialised. Whatever is in their cells will do. */
function readUnassigned(fates: Fate[], blocks: BasicBlock[], count: number): number[] {
  const regions = blocks.map(({ start, end, successors }) => ({
    steps: fates.slice(start, end).map(({ before }) => stepOf(before)),
    successors,
  }));
  const live = findLiveOut([...regions, { steps: [], successors: [0] }], count).at(-1)!;
  return live.filter((name) => name >= FIRST_VIRTUAL);
}

/** One step for each instruction that is left, and one more that stands for a deleted one. */
function writesOf(
  { before, insn, after }: Fate,
  cells: Cells,
  nameOf: (place: Operand) => number | undefined,
): Write[][] {
  const { src, dst } = before;
  const named = stepOf(before).writes.map((name): Write => {
    if (dst?.mode !== 'register' || dst.register !== name) return { name };
    const addend = addendOf(before);
    if (addend !== undefined) return { name, from: name, addend };
    return { name, from: isMove(before) ? nameOf(src!) : undefined };
  });
  const steps = after.map((one) =>
    registersIn(writeMask(one) & (bit(FIRST_VIRTUAL) - 1)).map((cell): Write => ({ cell })),
  );
  if (!after.includes(insn)) return [...steps, named];
  const last = after.length - 1;
  steps[last] = named.map((write) => ({
    ...write,
    cell: write.name! < FIRST_VIRTUAL ? write.name : cells.numberOf(after[last].dst!),
  }));
  return [...steps, []];
}
