/**
 * Runs one satellite in slices on this thread, and keeps simulated time in step with the world's.
 *
 * A slice runs the machine until it sleeps (it is halted, waiting or polling), has output to
 * deliver, or has had its share of the thread. At period speed, simulated time follows the wall
 * clock, `offset` apart; at full speed it may run ahead, and `offset` follows. A sleeping machine
 * either naps until its next event is due by the wall clock, or jumps straight to it
 * (`wantsToJump`), as it mostly does in virtual time.
 *
 * The link's timeouts are events in simulated time too. One is reported only after the central
 * processor has reacted to all earlier output, so a reply that was in time always cancels it.
 */
import { performance } from 'node:perf_hooks';
import type { Violation } from '../../shared/guard';
import { ByteQueue } from './byte-queue';
import { Cable } from './cable';
import { FrontPanel } from './front-panel';
import { attachLink, attachTerminal, type LineDevice } from './links';
import { Machine } from './machine';
import type { Command, Report } from './messages';
import { Oversight } from './oversight';
import type { SimulatedOptions } from './satellite';
import { MILLISECOND, type TimedEvent } from './timeline';
import { USUAL_TRANSLATION } from './translate/translator';

/** A busy satellite gives up the thread after this much wall time. */
const SLICE = MILLISECOND;
/** In virtual time it does so after this much simulated time, so that runs repeat. */
const VIRTUAL_SLICE = 100 * MILLISECOND;
/** Simulated time between looks at the wall clock. */
const STRETCH = 20 * MILLISECOND;
/** How far a satellite at period speed may run ahead of the wall clock. */
const LEAD = 2 * MILLISECOND;
/** The most time that a satellite makes up after falling behind the wall clock. */
const MOST_LAG = 250 * MILLISECOND;
/** The wall time for which virtual time stands still, awaiting the central processor's answer. */
const PATIENCE = 500 * MILLISECOND;
const LONGEST_NAP = 3_600_000 * MILLISECOND;

const realClock = (): number => performance.now() * MILLISECOND;
/** Stands still while this thread computes, so that a slow host adds nothing to virtual time. */
const idleClock = (): number => performance.nodeTiming.idleTime * MILLISECOND;

/** The central processor's side, as a runner sees it. */
export interface Host {
  report(report: Report): void;
  /**
   * Whether the central processor has yet to react to some report, as when it is on another thread.
   * A host that says so calls `resume` once it has caught up.
   */
  isBehind(): boolean;
}

export class Runner {
  readonly machine: Machine;
  private readonly panel: FrontPanel;
  private readonly oversight: Oversight;
  private readonly cable: Cable;
  private readonly link: LineDevice;
  private readonly terminal?: LineDevice;
  private readonly linkOutput = new ByteQueue();
  private readonly terminalOutput = new ByteQueue();
  private readonly violations: Violation[] = [];
  private readonly timers = new Map<number, TimedEvent>();
  private readonly dueTimers = new Set<number>();
  private readonly isVirtual: boolean;
  private readonly isPeriod: boolean;
  private readonly wallClock: () => number;

