import { UserError } from '../../../shared/errors';
import { advice } from '../../../shared/remedies';
import { wordBytes, wordsOf } from '../../pdp11/bytes';
import type { FloatWords } from '../../pdp11/float';
import { FRAME_POINTER, REGISTER_NAMES, SP } from '../../pdp11/registers';
import type { DebugScope, DebugVariable, VariableLocation } from '../../toolchain/debug-info';
import type { Memory } from '../memory';
import type { Symbols, Unit } from '../program/symbols';
import {
  CODE,
  DOUBLE,
  INT,
  isRecord,
  pointerTo,
  sizeOf,
  UNSIGNED,
  VOID,
  type CType,
} from '../program/types';
import type { Frame } from '../stack/stack';
import type { TypeNames } from './parse';
import { fromBytes, recover } from './recover';
import { OPTIMISED_AWAY, scalarValue, type Holder, type Value } from './value';

/** The register number that stands for the PS. */
const STATUS = 8;
/** What a symbol with no debugging information is taken for. */
const PLAIN_WORD: CType = { ...INT, name: 'word with no known type' };

/** The processor of a program that is alive. */
export interface LiveRegisters {
  set(register: number, word: number): void;
  /** fr0 to fr5; `undefined` if the program has no floating point. */
  accumulators(): Promise<FloatWords[] | undefined>;
}

export interface Declared {
  variable: DebugVariable;
  unit: Unit;
}

/** What names mean in one frame, or with no frame in the program as a whole. */
export class Scope implements TypeNames {
  /** The units to search for names, the frame's own first. */
  private readonly units: Unit[];

  constructor(
    readonly symbols: Symbols,
    readonly memory: Memory,
    readonly frame?: Frame,
    private readonly live?: LiveRegisters,
    /** `$1` and the like. */
    private readonly history?: (name: string) => Value | undefined,
  ) {
    const own = frame?.cFunction?.unit;
    this.units = own ? [own, ...symbols.units] : symbols.units;
  }

  arguments(): Declared[] {
    const { parameters = [], unit } = this.frame?.cFunction ?? {};
    return parameters.map((variable) => ({ variable, unit: unit! }));
  }

  /** The innermost first. */
  locals(): Declared[] {
    const { cFunction, site = 0 } = this.frame ?? {};
    const within = (scope: DebugScope): DebugVariable[] =>
      scope.ranges.some(({ start, end }) => site >= start && site < end)
        ? [...scope.scopes.flatMap(within), ...scope.variables]
        : [];
    return (cFunction?.scope ? within(cFunction.scope) : []).map((variable) => ({
      variable,
      unit: cFunction!.unit,
    }));
  }

  globals(): Declared[] {
    return [...new Set(this.units)].flatMap((unit) =>
      unit.globals.map((variable) => ({ variable, unit })),
    );
  }

  declared(name: string): Declared | undefined {
    return [...this.locals(), ...this.arguments(), ...this.globals()].find(
      ({ variable }) => variable.name === name,
    );
  }

  async lookUp(name: string): Promise<Value> {
    const declared = this.declared(name);
    const value = declared
      ? await this.valueOf(declared)
      : (this.special(name) ?? this.leftOut(name) ?? this.other(name));
    if (value) return value;
    if (this.units.some(({ dropped }) => dropped.some(({ variable }) => variable.name === name))) {
      throw new UserError(`Nothing uses "${name}", so the linker has left it out.`);
    }
    const isBare = this.frame?.cFunction && !this.frame.cFunction.scope;
    throw new UserError(
      `Nothing here is named "${name}".${isBare ? ` ${advice('compileForDebugging')}` : ''}`,
    );
  }

  async valueOf({ variable, unit }: Declared): Promise<Value> {
    const type = this.completed(unit.types[variable.type] ?? VOID);
    const site = this.frame?.site ?? -1;
    const place =
      variable.place ??
      variable.ranges?.find(({ start, end }) => site >= start && site < end)?.place;
    const read = (as: CType): Value | Promise<Value> =>
      place && variable.readOnly ? recover(this, place, as) : this.valueAt(place, as);
    if (!variable.indirect) return read(type);
    const pointer = await read(UNSIGNED);
    if ('gone' in pointer) return { ...pointer, type };
    const bytes = await ('holder' in pointer
      ? pointer.holder.read()
      : this.memory.read(pointer.address, 2));
    return { type, address: wordsOf(bytes)[0] };
  }

  valueAt(place: VariableLocation | undefined, type: CType): Value {
    const base = this.frame?.base;
    switch (place?.kind) {
      case 'static':
        return place.address === null
          ? { type, gone: OPTIMISED_AWAY }
          : { type, address: place.address };
      case 'frame':
        return base === undefined
          ? { type, gone: 'lost with its frame' }
          : { type, address: base + place.offset };
      case 'register':
        return this.inRegisters(place.registers, type);
      case 'accumulator':
        return this.inAccumulator(place.accumulator, type);
      case 'constant':
        return scalarValue(type, BigInt(place.value));
      default:
        return { type, gone: OPTIMISED_AWAY };
    }
  }

