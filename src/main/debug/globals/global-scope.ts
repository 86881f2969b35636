/** What names mean with no frame: every variable that has a fixed address. */
import { basename } from 'node:path';
import { UserError } from '../../../shared/errors';
import { variablesIn, type DebugVariable } from '../../toolchain/debug-info';
import type { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { Scope, type Declared } from '../values/scope';
import type { Value } from '../values/value';

const OWNER = /^\s*([^\s:]+)::/;

/** A global, or a static of a file or a function. */
export interface Global extends Declared {
  /** Its function, or else its file: what stands before `::`. */
  owner: string;
}

const known = new WeakMap<Symbols, Global[]>();

const hasAddress = ({ place }: DebugVariable): boolean =>
  place?.kind === 'static' && place.address !== null;

/** The user's own, each once. Those of files come before those of functions. */
export function globalsOf(symbols: Symbols): Global[] {
  if (known.has(symbols)) return known.get(symbols)!;
  const all = [
    ...symbols.units.flatMap((unit) =>
      unit.globals.map((variable) => ({ variable, unit, owner: basename(unit.path) })),
    ),
    ...symbols.functions.flatMap(({ scope, unit, name }) =>
      variablesIn(scope)
        .filter(hasAddress)
        .map((variable) => ({ variable, unit, owner: name })),
    ),
  ].filter(({ unit }) => !unit.isLibrary);
  // A variable may be declared in several files, and a function inlined in several others.
  const distinct = new Map<string, Global>();
  for (const global of all) {
    const key = `${global.variable.name} ${JSON.stringify(global.variable.place)}`;
    if (!distinct.has(key)) distinct.set(key, global);
  }
  known.set(symbols, [...distinct.values()]);
  return known.get(symbols)!;
}

/** Takes `voices.c::` or `play::` off the front of an expression. */
export function splitOwner(text: string): { owner?: string; expression: string } {
  return { owner: OWNER.exec(text)?.[1], expression: text.replace(OWNER, '') };
}

export class GlobalScope extends Scope {
  constructor(
    symbols: Symbols,
    memory: Memory,
    /** Its variables hide others of the same name. */
    private readonly owner?: string,
  ) {
    super(symbols, memory);
    if (owner !== undefined && !globalsOf(symbols).some((global) => global.owner === owner)) {
      throw new UserError(`No file or function named "${owner}" has a global or static variable.`);
    }
  }

  override declared(name: string): Declared | undefined {
    const named = globalsOf(this.symbols).filter(({ variable }) => variable.name === name);
    const owned = named.find(({ owner }) => owner === this.owner);
    if (owned || named.length < 2) return owned ?? named.at(0) ?? super.declared(name);
    const choices = named.map(({ owner }) => `${owner}::${name}`).join(' or ');
    throw new UserError(`Several variables are named "${name}". Write ${choices}.`);
  }

  override async lookUp(name: string): Promise<Value> {
    if (name.startsWith('$')) throw new UserError('A running program shows no registers.');
    const { units, functions } = this.symbols;
    const isDropped = units.some(({ dropped }) => dropped.some((it) => it.variable.name === name));
    if (isDropped || this.declared(name)) return super.lookUp(name);
    return super.lookUp(name).catch(() => {
      const home = functions.find(
        ({ scope, unit }) => !unit.isLibrary && variablesIn(scope).some((it) => it.name === name),
      );
      throw new UserError(
        home
          ? `"${name}" is local to ${home.name}, and has no fixed address. Make it static.`
          : `The program has no global or static variable named "${name}".`,
      );
    });
  }
}
