/** The truth: every read and write of every local, in a run of the unoptimised build. */
import { membersOf, isRecord, sizeOf, type CType } from '../../../../src/main/debug/program/types';
import type { DebugScope, DebugVariable } from '../../../../src/main/toolchain/debug-info';
import type { Build, Call } from './build';
import { memoryUses } from './operands';

/** Only this many elements of an array are followed. */
const MOST_ELEMENTS = 8;

/** A scalar, or one in a struct or an array. Its value is a string with a character for each byte. */
export interface Part {
  offset: number;
  size: number;
  isPointer: boolean;
  /** Of a bit-field. */
  mask?: number[];
}

function partsOf(type: CType, offset = 0): Part[] {
  if (type.kind === 'array') {
    const length = Math.min(type.length ?? 0, MOST_ELEMENTS);
    return Array.from({ length }, (_, at) =>
      partsOf(type.of, offset + at * sizeOf(type.of)),
    ).flat();
  }
  if (!isRecord(type)) return [{ offset, size: sizeOf(type), isPointer: type.kind === 'pointer' }];
  return membersOf(type).flatMap(({ type, bits, ...member }): Part[] => {
    if (!bits) return partsOf(type, offset + member.offset);
    const size = Math.ceil((bits.offset + bits.width) / 8);
    const all = ((1n << BigInt(bits.width)) - 1n) << BigInt(bits.offset);
    const mask = Array.from({ length: size }, (_, at) => Number((all >> BigInt(8 * at)) & 255n));
    return [{ offset: offset + member.offset, size, isPointer: false, mask }];
  });
}

export const valueOf = ({ mask }: Part, bytes: Uint8Array) =>
  String.fromCharCode(...(mask ? bytes.map((byte, at) => byte & mask[at]) : bytes));

/** The index of the first of some rising numbers that is at least `wanted`. */
export function firstFrom(numbers: number[], wanted: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class PartHistory {
  readonly readTimes: number[] = [];
  readonly writeTimes: number[] = [];
  readonly values: string[] = [];

  constructor(
    readonly part: Part,
    readonly address: number,
  ) {}

  /** It has a value, which will be read before it is next written. */
  isLiveAt(time: number): boolean {
    const write = firstFrom(this.writeTimes, time);
    const read = this.readTimes[firstFrom(this.readTimes, time)];
    return write > 0 && read <= (this.writeTimes[write] ?? Infinity);
  }

  /** Those that it has from one time to another; nothing if it starts uninitialised. */
  valuesDuring(from: number, to: number): string[] | undefined {
    const first = firstFrom(this.writeTimes, from) - 1;
    return first < 0 ? undefined : this.values.slice(first, firstFrom(this.writeTimes, to));
  }
}

const declaredIn = (scope: DebugScope): DebugVariable[] => [
  ...scope.variables,
  ...scope.scopes.flatMap(declaredIn),
];

/** With the address of each. */
export function variablesInFrame({ cFunction, base }: Call): [DebugVariable, number][] {
  return [...cFunction.parameters!, ...declaredIn(cFunction.scope!)].flatMap((variable) =>
    variable.place?.kind === 'frame' && !variable.indirect
      ? [[variable, base + variable.place.offset]]
      : [],
  );
}

export function recordHistory(build: Build) {
  const histories = new Map<Call, Map<DebugVariable, PartHistory[]>>();
  /** By the address of each byte. */
  const owners: ({ call: Call; all: PartHistory[] } | undefined)[] = new Array(0o200000);
  let written = new Set<PartHistory>();
  const noteValue = (history: PartHistory, time: number) => {
    const { address, part } = history;
    history.writeTimes.push(time);
    const bytes = build.machine.memory.bytes.subarray(address, address + part.size);
    history.values.push(valueOf(part, bytes));
  };
  const enter = (call: Call, time: number) => {
    const { parameters, unit } = call.cFunction;
    histories.set(call, new Map());
    for (const [variable, start] of variablesInFrame(call)) {
      const parts = partsOf(unit.types[variable.type]);
      const all = parts.map((part) => new PartHistory(part, start + part.offset));
      histories.get(call)!.set(variable, all);
      for (const history of all) {
        if (parameters!.includes(variable)) noteValue(history, time - 1);
        for (let at = history.address; at < history.address + history.part.size; at++) {
          if (owners[at]?.call !== call) owners[at] = { call, all: [] };
          owners[at]!.all.push(history);
        }
      }
    }
  };
  const outermost = build.trace((call, time) => {
    for (const history of written) noteValue(history, time - 1);
    written = new Set();
    if (!histories.has(call)) enter(call, time);
    const { memory, cpu } = build.machine;
    for (const { address, size, reads, writes } of memoryUses(memory.words, cpu.registers).uses) {
      for (let at = address; at < address + size; at++) {
        const owner = owners[at];
        for (const history of owner && !owner.call.endTime ? owner.all : []) {
          if (reads && history.readTimes.at(-1) !== time) history.readTimes.push(time);
          if (writes) written.add(history);
        }
      }
    }
  });
  return { outermost, histories };
}