  typedef(name: string): CType | undefined {
    const type = this.units.find(({ typedefs }) => typedefs.has(name))?.typedefs.get(name);
    return type && !this.declared(name) ? this.completed(type) : undefined;
  }

  tagged(kind: string, name: string): CType {
    const type = this.allTypes().find(
      (each) => each.kind === kind && 'name' in each && each.name === name,
    );
    if (!type) throw new UserError(`The program has no ${kind} ${name}.`);
    return this.completed(type);
  }

  /** Finds the definition of an incomplete struct or union, which may be in another file. */
  completed(type: CType): CType {
    if (!isRecord(type) || type.members) return type;
    const isWhole = (other: CType): boolean =>
      isRecord(other) && other.name === type.name && !!other.members;
    return this.allTypes().find(isWhole) ?? type;
  }

  private allTypes(): CType[] {
    return this.units.flatMap(({ types }) => types);
  }

  private special(name: string): Value | undefined {
    if (!name.startsWith('$')) return undefined;
    const bare = name.slice(1).replace('r6', 'sp').replace('r7', 'pc');
    const number = bare === 'fp' ? FRAME_POINTER : [...REGISTER_NAMES, 'ps'].indexOf(bare);
    const isAccumulator = /^fr[0-5]$/.test(bare);
    if (number < 0 && !isAccumulator) return this.history?.(name);
    if (!this.frame) throw new UserError('The program is not running, so it has no registers.');
    if (isAccumulator) return this.inAccumulator(Number(bare[2]), DOUBLE);
    const type = number < SP || number === STATUS ? INT : pointerTo(number === SP ? INT : CODE);
    return this.inRegisters([number], type);
  }

  /** Nothing uses such a variable, so it still has its initial value. */
  private leftOut(name: string): Value | undefined {
    for (const { dropped, types } of this.units) {
      const found = dropped.find(({ variable, bytes }) => bytes && variable.name === name);
      if (!found) continue;
      const type = this.completed(types[found.variable.type] ?? VOID);
      const zeros = new Array<number>(sizeOf(type)).fill(0);
      return fromBytes(type, [...found.bytes!, ...zeros].slice(0, zeros.length));
    }
    return undefined;
  }

  private other(name: string): Value | undefined {
    const named = this.symbols.functions.filter((each) => each.name === name);
    const cFunction = named.find(({ unit }) => unit === this.units[0]) ?? named.at(0);
    if (cFunction)
      return { type: cFunction.unit.types[cFunction.type ?? -1] ?? CODE, address: cFunction.start };
    for (const type of this.allTypes()) {
      const value = type.kind === 'enum' && type.values.find(([each]) => each === name);
      if (value) return scalarValue(type, BigInt(value[1]));
    }
    const symbol = this.symbols.symbolNamed(name);
    if (symbol?.type === 'absolute') return scalarValue(INT, BigInt(symbol.value));
    return symbol && { type: symbol.type === 'text' ? CODE : PLAIN_WORD, address: symbol.value };
  }

  private inRegisters(numbers: number[], type: CType): Value {
    const { frame, live, memory } = this;
    const known = numbers.map((number) =>
      number === STATUS ? { value: frame?.ps } : frame!.registers[number],
    );
    if (known.some(({ value }) => value === undefined)) return { type, gone: 'not saved' };
    const write = async (bytes: Uint8Array): Promise<void> => {
      // A character fills its register with its sign.
      const words = bytes.length === 1 ? [((bytes[0] << 24) >> 24) & 0xffff] : wordsOf(bytes);
      for (const [index, number] of numbers.entries()) {
        const { home } = known[index];
        if (home !== undefined) await memory.write(home, wordBytes([words[index]]));
        else if (live && (frame!.level === 0 || number < SP)) live.set(number, words[index]);
        else throw new UserError('That register cannot be changed here.');
      }
    };
    const bytes = wordBytes(known.map(({ value }) => value!)).subarray(0, sizeOf(type));
    return { type, holder: { read: async () => bytes, write } };
  }

  private inAccumulator(number: number, type: CType): Value {
    const { frame, live } = this;
    if (!live || frame?.level !== 0) return { type, gone: 'not saved' };
    const holder: Holder = {
      async read() {
        const accumulators = await live.accumulators();
        if (!accumulators) throw new UserError('This program has no floating point registers.');
        return wordBytes(accumulators[number]).subarray(0, sizeOf(type));
      },
    };
    return { type, holder };
  }
}
