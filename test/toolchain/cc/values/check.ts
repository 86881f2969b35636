/**
 * Holds what the debugger shows of a program built with `-g -O` against the same built with `-g`.
 *
 * Both are run, and their calls and lines are paired (align.ts). The optimised one is then run
 * again and looked at through the debugger's own `Stack` and `Scope`:
 * - at the first instruction of a statement, a value must be the one that the statement starts with;
 * - at any other, it must be one that the variable has during the statement;
 * - the same goes for a fault in an instruction that uses memory, with its registers stepped or not,
 *   and for the caller's frame at each statement of a callee.
 * A statement here is one stay on one line. The test of a `for` is a start too, since the clause
 * before it may have no code.
 */
import { Memory } from '../../../../src/main/debug/memory';
import type { CType } from '../../../../src/main/debug/program/types';
import { Stack, type Frame } from '../../../../src/main/debug/stack/stack';
import { Scope, type Declared } from '../../../../src/main/debug/values/scope';
import { bytesOf, partOf, wordsOfNumber } from '../../../../src/main/debug/values/value';
import type { CompileOptions } from '../../../../src/main/toolchain/cc/compile';
import { align } from './align';
import { Build, type Call, type Event } from './build';
import { recordHistory, valueOf, type Part } from './history';
import { memoryUses } from './operands';
import { samePointer } from './pointers';

export class Tally {
  /** Statements that the unoptimised build ran: paired, in an inlined function, or with no code. */
  statements = { paired: 0, inlined: 0, codeless: 0 };
  /** Locals that are live at the start of a paired statement, counted each time that it runs. */
  locals = { live: 0, printable: 0 };
  /** Those of them that have no fixed place in the frame. */
  moved = { live: 0, printable: 0 };
  /** The same for each local at each line of source. */
  readonly sites = new Map<string, { live: number; printable: number }>();
  /** Values, by where the program stood. */
  compared = { start: 0, within: 0, fault: 0, caller: 0 };
  /** Values that were shown, but had nothing to be compared with. */
  uncompared = { uninitialised: 0, pointers: 0, unpaired: 0 };
  /** Long values in memory, seen between the stores of their words. That happens without -O too. */
  halfStored = 0;
  wrong = 0;
  /** One description for each variable at each line. */
  readonly faults = new Map<string, string>();
}

export interface CheckOptions extends Pick<CompileOptions, 'eis' | 'fpp'> {
  name: string;
  entry?: string;
  /** Each instruction is looked at only the first so many times that it runs. */
  mostLooks: number;
  /** The start of a statement is looked at every time, all the same. */
  everyStatement?: boolean;
  /** Lets a test spoil the optimised build's records. */
  tamper?(build: Build): void;
}

/** What an optimised line's event stands for in the unoptimised run. */
export interface Counterpart {
  call: Call;
  /** Absent for code that two lines share, or that has been moved. */
  event?: Event;
  /** Whose scope to use. */
  pc: number;
  from: number;
  to: number;
}

type Where = keyof Tally['compared'];

const PC = 7;
const isLine = ({ callee }: Event) => !callee;
const callsIn = (call: Call): Call[] => [
  call,
  ...call.events.flatMap(({ callee }) => (callee ? callsIn(callee) : [])),
];
const statementsIn = (call: Call) => call.events.filter(isLine).length - 1;
const rawType = (size: number): CType => ({ kind: 'integer', name: '', size, signed: false });
const show = (value: string) => Buffer.from(value, 'latin1').toString('hex');

/** What an inlined function calls is called by its caller. */
function withInlinedCalls({ events }: Call, seen: Set<Event['token']>): Event[] {
  return events.flatMap((event) =>
    event.callee && !seen.has(event.token)
      ? [event, ...withInlinedCalls(event.callee, seen).filter(({ callee }) => callee)]
      : event,
  );
}

function isHalfStored(shown: string, right: string[]): boolean {
  const words = (value: string) => value.match(/../gs) ?? [];
  const isRight = (word: string, at: number) => right.some((value) => words(value)[at] === word);
  return shown.length > 2 && words(shown).every(isRight);
}

