import type { DebugMember, DebugType } from '../../toolchain/debug-info';

export type IntegerType = Extract<DebugType, { kind: 'integer' | 'enum' }>;
export type Member = Omit<DebugMember, 'type'> & { type: CType };
export type RecordType = {
  kind: 'struct' | 'union';
  name: string;
  size: number;
  members?: Member[];
};

/** A debug file's type, with the types that it refers to in place of their numbers. */
export type CType =
  | Extract<DebugType, { kind: 'void' | 'float' }>
  | IntegerType
  | RecordType
  | { kind: 'pointer'; to: CType }
  | { kind: 'array'; of: CType; length?: number }
  | { kind: 'function'; returns: CType; parameters: CType[]; variadic: boolean };

const INTEGER_NAMES: Record<number, string> = { 1: 'char', 2: 'int', 4: 'long', 8: 'long long' };

export function integerType(size: number, signed: boolean): IntegerType {
  return { kind: 'integer', name: (signed ? '' : 'unsigned ') + INTEGER_NAMES[size], size, signed };
}

export const VOID: CType = { kind: 'void' };
export const CHAR = integerType(1, true);
export const INT = integerType(2, true);
export const UNSIGNED = integerType(2, false);
export const FLOAT: CType = { kind: 'float', name: 'float', size: 4 };
export const DOUBLE: CType = { kind: 'float', name: 'double', size: 8 };
export const CODE: CType = { kind: 'function', returns: VOID, parameters: [], variadic: true };

export const pointerTo = (to: CType): CType => ({ kind: 'pointer', to });

export const isInteger = (type: CType): type is IntegerType =>
  type.kind === 'integer' || type.kind === 'enum';

export const isRecord = (type: CType): type is RecordType =>
  type.kind === 'struct' || type.kind === 'union';

export const isScalar = (type: CType): boolean =>
  isInteger(type) || type.kind === 'float' || type.kind === 'pointer';

export const isCharacter = (type: CType): boolean =>
  type.kind === 'integer' && type.size === 1 && !/bool/i.test(type.name);

export function sizeOf(type: CType): number {
  if (type.kind === 'pointer') return 2;
  if (type.kind === 'array') return (type.length ?? 0) * sizeOf(type.of);
  return 'size' in type ? type.size : 1;
}

export function linkTypes(table: readonly DebugType[]): CType[] {
  const types = table.map((type) => ({ ...type }) as unknown as CType);
  const at = (index: number): CType => types[index] ?? VOID;
  table.forEach((type, index) => {
    const link = (fields: object): CType => Object.assign(types[index], fields);
    if (type.kind === 'pointer') link({ to: at(type.to) });
    else if (type.kind === 'array') link({ of: at(type.of) });
    else if (type.kind === 'function') {
      link({ returns: at(type.returns), parameters: type.parameters.map(at) });
    } else if ('members' in type) {
      link({ members: type.members?.map((member) => ({ ...member, type: at(member.type) })) });
    }
  });
  return types;
}

/** The type as C declares it, around `inner`. */
export function spell(type: CType, inner = ''): string {
  const bound = inner.startsWith('*') ? `(${inner})` : inner;
  switch (type.kind) {
    case 'pointer':
      return spell(type.to, `*${inner}`);
    case 'array':
      return spell(type.of, `${bound}[${type.length ?? ''}]`);
    case 'function': {
      const parameters = type.parameters.map((parameter) => spell(parameter));
      if (type.variadic && parameters.length > 0) parameters.push('...');
      return spell(type.returns, `${bound}(${parameters.join(', ')})`);
    }
    case 'void':
      return `void ${inner}`.trimEnd();
    case 'integer':
    case 'float':
      return `${type.name} ${inner}`.trimEnd();
    default:
      return `${type.kind} ${type.name || '{...}'} ${inner}`.trimEnd();
  }
}

/** A record's members, with those of anonymous structs and unions flattened in. */
export function membersOf({ members = [] }: RecordType): Member[] {
  return members.flatMap((member) => {
    if (member.name) return member;
    const inner = isRecord(member.type) ? membersOf(member.type) : [];
    return inner.map((each) => ({ ...each, offset: member.offset + each.offset }));
  });
}
