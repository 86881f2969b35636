import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobProcess, ProgramSummary, SatelliteSummary } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { EXIT_SPS_FAILED, messageOf, UserError } from '../../../shared/errors';
import type { CpProcess } from '../../cp/process';
import { hasTaskTable } from '../../toolchain/ld/task-table';
import { DebugSession } from '../instruments/debug-session';
import { FrontPanel } from '../instruments/front-panel';
import { LineShare } from '../instruments/line-share';
import { LinkMonitor } from '../instruments/link-monitor';
import { LoadedProgram } from '../instruments/loaded-program';
import { MemoryView } from '../instruments/memory-view';
import { ProcessLog } from '../instruments/process-log';
import { INTERVAL_SECONDS, Profiler } from '../instruments/profiler';
import type { Scrollback } from '../instruments/scrollback';
import { SatelliteTerminal } from '../instruments/terminal';
import type { Lab } from '../lab';
import { Run, type RunRequest } from '../run/run';
import type { Session } from './session';

const PAUSE_CAUSES: Record<string, string> = {
  'switch register': 'all sixteen switches are up',
  attention: 'Pause was pressed',
};

const NO_ANSWER = 'No answer: the line is down, or the program has halted or masked interrupts.';
const UNREACHABLE = 'No answer: the program keeps the link from interrupting it.';

let lastNumber = 0;

/** A run with what the instruments have learnt of it. It stays after its end, until the next. */
export interface RunRecord {
  readonly run: Run;
  readonly program: LoadedProgram;
  readonly profiler: Profiler;
  readonly summary: ProgramSummary;
}

/** A connected satellite with its instruments. */
export class ConnectedSatellite {
  readonly terminal: SatelliteTerminal;
  readonly frontPanel?: FrontPanel;
  readonly memory: MemoryView;
  readonly link: LinkMonitor;
  readonly lineShare: LineShare;
  readonly debugSession = new DebugSession();
  /** What each run has to tell the user, and last how it ended. */
  readonly remarks = new Emitter<string>();
  latest?: RunRecord;
  processes: JobProcess[] = [];
  readonly processLog = new ProcessLog();
  /** A slow line is sampled only while someone watches the profile. */
  profileWatchers = 0;
  private readonly connection = ++lastNumber;
  private isBuilding = false;

  constructor(
    private readonly lab: Lab,
    readonly name: string,
    readonly session: Session,
    scrollback: Scrollback,
    trusted: boolean,
  ) {
    const { address } = lab.host;
    this.terminal = new SatelliteTerminal(session, scrollback, {
      folder: lab.folder,
      commandFolder: join(lab.scratch, 'bin'),
      environment: address ? { SPS_LAB: address, SPS_SATELLITE: name } : {},
      trusted,
    });
    this.frontPanel = session.console && new FrontPanel(session.console, session.stateChanged);
    this.lineShare = new LineShare(session.bytesPerSecond);
    this.memory = new MemoryView(this);
    this.link = new LinkMonitor(session);
    session.stateChanged.on(() => lab.changed.emit());
  }

  /** False while the processor is halted or runs the operator's own code. */
  get isListening(): boolean {
    const { state, process } = this.session;
    return state !== 'halted' && (state !== 'running' || process !== undefined);
  }

  summary(): Partial<SatelliteSummary> {
    const { state, processor, physicalMemory, console } = this.session;
    return {
      state,
      connection: this.connection,
      building: this.isBuilding,
      model: processor.model,
      memoryWords: physicalMemory.bytes / 2,
      hasConsole: console !== undefined,
      detail: state !== 'line down' ? undefined : console ? UNREACHABLE : NO_ANSWER,
      program: this.latest && { ...this.latest.summary, hasHalted: this.latest.run.hasHalted },
    };
  }

  /** The program that is there now. */
  process(): CpProcess {
    if (!this.session.process) throw new UserError(`No program is on ${this.name}.`);
    return this.session.process;
  }

  /** Pausing and resuming go through the debugger if there is one, for its breakpoints' sake. */
  pause(): void {
    if (this.debugSession.isFollowing) this.debugSession.required().pause();
    else this.process().pause();
  }

  async resume(): Promise<void> {
    if (this.debugSession.isFollowing) await this.debugSession.required().move('continue');
    else this.process().resume();
  }

  async dumpCore(): Promise<void> {
    const run = this.latest?.run;
    // A program that halted has dumped its core unasked.
    if (run?.hasHalted && !this.session.process) return;
    if (!run || !this.session.process) throw new UserError(`No program is on ${this.name}.`);
    await run.dumpCore();
  }

  /** Marks the satellite as busy while its next program is built. */
  async building<T>(work: () => Promise<T>): Promise<T> {
    this.refuseIfBusy();
    this.isBuilding = true;
    this.lab.changed.emit();
    try {
      return await work();
    } finally {
      this.isBuilding = false;
      this.lab.changed.emit();
    }
  }

  refuseIfBusy(): void {
    if (!this.isBuilding && !this.session.process) return;
    throw new UserError(
      `${this.name} is busy with another program. Stop that, or use another satellite.`,
    );
  }

  /** Starts a run under the instruments, whether the window, a script or a command asked. */
  start(request: RunRequest, name = basename(request.file.path)): RunRecord {
    const pool = { ...request.pool, marked: () => this.lab.pool() };
    const run = new Run(this.session, { ...request, satelliteName: this.name, pool });
    const program = new LoadedProgram(request.file, this.lab.files);
    const hasTasks = hasTaskTable(program.executable);
    const summary = { name, run: ++lastNumber, hasTasks };
    this.debugSession.clear();
    this.latest = { run, program, profiler: new Profiler(program), summary };
    this.follow(this.latest);
    void this.sample(this.latest);
    return this.latest;
  }

  async close(): Promise<void> {
    await this.terminal.close();
    await this.session.close();
  }

  private follow({ run: { process, remarks }, program, summary }: RunRecord): void {
    const note = (news: Partial<ProgramSummary>): void => {
      Object.assign(summary, news);
      this.lab.changed.emit();
      if (news.ending) this.remarks.emit(news.ending.reason);
    };
    remarks.on((text) => this.remarks.emit(text));
    process.traced.on((text) => this.link.record(text));
    process.processes.on((processes) => (this.processes = processes));
    this.processLog.follow(process, () => note({ hasForked: true }));
    process.paused.on(({ cause }) =>
      note({
        pauseCause: this.debugSession.isFollowing ? 'it is in the debugger' : PAUSE_CAUSES[cause],
      }),
    );
    process.ended.then(
      ({ status, reason, coreFile }) => {
        note({ ending: { status, reason } });
        // The crash has been reported already, so a core file that cannot be opened is ignored.
        if (coreFile) this.debugSession.showCore(program, summary.name, coreFile).catch(() => {});
      },
      (error) => note({ ending: { status: EXIT_SPS_FAILED, reason: messageOf(error) } }),
    );
    note({});
  }

  private async sample({ profiler, summary }: RunRecord): Promise<void> {
    const { session, lineShare } = this;
    while (session.processor.hasClock && !summary.ending) {
      await sleep(1000 * INTERVAL_SECONDS, undefined, { ref: false });
      const isWanted = this.profileWatchers > 0 || session.bytesPerSecond === Infinity;
      if (!isWanted || session.state !== 'running' || summary.ending) continue;
      await lineShare.claim(0);
      // A failure of the link is reported by the run, not here.
      const pcs = await session.takeSamples().catch(() => []);
      lineShare.charge(2 * pcs.length);
      profiler.record(pcs);
    }
  }
}
