import { CompletionItemKind as Kind, type CompletionItem } from 'vscode-languageserver';
import { commentOf } from '../comments';
import { declarationText } from '../declaration-text';
import { markdown, prose } from '../../markdown';
import type { EntityKind, Occurrence } from '../read/entity';
import type { Names } from '../read/names';

/** From the likeliest down. */
const RANKS = ['local', 'project', 'keyword', 'included', 'not included'] as const;
export type Rank = (typeof RANKS)[number];

const KINDS: Record<EntityKind, Kind> = {
  variable: Kind.Variable,
  parameter: Kind.Variable,
  function: Kind.Function,
  typedef: Kind.Class,
  enumerator: Kind.EnumMember,
  tag: Kind.Struct,
  member: Kind.Field,
  label: Kind.Reference,
  macro: Kind.Constant,
  'macro parameter': Kind.Variable,
};

/** Only the library's declarations outlive a request, and they are most of a long list. */
const described = new WeakMap<Occurrence, CompletionItem>();

function itemFor(names: Names, declaration: Occurrence): CompletionItem {
  let item = described.get(declaration);
  if (!item) {
    const { entity, macro } = declaration;
    let comment = commentOf(declaration);
    for (const other of entity.declarations)
      if (!macro && other !== declaration) comment ??= commentOf(other);
    item = {
      label: entity.name,
      kind: macro?.parameters ? Kind.Function : KINDS[entity.kind],
      detail: declarationText(names, declaration),
      documentation: comment && markdown(prose(comment)),
    };
    described.set(declaration, item);
  }
  return item;
}

/** Gathers the offers. Of two with one name the first counts, as an inner name hides an outer. */
export class Offers {
  private readonly items = new Map<string, CompletionItem>();
  private readonly initial: string;

  /** Editors match the rest of `prefix` each in their own way, so only its first letter is used. */
  constructor(prefix: string) {
    this.initial = prefix.slice(0, 1).toLowerCase();
  }

  get all(): CompletionItem[] {
    return [...this.items.values()];
  }

  takes(name: string): boolean {
    return (!this.initial || name[0].toLowerCase() === this.initial) && !this.items.has(name);
  }

  addWord(label: string, kind: Kind, rank: Rank): void {
    if (this.takes(label)) this.items.set(label, { label, kind, sortText: sortText(rank, label) });
  }

  addDeclared(names: Names, declaration: Occurrence, rank: Rank): CompletionItem | undefined {
    const { entity } = declaration;
    if (!this.takes(entity.name)) return undefined;
    const item = { ...itemFor(names, declaration), sortText: sortText(rank, entity.name) };
    this.items.set(entity.name, item);
    return item;
  }
}

function sortText(rank: Rank, name: string): string {
  return `${RANKS.indexOf(rank)}${name}`;
}
