/** Turns the types of a unit's stabs into the debugger's. */
import type { DebugMember, DebugType, TypeIndex } from '../debug-info';
import type { StabField, StabType, TypeNumber } from './type-reader';

type Concrete = Exclude<StabType, { kind: 'alias' }>;

const POINTER_BYTES = 2;
const INTEGER_NAMES: Record<number, string> = { 1: 'char', 2: 'int', 4: 'long', 8: 'long long' };

/** GCC's `long unsigned int` is `unsigned long`. */
function usualSpelling(name: string): string {
  return name.replace(/^(.+) unsigned int$/, 'unsigned $1').replace(/(long|short) int$/, '$1');
}

export class StabTypeTable {
  readonly types: DebugType[] = [];
  private readonly indexes = new Map<Concrete | undefined, TypeIndex>();
  private readonly names = new Map<Concrete, string>();
  /** Types in order of index. They are described from this queue, so that no recursion is deep. */
  private readonly waiting: (Concrete | undefined)[] = [];

  /** `names` has the tags, and the names of C's own types. */
  constructor(
    private readonly definitions: ReadonlyMap<TypeNumber, StabType>,
    names: ReadonlyMap<TypeNumber, string>,
  ) {
    for (const [number, name] of names) {
      const type = this.concrete(number);
      if (type) this.names.set(type, name);
    }
  }

  indexOf(number: TypeNumber): TypeIndex {
    const index = this.reserve(number);
    while (this.types.length < this.waiting.length) {
      this.types.push(this.describe(this.waiting[this.types.length]));
    }
    return index;
  }

  /** Stabs tell a function's parameters only by its definition. */
  functionIndex(returns: TypeNumber, parameters: TypeIndex[]): TypeIndex {
    const type = { returns: this.indexOf(returns), parameters, variadic: false };
    this.waiting.push(undefined);
    return this.types.push({ kind: 'function', ...type }) - 1;
  }

  /** The size in bytes; 0 for `void`, an array or a function. */
  sizeOf(number: TypeNumber): number {
    const type = this.concrete(number);
    if (type?.kind === 'pointer') return POINTER_BYTES;
    return type && 'size' in type ? type.size : 0;
  }

  /** Whether a result of this type is sure to go to an address that the caller passes first. */
  isReturnedInMemory(number: TypeNumber): boolean {
    const kind = this.concrete(number)?.kind;
    return kind === 'struct' || kind === 'union' || (kind === 'integer' && this.sizeOf(number) > 4);
  }

  /** `undefined` is `void`. */
  private concrete(number: TypeNumber): Concrete | undefined {
    let type = this.definitions.get(number);
    for (const seen = new Set<StabType>(); type?.kind === 'alias';) {
      if (seen.has(type)) return undefined;
      seen.add(type);
      type = this.definitions.get(type.of);
    }
    return type;
  }

  private reserve(number: TypeNumber): TypeIndex {
    const type = this.concrete(number);
    const index = this.indexes.get(type) ?? this.waiting.push(type) - 1;
    this.indexes.set(type, index);
    return index;
  }

  private member({ name, type, bitOffset, bitWidth }: StabField): DebugMember {
    const isWhole = bitOffset % 8 === 0 && bitWidth === 8 * this.sizeOf(type);
    const isField = !isWhole && this.concrete(type)?.kind !== 'array';
    const bits = isField ? { offset: bitOffset % 8, width: bitWidth } : undefined;
    return { name, type: this.reserve(type), offset: bitOffset >> 3, bits };
  }

  private describe(type: Concrete | undefined): DebugType {
    if (!type) return { kind: 'void' };
    const given = this.names.get(type);
    switch (type.kind) {
      case 'boolean':
        return { kind: 'integer', name: '_Bool', size: type.size, signed: false };
      case 'integer': {
        const { size, signed = false } = type;
        const name = given ?? `${signed ? '' : 'unsigned '}${INTEGER_NAMES[size] ?? 'int'}`;
        return { kind: 'integer', name: usualSpelling(name), size, signed };
      }
      case 'float':
        return {
          kind: 'float',
          name: given ?? (type.size === 4 ? 'float' : 'double'),
          size: type.size,
        };
      case 'enum': {
        const { size, values, tag = given ?? '' } = type;
        return { kind: 'enum', name: tag, size, signed: values.some(([, n]) => n < 0), values };
      }
      case 'pointer':
        return { kind: 'pointer', to: this.reserve(type.of) };
      case 'function':
        return {
          kind: 'function',
          returns: this.reserve(type.of),
          parameters: [],
          variadic: false,
        };
      case 'array':
        return { kind: 'array', of: this.reserve(type.of), length: type.length };
      case 'struct':
      case 'union': {
        const { kind, size, fields, tag = given ?? '' } = type;
        return { kind, name: tag, size, members: fields?.map((field) => this.member(field)) };
      }
    }
  }
}
