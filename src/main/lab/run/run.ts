/**
 * Step three of a run, and the only place where a program is started. A run gives the satellite to
 * a CP process, does what an operator would if the program halts, and ends it on request.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import type { SatelliteState } from '../../../shared/satellite';
import type { CpProcess, Ending, ProcessOptions } from '../../cp/process';
import { CORE_RESTART } from '../../cp/targets/pdp11/trap-handler';
import { startProcess } from '../../cp/v6/start';
import { octalWord } from '../../pdp11/bytes';
import { SatellitePool, type PoolOptions } from '../satellite/pool';
import type { Session } from '../satellite/session';
import type { ExecutableFile } from './executable';
import { explainerFor } from './explain';
import { NO_ANSWER, WreckWatch } from './wreck-watch';

/** How long a kill may take before the operator's console is used. */
const KILL_MS = 400;
/** So many more such waits while bytes still come, which is longer than one step of a dump. */
const WAITS_FOR_STEP = 6;

export interface RunRequest extends Omit<
  ProcessOptions,
  'target' | 'pool' | 'executable' | 'explain'
> {
  file: ExecutableFile;
  pool?: PoolOptions;
}

export class Run {
  readonly process: CpProcess;
  /** Rejects with a `UserError` if the program cannot be loaded or its link is given up. */
  readonly ended: Promise<Ending>;
  /** What the user should be told, a sentence at a time. Each face shows them in its own way. */
  readonly remarks = new Emitter<string>();
  /** The program has executed a `halt`. */
  hasHalted = false;
  private isLineDown = false;
  private hasToldOfSilence = false;
  private readonly wrecks?: WreckWatch;

  /** Throws a `UserError` while another program is on the satellite. */
  constructor(
    private readonly session: Session,
    { file, ...request }: RunRequest,
  ) {
    const { executable } = file;
    const pool = new SatellitePool(session, request.pool);
    const remarks = session.makeReady();
    // By then the face that started this run is listening.
    queueMicrotask(() => remarks.forEach((remark) => this.remarks.emit(remark)));
    const explain = explainerFor(file.path);
    this.process = startProcess({ ...request, executable, target: session.target, pool, explain });
    this.wrecks = session.inspection && new WreckWatch(session, this.process, file.path);
    this.ended = this.process.ended;
    session.occupy(this);

    const subscriptions = this.follow();
    const release = (): void => {
      for (const unsubscribe of subscriptions) unsubscribe();
      void pool.close();
    };
    this.ended.then(release, release);
  }

  /** A halted or deaf processor hears nothing on the link, so its console is used instead. */
  async dumpCore(): Promise<void> {
    if (this.session.state === 'halted') await this.session.console?.start(CORE_RESTART);
    else if (this.isLineDown && this.wrecks) await this.wrecks.dumpCore();
    else this.process.dumpCore();
  }

  /** Ends the program, through the operator's console if the link cannot reach it. */
  async kill(): Promise<void> {
    if (this.session.process !== this.process) return;
    const ended = this.ended.catch(() => undefined);
    this.hasToldOfSilence = false;
    this.process.kill();
    await this.awaitLink(ended);
    if (this.session.process === this.process) await this.session.restartByConsole();
    await ended;
  }

  /** A restart in mid-frame would have the package print the rest of it on the terminal. */
  private async awaitLink(ended: Promise<unknown>): Promise<void> {
    const { session } = this;
    const { counts } = session.target.station;
    for (let waits = 0; session.process === this.process; waits++) {
      const heard = counts.bytesFromSp;
      await Promise.race([ended, sleep(KILL_MS, undefined, { ref: false })]);
      const isAnswering = counts.bytesFromSp !== heard && waits < WAITS_FOR_STEP;
      if (!isAnswering && session.state !== 'loading') return;
    }
  }

  private follow(): Unsubscribe[] {
    const { session, process, remarks } = this;
    return [
      process.warned.on((warning) => remarks.emit(warning)),
      session.stateChanged.on((state) => this.followLine(state)),
      session.programHalted.on((pc) => this.followHalt(pc)),
      // There the line is the console too, and `ConsoleWatch` does the restarting.
      session.haltedInOdt.on((pc) => this.noteHalt(pc)),
      () => this.wrecks?.close(),
    ];
  }

  /** The first halt leads to a core file. A second means that the handler cannot give one. */
  private followHalt(pc: number): void {
    if (this.hasHalted) return this.wrecks?.giveUp();
    this.noteHalt(pc);
    this.wrecks?.noteHalt();
    this.dumpCore().catch(() => {});
  }

  private noteHalt(pc: number): void {
    this.hasHalted = true;
    this.session.target.noteHalt(pc);
    this.remarks.emit(
      `the satellite halted with pc ${octalWord(pc)}; restarting it at 2 for a core file.`,
    );
  }

  /** A silent line is waited for without limit, since a cable can be plugged in again. */
  private followLine(state: SatelliteState): void {
    const wasDown = this.isLineDown;
    this.isLineDown = state === 'line down';
    if (this.isLineDown) void this.explainSilence();
    else if (wasDown && this.hasToldOfSilence && !this.wrecks?.hasGivenUp)
      this.remarks.emit('the satellite answers again.');
  }

  private async explainSilence(): Promise<void> {
    const why = this.wrecks ? await this.wrecks.explainSilence() : NO_ANSWER;
    this.hasToldOfSilence = why !== undefined;
    if (why) this.remarks.emit(why);
  }
}