/** With no cache, so that one will do for every stop. */
class DirectMemory extends Memory {
  constructor(private readonly build: Build) {
    const readable = (address: number) => Math.max(0, 0o160000 - address);
    super({ readable } as never, build.symbols);
  }

  override async read(address: number, count: number) {
    return this.build.machine.memory.bytes.slice(address, address + count);
  }
}

class Checker {
  private readonly plain: Build;
  private readonly optimised: Build;
  private readonly memory: Memory;
  private readonly history: ReturnType<typeof recordHistory>;
  /** By the time at which the optimised event starts. */
  private readonly counterparts = new Map<number, Counterpart>();
  private readonly scopes = new Map<Build, Map<string, Declared>[]>();

  constructor(
    source: string,
    private readonly options: CheckOptions,
    private readonly tally: Tally,
  ) {
    const { entry = 'run', eis, fpp } = options;
    this.plain = new Build(source, entry, { eis, fpp });
    this.optimised = new Build(source, entry, { eis, fpp, optimise: true });
    options.tamper?.(this.optimised);
    this.memory = new DirectMemory(this.optimised);
    this.history = recordHistory(this.plain);
    const outermost = this.optimised.trace();
    const tokens = callsIn(outermost).flatMap(({ events }) => events.map(({ token }) => token));
    this.pair(outermost, this.history.outermost, new Set(tokens));
  }

  async check() {
    const { optimised, options } = this;
    const looks = new Int32Array(0o100000);
    for (const { call, time, isOwn } of optimised.run()) {
      const { cpu, memory } = optimised.machine;
      if (!isOwn) continue;
      const isStart = call.line!.time === time;
      const isFresh = looks[cpu.registers[PC] / 2]++ < options.mostLooks;
      if (!isFresh && !(isStart && options.everyStatement)) continue;
      const general = Array.from(cpu.registers).slice(0, 8);
      const stackOf = (general: number[], isFault = false) =>
        new Stack(optimised.symbols, this.memory, { general, ps: 0 }, isFault);
      const stack = stackOf(general);
      await this.look(stack.top, call, isStart ? 'start' : 'within');
      if (!isFresh) continue;
      if (isStart && call.caller) await this.look((await stack.at(1))!, call.caller, 'caller');
      const { uses, registers } = memoryUses(memory.words, general);
      if (uses.length === 0 || registers[6] !== general[6]) continue;
      await this.look(stackOf(general.with(PC, general[PC] + 2), true).top, call, 'fault');
      if (registers.some((value, number) => number < PC && value !== general[number]))
        await this.look(stackOf(registers, true).top, call, 'fault');
    }
  }

  private pair(optimised: Call, call: Call, seen: Set<Event['token']>) {
    const { statements } = this.tally;
    const events = withInlinedCalls(call, seen);
    const matches = align(optimised.events, events, seen);
    const paired = new Set(matches.map((match) => events[match!]));
    for (const event of events.slice(1)) {
      if (!event.callee) statements[paired.has(event) ? 'paired' : 'codeless']++;
      else if (!seen.has(event.token)) statements.inlined += statementsIn(event.callee);
      else if (!paired.has(event))
        for (const inner of callsIn(event.callee)) statements.inlined += statementsIn(inner);
    }
    const lines = optimised.events.flatMap((own, index) => {
      const event: Event | undefined = events[matches[index]!];
      if (own.callee && event) this.pair(own.callee, event.callee!, seen);
      return own.callee ? [] : { own, event, match: matches[index] };
    });
    let before = call.events[0];
    lines.forEach(({ own, event, match }, index) => {
      let next = index + 1;
      while (lines[next] && !lines[next].event) next++;
      // A loop whose other lines have no code stays on one line for all its passes.
      const last = event
        ? events.slice(match, lines[next]?.match).findLast(({ token }) => token === own.token)
        : lines[next]?.event;
      before = event ?? before;
      const to = last?.endTime ?? call.endTime;
      this.counterparts.set(own.time, { call, event, pc: before.pc, from: before.time, to });
    });
  }

