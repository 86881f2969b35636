import type { Breakpoint } from '../../../shared/api/debug';
import { messageOf, UserError } from '../../../shared/errors';
import { addressesOf, checkCodeAddress } from '../program/locations';
import type { Symbols } from '../program/symbols';
import type { Value } from '../values/value';
import { MOST_WATCHED_WORDS } from './helpers';

const MOST_BREAKPOINTS = 1000;

export interface Watched {
  value: Value;
  address: number;
  /** The watched bytes, as last read. */
  bytes: Uint8Array;
  /** For a local variable: the frame that it lives and dies with. */
  frame?: { base: number; start: number };
}

export interface Entry extends Breakpoint {
  addresses: number[];
  /** So many more hits pass without a stop. */
  ignores: number;
  watched?: Watched;
}

export type Request = Pick<Entry, 'location'> &
  Partial<
    Pick<Entry, 'condition' | 'isTemporary' | 'address' | 'watched' | 'logMessage' | 'printf'>
  >;

function wordsUnder({ address, bytes }: Watched): number[] {
  const count = ((address + bytes.length + 1) >> 1) - (address >> 1);
  return Array.from({ length: count }, (_, index) => (address & ~1) + 2 * index);
}

/** The user's breakpoints and watchpoints. They outlast each run of the program. */
export class Breakpoints {
  all: Entry[] = [];
  private lastId = 0;

  constructor(private symbols: Symbols) {}

  get addresses(): number[] {
    return this.enabled.flatMap(({ addresses }) => addresses);
  }

  get enabled(): Entry[] {
    return this.all.filter(({ isEnabled }) => isEnabled);
  }

  get watchedWords(): number[] {
    return [
      ...new Set(this.enabled.flatMap(({ watched }) => (watched ? wordsUnder(watched) : []))),
    ];
  }

  /** With `mayBeNowhere`, an unresolved breakpoint is kept with its `problem`, for editors. */
  add(request: Request, mayBeNowhere = false): Entry {
    if (this.all.length >= MOST_BREAKPOINTS) {
      throw new UserError(`There can be at most ${MOST_BREAKPOINTS} breakpoints.`);
    }
    const kind = request.watched ? 'watchpoint' : 'breakpoint';
    const unused = { isEnabled: true, isTemporary: false, hits: 0, ignores: 0, addresses: [] };
    const entry: Entry = { id: this.lastId + 1, kind, ...unused, ...request };
    if (entry.watched) this.checkRoom(entry.watched);
    else this.resolve(entry);
    if (entry.problem && !mayBeNowhere) throw new UserError(entry.problem);
    this.lastId++;
    this.all.push(entry);
    return entry;
  }

  numbered(id: number): Entry {
    const entry = this.all.find((each) => each.id === id);
    if (!entry) throw new UserError(`There is no breakpoint ${id}.`);
    return entry;
  }

  remove(test: (entry: Entry) => boolean): void {
    this.all = this.all.filter((entry) => !test(entry));
  }

  /** After `exec` or a new start: resolves each breakpoint again, and drops stale ones. */
  moveTo(symbols: Symbols): void {
    const isSame = symbols.executable.buildId === this.symbols.executable.buildId;
    this.symbols = symbols;
    this.remove(({ watched, location }) =>
      watched ? !isSame || !!watched.frame : !isSame && location.startsWith('*'),
    );
    for (const entry of this.all) if (!entry.watched) this.resolve(entry);
  }

  private checkRoom(watched: Watched): void {
    const others = this.all.flatMap((entry) => (entry.watched ? wordsUnder(entry.watched) : []));
    if (new Set([...others, ...wordsUnder(watched)]).size <= MOST_WATCHED_WORDS) return;
    throw new UserError(
      `At most ${MOST_WATCHED_WORDS} words can be watched at once. Watch a member or an element, or delete a watchpoint.`,
    );
  }

  private resolve(entry: Entry): void {
    const { symbols } = this;
    const { location, address } = entry;
    try {
      entry.addresses = location.startsWith('*')
        ? [checkCodeAddress(symbols, address!)]
        : addressesOf(symbols, location);
      entry.problem = undefined;
    } catch (error) {
      entry.addresses = [];
      entry.problem = messageOf(error);
    }
    entry.address = entry.addresses.at(0);
    const line = entry.address === undefined ? undefined : symbols.lineAt(entry.address);
    entry.source = line && { path: line.path, line: line.line };
  }
}

export function publicPart(entry: Entry): Breakpoint {
  const { id, kind, location, condition, isEnabled, isTemporary, hits, source, address, problem } =
    entry;
  const { logMessage, printf, commands } = entry;
  return {
    ...{ id, kind, location, condition, isEnabled, isTemporary, hits, source, address, problem },
    ...{ logMessage, printf, commands },
  };
}
