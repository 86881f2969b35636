/**
 * Register allocation by graph colouring, in rounds:
 * 1. Find which virtual registers interfere (hold different values at one time), and delete
 *    instructions whose results are unused.
 * 2. In the first round only, merge the two sides of each copy that do not interfere, the most
 *    often executed first.
 * 3. Estimate what each register would cost in memory, and colour the graph (colour.ts).
 * 4. Give each uncoloured register a stack slot. Nearly any PDP-11 operand can be in memory, so the
 *    slot mostly just takes its place. Where an instruction needs a register, a new virtual one is
 *    loaded just before it or stored just after; such a reload is never spilled itself.
 *
 * The first round that adds no reload is the last, and its colours become the real registers.
 */
import { Interference, type Step } from '../optimise/interference';
import { type Candidate, colour } from './colour';
import {
  type Insn,
  type MachineFunction,
  TRAITS,
  basicBlocksOf,
  bit,
  newInsn,
  readsDst,
  registersIn,
  writesDstRegister,
} from './machine';
import {
  FIRST_VIRTUAL,
  FR0,
  type Operand,
  R5,
  SP,
  hasSideEffect,
  isIndirect,
  memory,
  register,
  sameOperand,
  steps,
} from './operands';

const GENERAL = 0o77;
const ACCUMULATORS = 0o17 << FR0;
/** `mul` leaves a product of one word only in these. */
const ODD = 0o52;
/** The cost of a use that needs a reload. A use straight from the slot costs 1. */
const RELOAD_COST = 3;
/** Saved by leaving a parameter where the caller pushed it, and not loading it into a register. */
const LOADING_COST = 2;
/** Charged to each spill, since it may make a stack frame necessary. */
const FRAME_COST = 1;

type Side = 'src' | 'dst';
const SIDES: Side[] = ['src', 'dst'];

const isVirtual = (place?: Operand): place is Operand =>
  place !== undefined && place.register >= FIRST_VIRTUAL;
export const isMove = ({ op }: Insn): boolean => op === 'mov' || op === 'movf';
const isCopy = (insn: Insn): boolean =>
  isMove(insn) &&
  insn.src!.mode === 'register' &&
  insn.dst!.mode === 'register' &&
  insn.src!.register !== SP &&
  insn.dst!.register !== SP;

/** Gives the register or slot that each virtual register has become, if it is still used. */
export function allocateRegisters(machine: MachineFunction): (id: number) => Operand | undefined {
  const slots = new Map<number, Operand>();
  let leaders: Interference | undefined;
  const firstReload = machine.registerCount;
  for (;;) {
    const interference = analyse(machine);
    if (!leaders) coalesce(machine, (leaders = interference));
    const candidates = findCandidates(machine, firstReload);
    colour(
      candidates,
      interference,
      machine.code.reduce((mask, insn) => mask | insn.alsoWrites, 0),
    );
    const spilled = [...candidates.values()].filter((candidate) => candidate.colour === undefined);
    if (spilled.some(({ id }) => id >= firstReload))
      throw new Error('An instruction needs more registers than there are');
    const { registerCount } = machine;
    const places = chooseSlots(machine, spilled, interference);
    if (spilled.length > 0) spill(machine, places);
    for (const [id, place] of places) slots.set(id, place);
    if (machine.registerCount > registerCount) continue;
    rename(machine, (id) => candidates.get(id)!.colour!);
    return (id) => {
      const leader = leaders!.leader(id);
      const number = candidates.get(leader)?.colour;
      return number === undefined ? slots.get(leader) : register(number);
    };
  }
}

export function stepOf(insn: Insn): Step {
  const { op, src, dst } = insn;
  const reads = registersIn(insn.alsoReads);
  const writes = registersIn(insn.alsoWrites);
  const isTracked = (place?: Operand): place is Operand =>
    place !== undefined && place.register >= 0 && place.register !== SP;
  if (isTracked(src)) {
    reads.push(src.register);
    if (steps(src)) writes.push(src.register);
  }
  if (isTracked(dst)) {
    if (readsDst(insn)) reads.push(dst.register);
    if (steps(dst) || writesDstRegister(insn)) writes.push(dst.register);
  }
  const isRemovable =
    TRAITS[op].isPure &&
    isVirtual(dst) &&
    writesDstRegister(insn) &&
    !insn.givesCarry &&
    !hasSideEffect(src);
  return { reads, writes, isCopy: isCopy(insn), isRemovable, isDead: false };
}

/** Builds the interference graph, and removes the instructions whose results prove unused. */
function analyse(machine: MachineFunction): Interference {
  const allSteps = machine.code.map(stepOf);
  const regions = basicBlocksOf(machine.code).map(({ start, end, successors }) => ({
    steps: allSteps.slice(start, end),
    successors,
  }));
  const interference = new Interference(regions, machine.registerCount, FIRST_VIRTUAL);
  machine.code = machine.code.filter((_, index) => !allSteps[index].isDead);
  return interference;
}

