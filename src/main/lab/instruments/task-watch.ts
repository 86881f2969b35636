import { setTimeout as sleep } from 'node:timers/promises';
import type { TasksView, TaskTimeline } from '../../../shared/api';
import type { Unsubscribe } from '../../../shared/emitter';
import { messageOf } from '../../../shared/errors';
import { layoutOf } from '../../toolchain/ld/task-table';
import { TaskMonitor, type Sight } from '../../debug/tasks/monitor';
import { paceOf } from '../../debug/tasks/pace';
import type { ConnectedSatellite, RunRecord } from '../satellite/connected-satellite';

const IDLE_MS = 200;
/** A rest is taken in pieces, so that it ends soon after the program stops. */
const NAP_MS = 200;
const PAUSED_READ_SECONDS = 0.05;

/** The tasks of one run. All who watch share its reads, so the cost does not grow with them. */
export class TaskWatch {
  private monitor?: TaskMonitor;
  private sweep?: AsyncGenerator<Sight>;
  private pending?: Promise<TasksView>;
  private sight: Sight = { tasks: [] };
  /** The status in which the latest sweep began: a program that stands still is read once. */
  private sweptWhen?: TasksView['status'];
  private hasStateChanged = false;
  /** Another program has been loaded in its place, by `exec`. */
  private isReplaced = false;
  private watchers = 0;

  constructor(
    private readonly connected: ConnectedSatellite,
    private readonly record: RunRecord,
  ) {
    const stopListening = connected.session.stateChanged.on((state) => {
      this.hasStateChanged = true;
      if (state === 'loading' && this.monitor) this.isReplaced = true;
    });
    record.run.ended.then(stopListening, stopListening);
  }

  /** What is known now, without a read. */
  get latest(): TasksView {
    return { ...this.sight, status: this.sight.tasks.length > 0 ? this.status : 'starting' };
  }

  timeline(from?: number, to?: number): TaskTimeline | undefined {
    return this.monitor?.timeline.view(from, to);
  }

  /** Reads a little more, when the program can spare the time. */
  next(): Promise<TasksView> {
    return this.alone(() => this.step());
  }

  /** Counts a watcher until it leaves. After the last, the program makes no more records. */
  join(): Unsubscribe {
    this.watchers++;
    return () => {
      this.watchers--;
      void this.releaseIfUnwatched();
    };
  }

  /** Does the work, unless some is under way already. */
  private alone(work: () => Promise<void>): Promise<TasksView> {
    return (this.pending ??= work()
      .then(() => this.latest)
      .finally(() => (this.pending = undefined)));
  }

  private async releaseIfUnwatched(): Promise<void> {
    while (this.pending && this.watchers === 0) await this.pending;
    const { monitor } = this;
    if (this.watchers > 0 || !monitor || this.status === 'ended') return;
    [this.sweep, this.sweptWhen] = [undefined, undefined];
    // A failure of the link is reported by the run, not here.
    await this.alone(() => monitor.release().catch(() => {}));
  }

  private get status(): TasksView['status'] {
    const { state } = this.connected.session;
    if (this.record.summary.ending) return 'ended';
    if (state === 'loading') return 'starting';
    return state === 'running' ? 'live' : 'paused';
  }

  private async step(): Promise<void> {
    const { status } = this;
    const hasChanged = this.hasStateChanged || status !== this.sweptWhen;
    const isAllRead = status !== 'live' && !hasChanged && !this.sweep;
    if (status === 'starting' || isAllRead) return sleep(IDLE_MS);
    try {
      // A debugger stops and starts a program often; the table is read once it stands still.
      if (hasChanged && status === 'paused' && !(await this.staysPaused())) return;
      if (hasChanged) this.sweep = undefined;
      [this.sweptWhen, this.hasStateChanged] = [status, false];
      const { done, value } = await (this.sweep ??= this.monitored().sweep()).next();
      if (!done) return void (this.sight = value);
    } catch (error) {
      if (!this.hasStateChanged) this.sight = { ...this.sight, problem: messageOf(error) };
      await sleep(IDLE_MS);
    }
    this.sweep = undefined;
  }

  private monitored(): TaskMonitor {
    const { session, memory } = this.connected;
    const { processor, bytesPerSecond, spec, target } = session;
    const { executable } = this.record.program;
    const isRunning = (): boolean => this.status === 'live';
    return (this.monitor ??= new TaskMonitor(
      {
        read: async (address, count) => {
          if (this.status !== 'paused') return memory.readProgram(address, count);
          return this.readBesideDebugger(address, count);
        },
        write: async (address, bytes) => {
          const isThere = !this.isReplaced && session.process === this.record.run.process;
          if (isThere && this.connected.isListening) await session.writeMemory(address, bytes);
        },
        followRing: (ring, listener) => target.followRing(ring, listener),
        pace: () => paceOf(processor.model, bytesPerSecond, spec.link, target.isDuplex),
        isRunning,
        async sleep(milliseconds) {
          for (let left = milliseconds; left > 0 && isRunning(); left -= NAP_MS) {
            await sleep(Math.min(left, NAP_MS));
          }
        },
      },
      executable,
      layoutOf(executable)!,
    ));
  }

  /** In short pieces with gaps, since on a slow line a debugger's reads would queue behind ours. */
  private async readBesideDebugger(address: number, count: number): Promise<Uint8Array> {
    const { memory, lineShare, session } = this.connected;
    const step = Math.min(count, Math.ceil(session.bytesPerSecond * PAUSED_READ_SECONDS));
    const bytes = new Uint8Array(count);
    for (let done = 0; done < count; done += step) {
      const size = Math.min(step, count - done);
      await lineShare.claim(size);
      if (this.hasStateChanged) throw new Error('The program has moved on.');
      bytes.set(await memory.readProgram(address + done, size), done);
    }
    return bytes;
  }

  private async staysPaused(): Promise<boolean> {
    this.hasStateChanged = false;
    await sleep(IDLE_MS);
    return !this.hasStateChanged;
  }
}
