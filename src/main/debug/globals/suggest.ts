/** Completes the name of a global, a member or an element, from the program's file alone. */
import type { GlobalSuggestion } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { ADDRESS_SPACE } from '../../pdp11/bytes';
import { SECTION_ENDS } from '../../toolchain/ld/link';
import { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { isRecord, isScalar, membersOf, spell, type CType } from '../program/types';
import { memoryInCopy } from '../stored-memory';
import { Evaluator } from '../values/evaluate';
import { globalsOf, GlobalScope, splitOwner } from './global-scope';
import { ONLY_LOOKING } from './sampler';

const MEMBER = /^(.+)(\.|->)(\w*)$/;
const ELEMENT = /^(.+)\[(\d*)$/;

function suggestion(text: string, type: CType): GlobalSuggestion {
  const opener = type.kind === 'array' ? '[' : isRecord(type) ? '.' : '';
  return { text: text + opener, type: spell(type), isNumber: isScalar(type) };
}

/** Those that begin with the text come first. */
function matching<Item>(items: Item[], text: string, nameOf: (item: Item) => string): Item[] {
  const place = (item: Item): number => nameOf(item).toLowerCase().indexOf(text.toLowerCase());
  return [...items.filter((item) => place(item) === 0), ...items.filter((item) => place(item) > 0)];
}

/** What the user's files declare; or, with no -g, the data symbols, each taken for a word. */
function variables(symbols: Symbols): GlobalSuggestion[] {
  const globals = globalsOf(symbols);
  const described = globals.map(({ variable: { name, type }, unit, owner }) => {
    const isShared = globals.filter(({ variable }) => variable.name === name).length > 1;
    return suggestion(isShared ? `${owner}::${name}` : name, unit.types[type]);
  });
  if (described.length > 0) return described;
  const ends: string[] = Object.values(SECTION_ENDS);
  const names = symbols.executable.symbols
    .filter(({ type, name }) => (type === 'data' || type === 'bss') && !ends.includes(name))
    .map(({ name }) => name.replace(/^_/, ''))
    .filter((name) => /^[a-z]\w*$/i.test(name));
  return [...new Set(names)].map((text) => ({ text, type: 'word', isNumber: true }));
}

/** With what it points to, if `isFollowed`. Memory is taken for zeros, since only the type matters. */
async function typeOf(symbols: Symbols, text: string, isFollowed = false): Promise<CType> {
  const { owner, expression } = splitOwner(text);
  const memory = new Memory(memoryInCopy(new Uint8Array(ADDRESS_SPACE)), symbols);
  const scope = new GlobalScope(symbols, memory, owner);
  const { type } = await new Evaluator(scope, ONLY_LOOKING).evaluate(expression);
  return isFollowed && type.kind === 'pointer' ? scope.completed(type.to) : type;
}

async function parts(symbols: Symbols, text: string): Promise<GlobalSuggestion[]> {
  const [, record, arrow, member] = MEMBER.exec(text) ?? [];
  if (record) {
    const type = await typeOf(symbols, record, true);
    return matching(isRecord(type) ? membersOf(type) : [], member, ({ name }) => name).map((each) =>
      suggestion(record + arrow + each.name, each.type),
    );
  }
  const [, array, digits] = ELEMENT.exec(text) ?? [];
  const type = array ? await typeOf(symbols, array) : undefined;
  if (type?.kind !== 'array') return [];
  return Array.from({ length: type.length ?? 1 }, (_, index) => String(index))
    .filter((index) => index.startsWith(digits))
    .map((index) => suggestion(`${array}[${index}]`, type.of));
}

export async function suggestGlobals(symbols: Symbols, text: string): Promise<GlobalSuggestion[]> {
  const sorted = variables(symbols).sort((a, b) => a.text.localeCompare(b.text, 'en'));
  const found = await parts(symbols, text).catch((error: unknown) => {
    // Half-typed text is often no expression.
    if (error instanceof UserError) return [];
    throw error;
  });
  return found.length > 0 ? found : matching(sorted, text, (each) => each.text);
}
