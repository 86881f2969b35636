/** Says where a program is, in its author's terms. */
import { printable } from '../../../shared/printable';
import { pathWithin } from '../../host/paths';
import { octalWord } from '../../pdp11/bytes';
import type { Symbols } from '../program/symbols';
import type { Frame, Stack } from '../stack/stack';

/** How many frames of the library may lie above the user's own. */
const DEEPEST_LIBRARY = 50;
/** The compiler's routines count as part of the line that they work for. */
const RUNTIME_PREFIX = 'rt.';

export const quoted = (name: string): string => `\`${printable(name)}\``;

/** Such as `in main at prog.c:7`, with as much of that as is known. */
export function placeOf(symbols: Symbols, { name, site, pc }: Frame): string {
  const line = symbols.ownLineAt(site);
  const folder = symbols.executable.debug?.directory ?? '';
  const source = line && ` at ${pathWithin(folder, line.path) ?? line.path}:${line.line}`;
  const isNamed = name !== '??' && (symbols.isText(site) || !symbols.labelAt(site));
  return printable(isNamed ? `in ${name}${source ?? ''}` : `at ${octalWord(pc)}`);
}

/** The innermost line of the user's own, and the library function that it has called, if any. */
export async function ownPlaceOf(symbols: Symbols, stack: Stack): Promise<string> {
  const own = await stack.find(
    ({ site, level }) => symbols.ownLineAt(site) !== undefined || level === DEEPEST_LIBRARY,
  );
  if (!own || !symbols.ownLineAt(own.site)) return placeOf(symbols, (await stack.at(0))!);
  const callee = own.level > 0 ? await stack.at(own.level - 1) : undefined;
  const place = placeOf(symbols, own);
  if (!callee || own.wasInterrupted || callee.name.startsWith(RUNTIME_PREFIX)) return place;
  return `${placeOf(symbols, callee)}, called from ${place.replace(/^in /, '')}`;
}
