import { CONST, promotedArgument, VOLATILE, type FunctionType, type Type } from './type';

function compatibleFunctions(a: FunctionType, b: FunctionType): boolean {
  if (!compatibleUnqualified(a.returns, b.returns)) return false;
  const [first, second] = [a.parameters, b.parameters];
  if (!first || !second) {
    // A call with no prototype must pass what the other expects. Every narrow integer is a word.
    return (first ?? second ?? []).every((p) => p.kind !== 'float' || promotedArgument(p) === p);
  }
  return (
    a.variadic === b.variadic &&
    first.length === second.length &&
    first.every((parameter, index) => compatibleUnqualified(parameter, second[index]))
  );
}

/** Compatible, but for their outermost qualifiers. */
export function compatibleUnqualified(a: Type, b: Type): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case 'void':
      return b.kind === 'void';
    case 'float':
      return b.kind === 'float' && a.rank === b.rank;
    case 'integer':
      if (b.kind !== 'integer') return false;
      return a.enumeration && b.enumeration ? a.enumeration === b.enumeration : a.name === b.name;
    case 'pointer':
      return b.kind === 'pointer' && compatible(a.to, b.to);
    case 'array':
      if (b.kind !== 'array' || !compatibleUnqualified(a.of, b.of)) return false;
      return a.length === undefined || b.length === undefined || a.length === b.length;
    case 'function':
      return b.kind === 'function' && compatibleFunctions(a, b);
    case 'record':
      return b.kind === 'record' && a.body === b.body;
  }
}

function sameQualifiers(a: Type, b: Type): boolean {
  if (a.kind === 'array' && b.kind === 'array') return sameQualifiers(a.of, b.of);
  return !((a.qualifiers ^ b.qualifiers) & (CONST | VOLATILE));
}

export function compatible(a: Type, b: Type): boolean {
  return sameQualifiers(a, b) && compatibleUnqualified(a, b);
}

/** C's composite type, which combines what is known from two compatible types. */
export function composite(a: Type, b: Type): Type {
  if (a === b) return a;
  if (a.kind === 'pointer' && b.kind === 'pointer') return { ...a, to: composite(a.to, b.to) };
  if (a.kind === 'array' && b.kind === 'array') {
    const fuller = a.length !== undefined || (b.length === undefined && a.sizeHolder) ? a : b;
    return { ...fuller, of: composite(a.of, b.of) };
  }
  return a.kind === 'function' && !a.parameters ? b : a;
}
