/** What the debugger itself has done to a program, which a satellite's history holds along with the rest. */
import type { History, Moment } from '../../../shared/history';
import type { Registers } from '../../cp/target';
import { PC, PRIORITY_7, SP } from '../../pdp11/registers';

/** A busy condition or logpoint resumes the program without end. Half are dropped at this many. */
const MOST_ENTRIES = 100_000;

/** The program was let go, with this pc and sp, soon after `at`. */
export interface Resumption {
  at: Moment;
  pc: number;
  sp: number;
  /** Its own, since a step of one instruction runs at 7. */
  priority: number;
}

export interface Span {
  start: Moment;
  end: Moment;
}

interface Patch {
  at: Moment;
  word: number;
  original: number;
}

function pushBounded<Entry>(list: Entry[], entry: Entry): void {
  if (list.push(entry) > MOST_ENTRIES) list.splice(0, MOST_ENTRIES / 2);
}

export class Journal {
  /** The user has been shown the present stop. */
  isShown = false;
  private readonly resumptions: Resumption[] = [];
  /** Those of them that left a stop which the user was shown. */
  private readonly shown: Resumption[] = [];
  /** While the program was stopped, and the debugger's own code ran. */
  private readonly asides: Span[] = [];
  private readonly patches = new Map<number, Patch[]>();
  private latest: Moment = 0;

  constructor(readonly history: History) {}

  async noteResumption({ general, ps }: Registers): Promise<void> {
    const at = await this.now();
    const open = this.asides.at(-1);
    if (open?.end === Infinity) open.end = at;
    const resumption = { at, pc: general[PC], sp: general[SP], priority: ps & PRIORITY_7 };
    pushBounded(this.resumptions, resumption);
    if (this.isShown) pushBounded(this.shown, resumption);
    this.isShown = false;
  }

  async noteAside(): Promise<void> {
    if (this.asides.at(-1)?.end === Infinity) return;
    pushBounded(this.asides, { start: await this.now(), end: Infinity });
  }

  notePatch(address: number, word: number, original: number): void {
    const list = this.patches.get(address) ?? [];
    this.patches.set(address, list);
    const last = list.findLast((patch) => patch.word === word);
    if (last?.original !== original) pushBounded(list, { at: this.latest, word, original });
  }

  /** What the program had at an address, where memory held `word`. */
  unpatched(moment: Moment, address: number, word: number): number {
    const isThis = (patch: Patch): boolean => patch.word === word && patch.at <= moment;
    return this.patches.get(address)?.findLast(isThis)?.original ?? word;
  }

  asideAround(moment: Moment): Span | undefined {
    const span = this.asides.findLast(({ start }) => start <= moment);
    return span && moment < span.end ? span : undefined;
  }

  resumptionBefore(moment: Moment): Resumption | undefined {
    return this.resumptions.findLast(({ at }) => at <= moment);
  }

  /** The last time that the user saw the program leave this place. */
  shownBefore(moment: Moment, pc: number, sp: number): Resumption | undefined {
    return this.shown.findLast((each) => each.pc === pc && each.sp === sp && each.at <= moment);
  }

  private async now(): Promise<Moment> {
    return (this.latest = (await this.history.extent()).last);
  }
}