  /** Simulated time less wall time, while the one follows the other. */
  private offset: number;
  private haltedAt?: number;
  private isScheduled = false;
  private nap?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    options: SimulatedOptions,
    private readonly host: Host,
  ) {
    const machine = (this.machine = new Machine({ ...options, translation: USUAL_TRANSLATION }));
    this.isVirtual = options.virtualTime ?? false;
    this.isPeriod = options.speed === 'period';
    this.wallClock = this.isVirtual ? idleClock : realClock;
    this.offset = -this.wallClock();
    this.cable = new Cable(options.lineErrors);
    this.panel = new FrontPanel(machine);
    this.oversight = new Oversight(machine, this.cable, options.guard ?? true, (violation) =>
      this.violations.push(violation),
    );
    if (options.link !== 'console') {
      this.terminal = attachTerminal(machine.bus, options, (byte) =>
        this.terminalOutput.push(byte),
      );
    }
    this.link = attachLink(machine, options, (byte) => this.linkOutput.push(byte));
    machine.halted.on((pc) => (this.haltedAt = pc));
    this.alignClocks();
    this.resume();
  }

  obey(command: Command): void {
    const { machine } = this;
    if (machine.isAsleep) machine.timeline.skipTo(this.wallClock() + this.offset);
    switch (command.type) {
      case 'link':
        this.link.receive(this.cable.toSatellite(command.bytes));
        machine.wake();
        break;
      case 'terminal':
        this.terminal?.receive(command.bytes);
        machine.wake();
        break;
      case 'set timer':
        this.setTimer(command.id, command.milliseconds);
        break;
      case 'cancel timer':
        machine.timeline.cancel(this.timers.get(command.id));
        this.timers.delete(command.id);
        this.dueTimers.delete(command.id);
        break;
      case 'plug':
        this.cable.isPlugged = command.plugged;
        break;
      case 'query':
        this.answer(command);
        break;
      case 'close':
        this.isClosed = true;
        clearTimeout(this.nap);
        break;
    }
    this.resume();
  }

  /** Runs a slice once the event loop has had a turn. */
  resume(): void {
    if (this.isScheduled || this.isClosed) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      if (!this.isClosed) this.runSlice();
    });
  }

  private setTimer(id: number, milliseconds: number): void {
    const event = this.machine.timeline.schedule(milliseconds * MILLISECOND, 'line timer', () => {
      this.timers.delete(id);
      this.dueTimers.add(id);
    });
    this.timers.set(id, event);
  }

  private answer({ id, name, parameters }: Extract<Command, { type: 'query' }>): void {
    const owner = name in this.panel ? this.panel : this.oversight;
    const value: unknown = Reflect.apply(Reflect.get(owner, name), owner, parameters);
    if (owner === this.panel && name !== 'lamps') this.machine.wake();
    this.reportOutput();
    this.host.report({ type: 'answer', id, value });
  }

  private runSlice(): void {
    clearTimeout(this.nap);
    this.nap = undefined;
    const isBehind = this.host.isBehind();
    if (isBehind && (this.isVirtual || this.dueTimers.size > 0)) return;

    // A timer fires only now, when whoever set it has seen all earlier output and not cancelled it.
    const [dueTimer] = this.dueTimers;
    if (this.dueTimers.delete(dueTimer)) {
      this.resume();
      return this.host.report({ type: 'timer', id: dueTimer });
    }

    this.run(!isBehind);
    if (this.hasMoreToDo(!isBehind)) this.resume();
    else this.napUntilNeeded();
    this.reportOutput();
  }

  private run(mayJump: boolean): void {
    const { machine, isVirtual, isPeriod } = this;
    const { timeline } = machine;
    const began = this.wallClock();
    const wallTime = began + this.offset;
    let end = Infinity;
    if (isVirtual) end = timeline.now + VIRTUAL_SLICE;
    else if (isPeriod) end = wallTime + LEAD;

    let hasJumped = false;
    for (;;) {
      if (machine.isAsleep) {
        if (this.hasOutput) break;
        const jumps = mayJump && this.wantsToJump;
        if (!jumps && wallTime <= timeline.now && timeline.nextEventTime > timeline.now) break;
        timeline.skipTo(jumps ? Infinity : wallTime);
        hasJumped ||= jumps;
      }
      machine.advance(Math.min(end, timeline.now + STRETCH), () => this.hasOutput);
      if (this.dueTimers.size > 0 || timeline.now >= end || this.outputIsDue) break;
      if (!isVirtual && this.wallClock() - began >= SLICE) break;
    }
    if (!isVirtual || hasJumped || !machine.isAsleep || this.hasOutput) this.alignClocks();
  }

  private get hasOutput(): boolean {
    return this.linkOutput.length + this.terminalOutput.length > 0 || this.haltedAt !== undefined;
  }

  private get outputIsDue(): boolean {
    return this.hasOutput && (this.isPeriod || this.machine.seemsIdle);
  }

  /** Whether a sleeping satellite skips to its next event instead of waiting for the wall clock. */
  private get wantsToJump(): boolean {
    const { timeline, cpu } = this.machine;
    if (this.timers.size > 0) return this.isVirtual || !this.isPeriod;
    if (!this.isVirtual) return false;
    return cpu.state === 'waiting'
      ? timeline.nextEventTime < Infinity
      : timeline.isPending('device');
  }

  private hasMoreToDo(mayJump: boolean): boolean {
    const { machine } = this;
    if (this.dueTimers.size > 0) return true;
    if (machine.isAsleep) return mayJump && this.wantsToJump;
    return (
      this.isVirtual || !this.isPeriod || machine.timeline.now < this.wallClock() + this.offset
    );
  }

  private alignClocks(): void {
    const level = this.machine.timeline.now - this.wallClock();
    if (this.isVirtual) this.offset = level - PATIENCE;
    else if (!this.isPeriod) this.offset = Math.max(this.offset, level);
    this.offset = Math.min(this.offset, level + MOST_LAG);
  }

  private napUntilNeeded(): void {
    const { timeline, isAsleep } = this.machine;
    const wakeTime = isAsleep ? timeline.nextEventTime : timeline.now;
    if (wakeTime === Infinity) return;
    const length = Math.min(wakeTime - this.offset - this.wallClock(), LONGEST_NAP);
    this.nap = setTimeout(() => this.resume(), Math.max(1, Math.ceil(length / MILLISECOND)));
  }

  private reportOutput(): void {
    const { host, haltedAt } = this;
    this.haltedAt = undefined;
    for (const violation of this.violations.splice(0))
      host.report({ type: 'violation', violation });
    if (this.terminalOutput.length > 0) {
      host.report({ type: 'terminal', bytes: this.terminalOutput.takeAll() });
    }
    if (this.linkOutput.length > 0) {
      const bytes = this.cable.fromSatellite(this.linkOutput.takeAll());
      if (bytes.length > 0) host.report({ type: 'link', bytes });
    }
    if (haltedAt !== undefined) host.report({ type: 'halted', pc: haltedAt });
  }
}