  /** The locals and parameters that each name means at an address. */
  private namesAt(build: Build, site: number): Map<string, Declared> {
    if (!this.scopes.has(build)) this.scopes.set(build, []);
    return (this.scopes.get(build)![site] ??= (() => {
      const frame = { cFunction: build.symbols.functionAt(site), site } as Frame;
      const scope = new Scope(build.symbols, this.memory, frame);
      const all = [...scope.locals(), ...scope.arguments()].reverse();
      return new Map(all.map((declared) => [declared.variable.name, declared]));
    })());
  }

  private async look(frame: Frame, call: Call, where: Where) {
    const { optimised, tally } = this;
    const counterpart = this.counterparts.get(call.line!.time);
    const offered = this.namesAt(optimised, frame.site);
    if (!counterpart) return void (tally.uncompared.unpaired += offered.size);
    const { event, from } = counterpart;
    const isStart = where === 'start' && event !== undefined;
    const accumulators = async () =>
      [0, 1, 2, 3].map((number) => wordsOfNumber(optimised.machine.cpu.fpu.accumulator(number), 8));
    const scope = new Scope(optimised.symbols, this.memory, frame, { set() {}, accumulators });
    for (const [name, { variable }] of this.namesAt(this.plain, counterpart.pc)) {
      const histories = this.history.histories.get(counterpart.call)!.get(variable) ?? [];
      const declared = offered.get(name);
      const whole = declared && (await scope.valueOf(declared));
      const site = `${this.options.name}:${call.line!.token} ${name}`;
      let [isLive, isPrintable] = [false, true];
      for (const history of histories) {
        const { part } = history;
        const value = whole && partOf(whole, rawType(part.size), part.offset);
        const isShown = value !== undefined && !('gone' in value);
        if (isStart && history.isLiveAt(from))
          [isLive, isPrintable] = [true, isPrintable && isShown];
        if (!isShown) continue;
        const shown = valueOf(part, await bytesOf(value, this.memory));
        const right = history.valuesDuring(from, isStart ? from : counterpart.to);
        if (isStart && event.testTime !== undefined)
          right?.push(...history.valuesDuring(event.testTime, event.testTime)!);
        const kind = where === 'start' && !isStart ? 'within' : where;
        if (this.isRight(part, shown, right, call, kind)) continue;
        if (!isStart && declared!.variable.place && isHalfStored(shown, right!)) {
          tally.halfStored++;
          continue;
        }
        tally.wrong++;
        const complaint = `at ${frame.site.toString(8)} (${kind}) is ${show(shown)}, not ${right!.slice(0, 4).map(show)}`;
        if (!tally.faults.has(site)) tally.faults.set(site, `${site}+${part.offset} ${complaint}`);
      }
      if (isLive && event !== counterpart.call.events[0])
        this.count(site, isPrintable, !declared?.variable.place);
    }
  }

  private isRight(
    part: Part,
    shown: string,
    right: string[] | undefined,
    call: Call,
    where: Where,
  ) {
    const { compared, uncompared } = this.tally;
    const counterpartOf = (own: Call) => this.counterparts.get(own.line!.time)?.call;
    const verdicts = part.isPointer
      ? right?.map((value) =>
          samePointer(value, shown, this.plain, this.optimised, call, counterpartOf),
        )
      : right && [right.includes(shown)];
    if (!verdicts) uncompared.uninitialised++;
    else if (!verdicts.includes(true) && verdicts.includes(undefined)) uncompared.pointers++;
    else {
      compared[where]++;
      return verdicts.includes(true);
    }
    return true;
  }

  private count(site: string, isPrintable: boolean, hasMoved: boolean) {
    const { locals, moved, sites } = this.tally;
    if (!sites.has(site)) sites.set(site, { live: 0, printable: 0 });
    for (const counts of [locals, sites.get(site)!, ...(hasMoved ? [moved] : [])]) {
      counts.live++;
      counts.printable += Number(isPrintable);
    }
  }
}

/** Adds one program's results to the tally. */
export async function checkValues(source: string, options: CheckOptions, tally = new Tally()) {
  await new Checker(source, options, tally).check();
  return tally;
}
