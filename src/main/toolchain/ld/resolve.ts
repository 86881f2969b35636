/**
 * Symbol resolution: decides which archive members and fragments a program needs, and which
 * definition each global name means. It marks what is reachable, as a garbage collector does.
 * 1. Add every object and define its globals; `displaces` chooses between two of one name.
 * 2. Mark as live each fragment that cannot be dropped, and those that define the root names.
 * 3. Follow the relocations of each live fragment, and mark what they refer to. A name that has no
 *    definition is wanted, unless the reference is weak.
 * 4. Take each archive member that defines a wanted name, and treat it likewise. Go round the
 *    archives until a whole round takes nothing.
 *
 * Only live fragments are followed, so a dropped function brings in no member and causes no error.
 */
import type { Diagnostic } from '../../../shared/diagnostic';
import { isDefinition, type ObjectFile, type ObjectSymbol } from '../../pdp11/object-file';
import { isObject, type LibraryMember, type LinkInput, type NamedObject } from './inputs';

export interface Module extends NamedObject {
  /** Its position among all the objects and archive members, which is the order of layout. */
  rank: number;
  /** The name for which it was taken from an archive. */
  takenFor: string | undefined;
  live: boolean[];
}

/** One object's entry for a name. */
export interface Mention {
  module: Module;
  symbol: ObjectSymbol;
}

/** The first use that a module makes of a name; with no `fragment`, it only declares the name. */
export interface Use extends Mention {
  fragment?: number;
  offset?: number;
}

export interface GlobalName {
  name: string;
  /** A definition, or else the largest common block. */
  meaning: Mention | undefined;
  /** Live code refers to it, if only weakly. */
  reached: boolean;
  /** The first use in each module, kept for the error message if it stays undefined. */
  uses: Use[];
}

export interface Resolution {
  /** In order of rank. */
  modules: Module[];
  globals: Map<string, GlobalName>;
  errors: Diagnostic[];
}

export interface ResolveOptions {
  /** The linker defines these itself, so no archive is searched for them. */
  provided: ReadonlySet<string>;
  /** A reference to one of these names means the other. */
  aliases: ReadonlyMap<string, string>;
  /** Names to keep, and to search for, even if nothing refers to them. */
  roots: readonly string[];
  /** Names to keep wherever they are defined, but not to search for. */
  weakRoots?: readonly string[];
}

/** As in V6, `.globl name` with no other mention of the name asks for its library member. */
function bareDeclarations({ format, symbols, fragments }: ObjectFile): ObjectSymbol[] {
  if (format === 'gnu') return [];
  const referenced = new Set<number>();
  for (const { relocations } of fragments) {
    for (const { kind, index } of relocations) if (kind === 'symbol') referenced.add(index);
  }
  return symbols.filter(
    ({ kind, binding }, index) =>
      kind === 'undefined' && binding === 'global' && !referenced.has(index),
  );
}

const isWeak = ({ symbol }: Mention): boolean => symbol.binding === 'weak';
const isCommon = ({ symbol }: Mention): boolean => symbol.kind === 'common';
const isFromLibrary = ({ module }: Mention): boolean => module.takenFor !== undefined;

function isCode({ module, symbol }: Mention): boolean {
  return symbol.kind === 'relative' && module.object.fragments[symbol.fragment].section === 'text';
}

/** Whether a later definition of a name replaces the earlier one. */
function displaces(later: Mention, earlier: Mention): boolean {
  if (isWeak(later) || isWeak(earlier)) return !isWeak(later);
  if (!isCommon(earlier)) return false;
  if (isCommon(later)) return later.symbol.value > earlier.symbol.value;
  // A library's function never takes the place of a program's variable of the same name.
  return !(isFromLibrary(later) && isCode(later));
}

/** A program's own definitions clash with each other, but quietly win over a library's. */
function canClash(mention: Mention): boolean {
  return !isWeak(mention) && !isCommon(mention) && !isFromLibrary(mention);
}

class Resolver {
  readonly modules: Module[] = [];
  readonly globals = new Map<string, GlobalName>();
  readonly errors: Diagnostic[] = [];
  private readonly wanted = new Set<string>();
  private readonly unvisited: [Module, number][] = [];

