/** What a module's own definitions tell about the symbols that its code uses. */
import type { IrData, IrModule, MemoryType, Value } from '../ir/ir';
import { SIZE_OF, constant, heldAs, isByte, symbolAddress } from '../ir/values';
import { forEachUser } from './effects';

/** Replaces each alias by its target, since the optimiser takes two symbols for two objects. */
export function resolveAliases({ aliases = [], functions }: IrModule): void {
  const targets = new Map(
    aliases
      .filter(({ linkage }) => linkage !== 'weak')
      .map(({ symbol, target }) => [symbol, target]),
  );
  if (targets.size === 0) return;
  const resolve = (value: Value): Value =>
    value.kind === 'symbol' && targets.has(value.symbol)
      ? symbolAddress(targets.get(value.symbol)!, value.offset)
      : value;
  for (const owner of functions) forEachUser(owner, (user) => (user.args = user.args.map(resolve)));
}

/** Gives what a load from this address is sure to find. */
export type ConstantReader = (address: Value, memory: MemoryType) => Value | undefined;

export function constantReader(module: IrModule): ConstantReader {
  const isFixed = ({ isReadOnly, linkage }: IrData): boolean =>
    isReadOnly === true && (linkage === 'internal' || linkage === 'external');
  const constants = new Map(
    module.data
      .filter((data) => isFixed(data) && !data.relocations?.length)
      .map((data) => [data.symbol, data]),
  );
  return (address, memory) => {
    const data = address.kind === 'symbol' ? constants.get(address.symbol) : undefined;
    if (
      !data ||
      address.kind !== 'symbol' ||
      address.offset < 0 ||
      address.offset + SIZE_OF[memory] > data.size
    )
      return undefined;
    const byte = (index: number): number => data.bytes?.[address.offset + index] ?? 0;
    if (isByte(memory)) return constant('i16', memory === 'i8' ? (byte(0) << 24) >> 24 : byte(0));
    let bits = 0n;
    for (let index = 0; index < SIZE_OF[memory]; index += 2)
      bits = (bits << 16n) | BigInt(byte(index) | (byte(index + 1) << 8));
    return constant(heldAs(memory), bits);
  };
}
