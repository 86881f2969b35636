/** Asks each finished instruction's locator where the variables are, and gathers the answers in ranges. */
import type { Slot } from '../../ir/ir';
import { type Location, type Piece, type Reader, plus, sameLocation } from '../../ir/locator';
import { SIZE_OF } from '../../ir/values';
import { type Insn, type Opcode } from '../machine';
import { FIRST_VIRTUAL, FR0, type Operand, SP, steps } from '../operands';
import type { VariableRange } from '../output';
import { MEMORY, changeBy, stepBy } from './effects';

/** Gives labels for the instruction that is about to be printed. */
export interface Labels {
  before(): string;
  within(): string;
}

interface Followed {
  slot: Slot;
  pieces: Piece[];
  ranges: VariableRange[];
  /** The last of them, until it ends. */
  open?: VariableRange;
}

const IN_REGISTER = Array.from({ length: FIRST_VIRTUAL }, (_, number): Location =>
  number < FR0
    ? { kind: 'register', registers: [number] }
    : { kind: 'accumulator', accumulator: number - FR0 },
);

/** The program can stop partway through these, with some of their results written. */
const DIVISIBLE = new Set<Opcode>(['call', 'asm', 'address', 'movlf', 'movfl']);

type Finder = (piece: Piece) => Location | undefined;

export class RangeRecorder {
  private readonly variables: Followed[];

  /** `offsets` has every slot of the frame, and `current` those that hold their own variables. */
  constructor(
    pieces: Piece[],
    private readonly offsets: Map<Slot, number>,
    private readonly current: Map<Slot, number>,
    private readonly labels: Labels,
  ) {
    const bySlot = new Map<Slot, Followed>();
    for (const piece of pieces) {
      const { slot } = piece;
      if (!bySlot.has(slot)) bySlot.set(slot, { slot, pieces: [], ranges: [] });
      bySlot.get(slot)!.pieces.push(piece);
    }
    this.variables = [...bySlot.values()];
  }

  /** Through the prologue, the parameters are where the caller put them. */
  enter(parameters: Slot[]): void {
    this.record('before', ({ slot, offset }) =>
      parameters.includes(slot) ? inFrame(this.offsets, slot, offset) : undefined,
    );
  }

  /**
   * At the first instruction of a statement, variables are shown as the statement finds them, even
   * if it starts with assignments that need no code.
   */
  reach(insn: Insn, startsStatement: boolean): void {
    const { locator, op, src, dst } = insn;
    this.record('before', (piece) => locator?.(piece, startsStatement, this.read));
    if (!locator) return;
    const untouched: Reader<Operand> = (name) =>
      changeBy(insn, name) === 0 ? this.read(name) : undefined;
    if (DIVISIBLE.has(op)) this.record('within', (piece) => locator(piece, false, untouched));
    else if ([src, dst].some((place) => steps(place) && place!.register !== SP))
      this.record('within', this.atFault(insn, startsStatement));
  }

  finish(endLabel: string): Map<Slot, VariableRange[]> {
    for (const { open } of this.variables) if (open) open.end = endLabel;
    return new Map(this.variables.map(({ slot, ranges }) => [slot, ranges]));
  }

  /**
   * A fault comes before the result is written, but models differ on whether a register has been
   * stepped by then. So a place that depends on one is given only if it is right either way, as it
   * is for `p` in `*p++`.
   */
  private atFault(insn: Insn, startsStatement: boolean): Finder {
    const { locator, src, dst } = insn;
    const stepOf = ({ register }: Operand): number =>
      stepBy(insn, src, register) + stepBy(insn, dst, register);
    const isStepped = ({ register }: Operand): boolean =>
      [src, dst].some((place) => stepBy(insn, place, register) !== 0);
    const unstepped: Reader<Operand> = (name) => (isStepped(name) ? undefined : this.read(name));
    const stepped: Reader<Operand> = (name) => plus(this.read(name), -stepOf(name));
    return (piece) => {
      const sure = locator!(piece, startsStatement, unstepped);
      if (sure || src?.register === dst?.register) return sure;
      const place = locator!(piece, true, this.read);
      return sameLocation(place, locator!(piece, false, stepped)) ? place : undefined;
    };
  }

  private readonly read: Reader<Operand> = (name) => {
    const { mode, register, slot, symbol, offset } = name;
    if (mode === 'register') return IN_REGISTER[register];
    if (name === MEMORY) return IN_REGISTER[SP];
    if (mode === 'memory') return inFrame(this.offsets, slot!, offset);
    if (!slot)
      return plus({ kind: 'address', of: { kind: 'static', address: { $: symbol! } } }, offset);
    const of = inFrame(this.current, slot, offset);
    return of && { kind: 'address', of };
  };

  private record(when: keyof Labels, find: Finder): void {
    let label: string | undefined;
    for (const variable of this.variables) {
      const place = wholeOf(variable, find);
      if (sameLocation(place, variable.open?.place)) continue;
      label ??= this.labels[when]();
      if (variable.open) variable.open.end = label;
      variable.open = place && { start: label, end: label, place };
      if (variable.open) variable.ranges.push(variable.open);
    }
  }
}

function inFrame(
  offsets: Map<Slot, number>,
  slot: Slot,
  offset: number,
): { kind: 'frame'; offset: number } | undefined {
  const start = offsets.get(slot);
  return start === undefined ? undefined : { kind: 'frame', offset: start + offset };
}

function wholeOf({ slot, pieces }: Followed, find: Finder): Location | undefined {
  if (SIZE_OF[pieces[0].memory] === slot.size) return find(pieces[0]);
  const found = pieces.flatMap((piece): [number, number, Location][] => {
    const place = find(piece);
    return place ? [[piece.offset, SIZE_OF[piece.memory], place]] : [];
  });
  return found.length > 0 ? { kind: 'pieces', pieces: found } : undefined;
}