  constructor(private readonly options: ResolveOptions) {}

  global(spelling: string): GlobalName {
    const name = this.options.aliases.get(spelling) ?? spelling;
    let global = this.globals.get(name);
    if (!global) {
      global = { name, meaning: undefined, reached: false, uses: [] };
      this.globals.set(name, global);
    }
    return global;
  }

  add({ name, object }: NamedObject, rank: number, takenFor?: string): void {
    const module: Module = {
      name,
      object,
      rank,
      takenFor,
      live: object.fragments.map(() => false),
    };
    this.modules.push(module);
    for (const symbol of object.symbols) {
      if (symbol.binding !== 'local' && symbol.kind !== 'undefined')
        this.define({ module, symbol });
    }
    object.fragments.forEach(({ droppable }, index) => droppable || this.keep(module, index));
    for (const symbol of bareDeclarations(object)) this.use({ module, symbol });
  }

  want(global: GlobalName): void {
    this.reach(global);
    if (!global.meaning && !this.options.provided.has(global.name)) this.wanted.add(global.name);
  }

  /** Follows the references of each fragment that has come alive. */
  followReferences(): void {
    for (let next; (next = this.unvisited.pop());) {
      const [module, fragment] = next;
      const { relocations } = module.object.fragments[fragment];
      for (const { kind, index, offset } of relocations) {
        if (kind === 'fragment') this.keep(module, index);
        if (kind !== 'symbol') continue;
        const symbol = module.object.symbols[index];
        if (symbol.binding === 'local' && isDefinition(symbol))
          this.keepMeaning({ module, symbol });
        else this.use({ module, symbol, fragment, offset });
      }
    }
  }

  /** Searches in order, as V6 does, and then round again until nothing more is found. */
  search(members: Map<number, LibraryMember>): void {
    for (let before = -1; before !== members.size && this.wanted.size > 0;) {
      before = members.size;
      for (const [rank, member] of members) {
        const takenFor = member.exports.find((name) => this.wanted.has(name));
        if (takenFor === undefined) continue;
        members.delete(rank);
        this.add({ name: member.name, object: member.load() }, rank, takenFor);
        this.followReferences();
      }
    }
  }

  private define(mention: Mention): void {
    const { module, symbol } = mention;
    const global = this.global(symbol.name);
    const rival = global.meaning;
    if (!rival || displaces(mention, rival)) {
      global.meaning = mention;
      this.wanted.delete(global.name);
      if (global.reached) this.keepMeaning(mention);
    } else if (canClash(mention) && canClash(rival)) {
      const message = `${symbol.name} is defined twice: here and in ${rival.module.name}`;
      this.errors.push({ severity: 'error', message, file: module.name });
    }
  }

  private use(use: Use): void {
    const global = this.global(use.symbol.name);
    if (use.symbol.binding === 'weak') return this.reach(global);
    this.want(global);
    if (!global.meaning && !global.uses.some(({ module }) => module === use.module)) {
      global.uses.push(use);
    }
  }

  reach(global: GlobalName): void {
    global.reached = true;
    if (global.meaning) this.keepMeaning(global.meaning);
  }

  private keepMeaning({ module, symbol }: Mention): void {
    if (symbol.kind === 'relative') this.keep(module, symbol.fragment);
  }

  private keep(module: Module, fragment: number): void {
    if (module.live[fragment]) return;
    module.live[fragment] = true;
    this.unvisited.push([module, fragment]);
  }
}

export function resolveNames(inputs: readonly LinkInput[], options: ResolveOptions): Resolution {
  const resolver = new Resolver(options);
  const members = new Map<number, LibraryMember>();
  let rank = 0;
  for (const input of inputs) {
    if (isObject(input)) resolver.add(input, rank++);
    else for (const member of input.members) members.set(rank++, member);
  }
  for (const name of options.roots) resolver.want(resolver.global(name));
  for (const name of options.weakRoots ?? []) resolver.reach(resolver.global(name));
  resolver.followReferences();
  resolver.search(members);
  const { modules, globals, errors } = resolver;
  return { modules: modules.sort((a, b) => a.rank - b.rank), globals, errors };
}
