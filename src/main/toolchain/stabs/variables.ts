/** Where the parameters and locals of one of GCC's functions live. */
import { SP } from '../../pdp11/registers';
import type {
  AddressRange,
  DebugScope,
  DebugVariable,
  LineRow,
  VariableLocation,
} from '../debug-info';
import type { Frame } from './frames';
import { type Effects } from './instruction-effects';
import { lifetimesOf, type Lifetime } from './lifetimes';
import type { StabBlock, StabFunction, StabVariable } from './outline';
import type { StabTypeTable } from './type-table';

/** In GCC's numbering, which goes on from the general registers. */
const FIRST_ACCUMULATOR = 8;
const WORD_BYTES = 2;

export interface TracedFunction extends StabFunction, AddressRange {
  code: Effects[];
  /** The addresses that a computed jump may go to. */
  labels: number[];
  frame: Frame;
}

const overlap = (a: AddressRange, b: AddressRange): boolean => a.start < b.end && b.start < a.end;

function withNested(blocks: readonly StabBlock[]): StabBlock[] {
  return blocks.flatMap((block) => [block, ...withNested(block.blocks)]);
}

export class VariablePlacer {
  private readonly whole: AddressRange;
  private readonly inRegisters: [StabVariable, AddressRange][];
  private readonly lifetimes = new Map<number, Lifetime[]>();

  constructor(
    private readonly owner: TracedFunction,
    private readonly lines: readonly LineRow[],
    private readonly types: StabTypeTable,
    private readonly optimised: boolean,
  ) {
    this.whole = { start: owner.start, end: owner.end };
    const blocks = [
      { ...this.whole, variables: [...owner.homes.values()] },
      ...withNested(owner.blocks),
    ];
    this.inRegisters = blocks.flatMap((block) =>
      block.variables
        .filter(({ storage }) => storage === 'register')
        .map((variable): [StabVariable, AddressRange] => [variable, block]),
    );
  }

  parameters(): DebugVariable[] {
    const origin = this.parameterOrigin();
    return this.owner.parameters.map(({ name, type, value }) => {
      const place: VariableLocation = { kind: 'frame', offset: origin + value };
      const home = this.owner.homes.get(name);
      if (!home) return { name, type: this.types.indexOf(type), place };
      const moved = this.variable(home, this.whole);
      // A float of an old-style definition is passed as a double.
      const isConverted =
        this.types.sizeOf(type) > Math.max(WORD_BYTES, this.types.sizeOf(home.type));
      return moved.place || isConverted ? moved : this.withCallersCopy(moved, home, place);
    });
  }

  /** Even with a frame pointer, GCC may count the parameters' offsets from sp. */
  private parameterOrigin(): number {
    const { parameters, returns, frame } = this.owner;
    const { spInBody, framePointer = spInBody } = frame;
    const least = WORD_BYTES * (this.types.isReturnedInMemory(returns) ? 2 : 1);
    return spInBody + (parameters.at(0)?.value ?? 0) >= least ? spInBody : framePointer;
  }

  /**
   * Adds the argument on the stack as a location of a parameter that moves to a register: until it
   * is loaded, or throughout if the register is never changed.
   */
  private withCallersCopy(
    moved: DebugVariable,
    home: StabVariable,
    place: VariableLocation,
  ): DebugVariable {
    const { start, code, frame } = this.owner;
    if (this.lifetimeOf(home, this.whole)?.writes.length === 1)
      return { ...moved, ranges: undefined, place };
    const load = code.find(
      ({ address, writes }) => address >= frame.body && writes.includes(home.value),
    );
    const end = Math.min(load?.next ?? frame.body + 1, moved.ranges?.at(0)?.start ?? Infinity);
    return { ...moved, ranges: [{ start, end, place }, ...(moved.ranges ?? [])] };
  }

  scope(): DebugScope {
    const scopes = this.owner.blocks.map((block) => this.block(block));
    const isOutermost =
      this.owner.blocks.length === 1 && scopes[0].ranges[0].start === this.whole.start;
    return { ...(isOutermost ? scopes[0] : { variables: [], scopes }), ranges: [this.whole] };
  }

  private block({ start, end, variables, blocks }: StabBlock): DebugScope {
    return {
      ranges: [{ start, end }],
      variables: variables.map((variable) => this.variable(variable, { start, end })),
      scopes: blocks.map((block) => this.block(block)),
    };
  }

  private variable(variable: StabVariable, scope: AddressRange): DebugVariable {
    const described = { name: variable.name, type: this.types.indexOf(variable.type) };
    const place = this.placeOf(variable);
    if (!place || !this.optimised || variable.storage !== 'register')
      return { ...described, place };
    const ranges = this.lifetimeOf(variable, scope)?.ranges ?? [];
    return { ...described, ranges: ranges.map((range) => ({ ...range, place })) };
  }

  private placeOf(variable: StabVariable): VariableLocation | undefined {
    const { storage, value } = variable;
    const { spInBody, framePointer = spInBody } = this.owner.frame;
    if (storage === 'frame') return { kind: 'frame', offset: framePointer + value };
    if (storage !== 'register') return { kind: 'static', address: value };
    if (value >= FIRST_ACCUMULATOR)
      return { kind: 'accumulator', accumulator: value - FIRST_ACCUMULATOR };
    const registers = this.registersOf(variable);
    return registers.length > 0 ? { kind: 'register', registers } : undefined;
  }

  private registersOf({ value, type }: StabVariable): number[] {
    const length = Math.ceil(this.types.sizeOf(type) / 2);
    return value + length > SP ? [] : Array.from({ length }, (_, index) => value + index);
  }

  /**
   * The lifetimes of its register that may be this variable: those that begin on the line of its
   * declaration, or failing that all in its scope.
   */
  private candidates(variable: StabVariable, scope: AddressRange): Lifetime[] {
    const { code, labels } = this.owner;
    // The low word of a long is the last to be set, and the last to be needed.
    const register = this.registersOf(variable).at(-1);
    if (register === undefined) return [];
    const all = this.lifetimes.get(register) ?? lifetimesOf(register, code, labels);
    this.lifetimes.set(register, all);
    const within = all.filter(({ ranges }) => ranges.some((range) => overlap(range, scope)));
    const isDeclaration = (address: number): boolean =>
      this.lines.findLast(([start]) => start <= address)?.[1] === variable.line;
    const initialised = within.filter(
      ({ writes, ranges }) =>
        isDeclaration(writes[0]) && ranges.some(({ end }) => !isDeclaration(end - 1)),
    );
    return initialised.length > 0 ? initialised : within;
  }

  private lifetimeOf(variable: StabVariable, scope: AddressRange): Lifetime | undefined {
    const [lifetime, ...others] = this.candidates(variable, scope);
    if (!lifetime || others.length > 0) return undefined;
    const hasRival = this.inRegisters.some(([other, range]) => {
      const theirs = other === variable ? [] : this.candidates(other, range);
      return theirs.length === 1 && theirs[0] === lifetime;
    });
    return hasRival ? undefined : lifetime;
  }
}
