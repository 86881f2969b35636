import type { GuardPlan, Sighting, Violation } from '../../shared/guard';
import type { HistorySearch, Moment, PastState, SearchResult } from '../../shared/history';
import type { Cable } from './cable';
import { PC } from './cpu/architecture';
import { Guard } from './guard/guard';
import { Recorder } from './history/recorder';
import { Replay } from './history/replay';
import type { Machine } from './machine';
import type { SimulatedCounters } from './satellite';
import { SECOND } from './timeline';

/** What only a simulator can add to the operator's console. None of it disturbs the machine. */
export class Oversight {
  private plan?: GuardPlan;
  private guard?: Guard;
  /** When the processor was last seen in the program's own code, in simulated time. */
  private lastInProgram = 0;
  private recorder?: Recorder;
  private replay?: Replay;
  private isUserMode = false;

  constructor(
    private readonly machine: Machine,
    private readonly cable: Cable,
    /** If not, a plan serves only to tell where the program is. */
    private readonly isGuarded: boolean,
    private readonly report: (violation: Violation) => void,
  ) {
    machine.afterStretch = () => this.lookForProgram();
  }

  counters(): SimulatedCounters {
    return { instructions: this.machine.instructions, simulatedSeconds: this.machine.seconds };
  }

  sight(): Sighting {
    const { cpu, timeline } = this.machine;
    this.lookForProgram();
    return {
      general: [...cpu.registers],
      ps: cpu.status,
      secondsAway: (timeline.now - this.lastInProgram) / SECOND,
      isCableSound: this.cable.isPlugged && !this.cable.isNoisy,
    };
  }

  dump(count: number): Uint8Array {
    return this.machine.memory.bytes.slice(0, count);
  }

  arm(plan: GuardPlan | undefined): void {
    const { cpu, translator } = this.machine;
    this.guard?.remove();
    this.lookForProgram();
    this.plan = plan;
    cpu.guard = this.guard = plan && this.isGuarded ? new Guard(cpu, plan, this.report) : undefined;
    if (!plan) return;
    const taskWord = (this.guard && plan.tasks?.current) ?? -1;
    const trustsAlike = plan.handlerEnd === cpu.trustedBelow && plan.top === cpu.trustedFrom;
    if (trustsAlike && taskWord === cpu.taskWord) return;
    [cpu.trustedBelow, cpu.trustedFrom, cpu.taskWord] = [plan.handlerEnd, plan.top, taskWord];
    translator?.cache.dropAll();
  }

  moveHeapEnd(address: number): void {
    this.guard?.moveHeapEnd(address);
  }

  record(isUserMode: boolean): void {
    this.stopRecording();
    this.isUserMode = isUserMode;
    this.machine.translator?.cache.dropAll();
    this.recorder = new Recorder(this.machine.cpu);
  }

  stopRecording(): void {
    this.recorder?.stop();
    this.recorder = this.replay = undefined;
  }

  extent(): { first: Moment; last: Moment } {
    return { first: this.recorder?.first ?? 0, last: this.recorder?.now ?? 0 };
  }

  stateAt(moment: Moment): PastState {
    return this.replaying.stateAt(moment);
  }

  search(search: HistorySearch): SearchResult {
    return this.replaying.search(search);
  }

  readPast(moment: Moment, address: number, count: number): Uint8Array {
    return this.replaying.read(moment, address, count);
  }

  pastAccumulators(moment: Moment): number[][] {
    return this.replaying.accumulators(moment);
  }

  /** The emulation packages lie above the entry, and count as the program that they work for. */
  private lookForProgram(): void {
    const { plan } = this;
    const { registers, timeline } = this.machine.cpu;
    if (!plan || (registers[PC] >= plan.entry && registers[PC] < plan.top))
      this.lastInProgram = timeline.now;
  }

  /** A question that comes after the recording has stopped is answered from the present. */
  private get replaying(): Replay {
    if (this.recorder) return (this.replay ??= new Replay(this.recorder, this.isUserMode));
    const present = new Recorder(this.machine.cpu);
    present.stop();
    return new Replay(present, this.isUserMode);
  }
}
