import type { IrData, IrFunction, IrModule } from '../ir/ir';
import { forEachUser, isAccess } from './effects';

type Definition = IrFunction | IrData;

const namesIn = (assembly: string): string[] => assembly.match(/[\w.~]+/g) ?? [];

/** The symbols that it mentions, once for each mention. */
export function referencesOf(definition: Definition): string[] {
  if (!('blocks' in definition)) return definition.relocations?.map(({ symbol }) => symbol) ?? [];
  const symbols: string[] = [];
  forEachUser(definition, (user) => {
    for (const arg of user.args) if (arg.kind === 'symbol') symbols.push(arg.symbol);
    if (isAccess(user) && user.symbol) symbols.push(user.symbol);
    if (user.op === 'asm') symbols.push(...namesIn(user.asm.template));
  });
  return symbols;
}

/** All that other objects can reach, each definition after those that it mentions. */
export function reachableDefinitions(module: IrModule, keepsAll: boolean): Definition[] {
  const definitions = [...module.functions, ...module.data];
  const unvisited = new Map(definitions.map((definition) => [definition.symbol, definition]));
  const isRoot = (definition: Definition): boolean =>
    !('isInlineOnly' in definition && definition.isInlineOnly) &&
    (definition.linkage !== 'internal' ||
      definition.isKept === true ||
      (keepsAll && !('inline' in definition && definition.inline)));
  const roots = [
    ...definitions.filter(isRoot).map(({ symbol }) => symbol),
    ...(module.aliases ?? []).map(({ target }) => target),
    ...(module.assembly ?? []).flatMap(namesIn),
  ];
  const ordered: Definition[] = [];
  const path: { definition?: Definition; mentions: string[] }[] = [{ mentions: roots }];
  while (path.length > 0) {
    const { definition, mentions } = path[path.length - 1];
    const symbol = mentions.pop();
    const next = symbol === undefined ? undefined : unvisited.get(symbol);
    if (next) {
      unvisited.delete(next.symbol);
      path.push({ definition: next, mentions: referencesOf(next) });
    } else if (symbol === undefined) {
      if (definition) ordered.push(definition);
      path.pop();
    }
  }
  return ordered;
}

/** The data that is not `kept`, but for any that points to a dropped function and so would need its code. */
export function unusedData({ functions, data }: IrModule, kept: Set<Definition>): IrData[] {
  const isDropped = (definition: Definition): boolean => !kept.has(definition);
  const lost = new Set(functions.filter(isDropped).map(({ symbol }) => symbol));
  let unused = data.filter(isDropped);
  for (let count = -1; count !== lost.size;) {
    count = lost.size;
    for (const each of unused)
      if (referencesOf(each).some((symbol) => lost.has(symbol))) lost.add(each.symbol);
    unused = unused.filter(({ symbol }) => !lost.has(symbol));
  }
  return unused;
}