function rename(machine: MachineFunction, newNumber: (id: number) => number): void {
  const renamed = (place?: Operand): Operand | undefined => {
    return isVirtual(place) ? { ...place, register: newNumber(place.register) } : place;
  };
  machine.code = machine.code.filter((insn) => {
    insn.src = renamed(insn.src);
    insn.dst = renamed(insn.dst);
    return !isCopy(insn) || insn.src!.register !== insn.dst!.register;
  });
}

function coalesce(machine: MachineFunction, interference: Interference): void {
  const copies = machine.code.filter(
    (insn) => isCopy(insn) && isVirtual(insn.src) && isVirtual(insn.dst),
  );
  for (const { src, dst } of copies.sort((a, b) => b.weight - a.weight))
    interference.merge(src!.register, dst!.register);
  rename(machine, (id) => interference.leader(id));
  machine.homes = new Map([...machine.homes].map(([id, home]) => [interference.leader(id), home]));
}

/** Whether the operand can do without a register if its virtual register lives in a slot. */
function servesFromMemory(insn: Insn, side: Side): boolean {
  const place = insn[side]!;
  if (place.mode !== 'register') return isIndirect(place);
  if (insn.op === 'movf') return insn[side === 'src' ? 'dst' : 'src']!.mode === 'register';
  return TRAITS[insn.op].needsRegister !== side;
}

function findCandidates(machine: MachineFunction, firstReload: number): Map<number, Candidate> {
  const general = machine.hasFramePointer ? GENERAL & ~bit(R5) : GENERAL;
  const candidates = new Map<number, Candidate>();
  for (const insn of machine.code) {
    for (const side of SIDES) {
      const place = insn[side];
      if (!isVirtual(place)) continue;
      const id = place.register;
      const home = machine.homes.get(id);
      let candidate = candidates.get(id);
      if (!candidate) {
        const allowed = machine.floatRegisters.has(id) ? ACCUMULATORS : general;
        const cost = id >= firstReload ? Infinity : home ? 0 : FRAME_COST;
        candidates.set(id, (candidate = { id, allowed, cost, partners: [], colour: undefined }));
      }
      if (home && isMove(insn) && sameOperand(insn.src, home)) candidate.cost -= LOADING_COST;
      else candidate.cost += insn.weight * (servesFromMemory(insn, side) ? 1 : RELOAD_COST);
      if (insn.op === 'mul' && side === 'dst') candidate.allowed &= ODD;
      if (isCopy(insn))
        candidate.partners.push({
          id: insn[side === 'src' ? 'dst' : 'src']!.register,
          weight: insn.weight,
        });
    }
  }
  return candidates;
}

/** Registers that are never live together share a slot. */
function chooseSlots(
  machine: MachineFunction,
  spilled: Candidate[],
  interference: Interference,
): Map<number, Operand> {
  const places = new Map<number, Operand>();
  const made: Operand[] = [];
  for (const { id } of spilled) {
    const size = machine.floatRegisters.has(id) ? 8 : 2;
    const taken = new Set([...interference.neighbours(id)].map((other) => places.get(other)));
    const shared = interference.crowdedOut.has(id) ? [] : made;
    let place =
      machine.homes.get(id) ?? shared.find((one) => one.slot!.size === size && !taken.has(one));
    if (!place) shared.push((place = memory({ slot: { size } })));
    places.set(id, place);
  }
  return places;
}

function spill(machine: MachineFunction, places: Map<number, Operand>): void {
  machine.code = machine.code.flatMap((insn) => {
    const before: Insn[] = [];
    const after: Insn[] = [];
    const placeOf = (operand?: Operand): Operand | undefined =>
      (operand?.mode === 'register' && places.get(operand.register)) || operand;
    if (
      isMove(insn) &&
      sameOperand(placeOf(insn.src), placeOf(insn.dst)) &&
      places.has(insn.dst!.register) &&
      insn.dst!.mode === 'register'
    )
      return [];
    for (const side of SIDES) {
      const operand = insn[side];
      const place = operand && places.get(operand.register);
      if (!operand || !place) continue;
      const isWritten = side === 'dst' && writesDstRegister(insn);
      if (isWritten) machine.reusedSlots.add(place.slot!);
      if (servesFromMemory(insn, side)) {
        insn[side] =
          operand.mode === 'register'
            ? place
            : { ...place, isDeferred: true, isVolatile: operand.isVolatile };
        continue;
      }
      const reload = register(machine.registerCount++);
      const isFloat = machine.floatRegisters.has(operand.register);
      if (isFloat) machine.floatRegisters.add(reload.register);
      const move = isFloat ? 'movf' : 'mov';
      if (side === 'src' || readsDst(insn)) before.push(newInsn(insn, move, place, reload));
      if (isWritten) after.push(newInsn(insn, move, reload, place));
      insn[side] = { ...operand, register: reload.register };
    }
    return [...before, insn, ...after];
  });
}
