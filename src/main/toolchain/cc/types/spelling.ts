import { CONST, VOLATILE, type Type } from './type';

const DEEPEST_PARAMETERS = 3;

function qualifierWords({ qualifiers }: Type): string {
  return (qualifiers & CONST ? 'const ' : '') + (qualifiers & VOLATILE ? 'volatile ' : '');
}

function spellAround(type: Type, inner: string, depth: number): string {
  const named = (name: string): string => `${qualifierWords(type)}${name} ${inner}`.trimEnd();
  const grouped = inner.startsWith('*') ? `(${inner.trimEnd()})` : inner;
  switch (type.kind) {
    case 'void':
      return named('void');
    case 'float':
      return named(type.name);
    case 'integer':
      return named(type.enumeration?.tag ? `enum ${type.enumeration.tag}` : type.name);
    case 'record':
      return named(`${type.body.keyword} ${type.body.tag ?? '<unnamed>'}`);
    case 'pointer':
      return spellAround(type.to, `*${qualifierWords(type)}${inner}`, depth);
    case 'array':
      return spellAround(
        type.of,
        `${grouped}[${type.sizeHolder ? '*' : (type.length ?? '')}]`,
        depth,
      );
    case 'function': {
      const shown = depth < DEEPEST_PARAMETERS ? type.parameters : undefined;
      const list = shown?.map((parameter) => spellAround(parameter, '', depth + 1)) ?? [];
      if (type.variadic) list.push('...');
      return spellAround(
        type.returns,
        `${grouped}(${list.join(', ') || (shown ? 'void' : '')})`,
        depth,
      );
    }
  }
}

/** A type as C writes it, declaring `name` if there is one. */
export function spellType(type: Type, name = ''): string {
  return spellAround(type, name, 0);
}

/** A type as C writes it, in quotes, for a diagnostic. */
export function quote(type: Type): string {
  return `'${spellType(type)}'`;
}
