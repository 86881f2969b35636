/** Where a function leaves its result, by the calling convention of docs/compiler.md. */
import type { ResultPlace } from '../live-program';
import type { Symbols } from '../program/symbols';
import { DOUBLE, isRecord, sizeOf, type CType } from '../program/types';
import type { Scope } from './scope';
import type { Value } from './value';

export function resultPlace({ executable }: Symbols, type: CType): ResultPlace {
  const isSoftFloat = executable.addressOf('softfloat') !== undefined;
  if (type.kind === 'float' && !isSoftFloat) return { kind: 'accumulator', bytes: sizeOf(DOUBLE) };
  const isInMemory = isRecord(type) || type.kind === 'float' || sizeOf(type) > 4;
  return { kind: isInMemory ? 'memory' : 'registers', bytes: sizeOf(type) };
}

/** The result of a function that has just returned. */
export function returnedValue(scope: Scope, type: CType): Value | undefined {
  if (type.kind === 'void') return undefined;
  const { kind } = resultPlace(scope.symbols, type);
  if (kind === 'accumulator') return scope.valueAt({ kind: 'accumulator', accumulator: 0 }, type);
  if (kind === 'memory') return { type, address: scope.frame!.registers[0].value! };
  return scope.valueAt({ kind: 'register', registers: sizeOf(type) > 2 ? [0, 1] : [0] }, type);
}
