import { setTimeout as sleep } from 'node:timers/promises';
import type { GlobalSample } from '../../../shared/api';
import { GlobalSampler } from '../../debug/globals/sampler';
import type { MemorySource } from '../../debug/memory';
import { paceOf } from '../../debug/tasks/pace';
import type { ConnectedSatellite, RunRecord } from '../satellite/connected-satellite';

/** With no tasks, a read through the duplex package takes an LSI-11 4 ms, which is 3% of this. */
const DUPLEX_REST_MS = 130;

/** The globals of one run. All who watch share its pace, so the cost does not grow with them. */
export class GlobalWatch {
  private freeAt = 0;
  private runMs = 0;
  private runningSince?: number;

  constructor(
    private readonly connected: ConnectedSatellite,
    private readonly record: RunRecord,
  ) {
    const stopListening = connected.session.stateChanged.on(() => this.noteState());
    const stop = (): void => {
      stopListening();
      this.noteState();
    };
    record.run.ended.then(stop, stop);
    this.noteState();
  }

  get isRunning(): boolean {
    return this.connected.session.state === 'running' && this.isThere;
  }

  /** A bare program's memory outlasts it. A V6 program's is mapped, and goes with it. */
  get isReadable(): boolean {
    const { session } = this.connected;
    const { run, program, summary } = this.record;
    if (session.state === 'loading' || session.state === 'line down') return false;
    if (summary.ending) return program.executable.hasTrapHandler && !session.process;
    return run.process.tracee !== undefined;
  }

  /** For one watcher, who calls it for each sample. */
  sampler(stopped: AbortSignal): (expressions: string[]) => Promise<GlobalSample> {
    const { run, program, summary } = this.record;
    let sampler: GlobalSampler | undefined;
    return async (expressions) => {
      // After `exec`, names are those of the new program.
      const executable = run.process.tracee?.executable ?? program.executable;
      if (sampler?.symbols.executable.buildId !== executable.buildId) {
        const source = this.source(executable.hasTrapHandler, stopped);
        sampler = new GlobalSampler(program.debugSymbols.of(executable), source);
      }
      const readings = await sampler.sample(expressions);
      return { run: summary.run, seconds: this.elapsedMs / 1000, readings };
    };
  }

  private get isThere(): boolean {
    return this.connected.session.process === this.record.run.process;
  }

  private get elapsedMs(): number {
    const now = performance.now();
    return this.runMs + (now - (this.runningSince ?? now));
  }

  private noteState(): void {
    this.runMs = this.elapsedMs;
    this.runningSince = this.isRunning ? performance.now() : undefined;
  }

  private source(isBare: boolean, stopped: AbortSignal): MemorySource {
    const { memory, session } = this.connected;
    const mapped = isBare ? undefined : this.record.run.process.tracee;
    return {
      readable: (address) => mapped?.readable(address) ?? session.memory.bytes - address,
      read: async (address, count) => {
        await this.awaitTurn(count, stopped);
        return mapped ? mapped.read(address, count) : memory.readProgram(address, count);
      },
      write: () => Promise.reject(new Error('A plot writes nothing.')),
    };
  }

  /** Keeps reads to a share of the processor's time, and then to one of the line's. */
  private async awaitTurn(bytes: number, signal: AbortSignal): Promise<void> {
    const { session, lineShare } = this.connected;
    if (this.isRunning) {
      const { processor, bytesPerSecond, spec, target } = session;
      const pace = paceOf(processor.model, bytesPerSecond, spec.link, target.isDuplex);
      const isCheap = target.isDuplex && !this.record.summary.hasTasks;
      const restMs = Math.min(pace.restMs(bytes), isCheap ? DUPLEX_REST_MS : Infinity);
      const waitMs = Math.max(0, this.freeAt - performance.now());
      this.freeAt = performance.now() + waitMs + restMs;
      await sleep(waitMs, undefined, { signal });
    }
    await lineShare.claim(bytes, signal);
  }
}
