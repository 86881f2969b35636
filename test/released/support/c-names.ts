/** C that compiles only if `header` gives each name: a macro, a declared name, or `TYPE.member`. */
export function programUsing(header: string, names: string[]): string {
  const uses = names.map((name, index) => {
    const [type, member] = name.split('.');
    if (member) return `int use${index} = sizeof ((${type} *)0)->${member};`;
    if (name.includes(' ')) return `int use${index} = sizeof (${name});`;
    return `#ifndef ${name}\n__typeof__(${name}) *use${index};\n#endif`;
  });
  return ['#define _GNU_SOURCE', `#include <${header}>`, ...uses, ''].join('\n');
}

/** The global names that a listing by `sps nm -g` shows as defined. */
export const definedNames = (listing: string): string[] =>
  listing.match(/(?<=^\d+ [TDBCA] )\S+/gm) ?? [];
