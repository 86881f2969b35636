import { Emitter, type Events } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type {
  BytePort,
  LinkStatistics,
  OperatorConsole,
  SatelliteState,
  SimulatorConsole,
} from '../../../shared/satellite';
import type { CpProcess, Loan, RawTerminal } from '../../cp/process';
import type { Processor, Target } from '../../cp/target';
import type { LinkTarget, Progress } from '../../cp/targets/pdp11/link-target';
import { PhysicalMemory } from '../../cp/targets/pdp11/physical-memory';
import { REPORT_CODES } from '../../link/protocol';
import type { RemoteRack } from '../../sim/rack/remote-rack';
import type { SimulatedSatellite } from '../../sim/satellite';
import { simulatedWords, type SatelliteSpec } from './spec';

/** A quiet line is tried this often, which is how a pulled cable is noticed. */
const HEARTBEAT_MS = 1500;
/** So is one that the satellite alone has used for so many beats, lest a server think us gone. */
const MOST_IDLE_BEATS = 6;
/** A child's parent waits, so its satellite is given up after this much silence. */
const LENT_LIMIT_MS = 10_000;

/** The run that a satellite is given to. */
export interface Occupant {
  readonly process: CpProcess;
  kill(): Promise<void>;
}

export interface MemoryMap {
  /** The first address above the program's memory, where the packages' RAM begins. */
  programTop: number;
  romAddress: number;
  bytes: number;
}

/** The connection to one satellite: its memory, terminal and console, and the state that it is in. */
export class Session {
  readonly stateChanged = new Emitter<SatelliteState>();
  /** A simulated processor has halted by itself, not by the operator's hand, with this pc. */
  readonly programHalted = new Emitter<number>();
  readonly progress: Events<Progress>;
  readonly processor: Processor;
  /** All of memory, with what only memory management reaches. */
  readonly physicalMemory: PhysicalMemory;
  /** `Infinity` on a simulated line at full speed. */
  readonly bytesPerSecond: number;
  /** Only a simulated satellite has one. */
  readonly console?: OperatorConsole;
  /** For a program that the link cannot reach. */
  readonly inspection?: Pick<SimulatorConsole, 'sight' | 'dump'>;
  /** Those that the lab file gives a simulated satellite, if any. */
  readonly devices?: RemoteRack;
  /**
   * What a terminal emulator attaches to: a simulated satellite's console port, or else a
   * stand-in on the CP that is wired straight to `terminal`.
   */
  readonly screen: BytePort;
  /** The CP's end of the satellite's terminal, for a shell or a program. It works in any state. */
  readonly terminal: RawTerminal;
  state: SatelliteState = 'terminal';

  private readonly flags = { halted: false, loading: false, paused: false, operatorRuns: false };
  private readonly heartbeat?: NodeJS.Timeout;
  private occupant?: Occupant;
  private isHaltedByOperator = false;
  private atLastBeat = { bytesFromSp: 0, bytesToSp: 0 };
  private idleBeats = 0;
  private earlierCalls = 0;
  private isLent = false;

  constructor(
    readonly spec: SatelliteSpec,
    readonly target: LinkTarget,
    private readonly simulated?: SimulatedSatellite,
    /** An outside satellite has halted with this pc, and its console ODT is restarting it. */
    readonly haltedInOdt: Events<number> = new Emitter(),
  ) {
    const { station, rom } = target;
    this.progress = target.progress;
    this.processor = target.processor;
    const words = simulated ? simulatedWords(spec) : spec.memoryWords;
    this.physicalMemory = new PhysicalMemory(station, {
      unmappedBytes: rom.memoryBytes,
      bytes: words && 2 * words,
      hasMemoryManagement: this.processor.hasMemoryManagement,
      hasDataSpace: this.processor.model === '11/45',
    });
    this.bytesPerSecond = station.bytesPerSecond;
    this.console = simulated && this.watched(simulated.console);
    this.inspection = simulated?.console;
    this.devices = simulated?.devices;
    [this.screen, this.terminal] = this.wireTerminal();

    target.loading.on((loading) => this.update({ loading }));
    target.released.on(() => this.update({ paused: false }));
    station.downChanged.on(() => this.update({}));
    station.reports.on(({ code }) => {
      if (code === REPORT_CODES.started) this.update({ operatorRuns: false });
    });
    // Beats in real time would keep runs in virtual time from repeating.
    if (!spec.virtualTime) this.heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
  }

  get memory(): MemoryMap {
    const { rom, memoryTop } = this.target;
    const programTop = this.occupant || this.isLent ? memoryTop : rom.memoryTop;
    return { programTop, romAddress: rom.address, bytes: rom.memoryBytes };
  }

  /** The program that is loading, running or paused. */
  get process(): CpProcess | undefined {
    return this.occupant?.process;
  }

  /** Before a program is loaded. Gives remarks, or throws a `UserError` while another is there. */
  makeReady(): string[] {
    if (this.occupant || this.isLent)
      throw new UserError('a program is already on this satellite. Stop it first.');
    const remarks = this.devices?.begin() ?? [];
    if (this.flags.halted || this.flags.operatorRuns) void this.restartByConsole();
    return remarks;
  }

  /** The satellite is the occupant's until its program has ended. */
  occupy(occupant: Occupant): void {
    const { process } = (this.occupant = occupant);
    process.paused.on(() => this.update({ paused: true }));
    const vacate = (): void => {
      this.occupant = undefined;
      this.devices?.end();
      this.earlierCalls += process.systemCalls;
      this.update({ paused: false });
      if (this.target.station.hasProgram) void this.restartByConsole();
    };
    process.ended.then(vacate, vacate);
    this.update({});
  }

  /** Lends the satellite to another program's `fork`, if it is idle and fits. */
  lend(name: string, fits: (satellite: Target) => boolean): Loan | undefined {
    const { target } = this;
    if (this.state !== 'terminal' || !fits(target) || !this.beginDevices()) return undefined;
    const setLent = (isLent: boolean): void => {
      this.isLent = isLent;
      if (!isLent) this.devices?.end();
      target.station.setTimeLimit(isLent ? LENT_LIMIT_MS : Infinity);
      this.update({});
    };
    setLent(true);
    return { name, target, giveBack: () => setLent(false) };
  }

  /** Ends whatever the satellite is doing, and leaves it in terminal mode. */
  async stop(): Promise<void> {
    this.recall('it was stopped.');
    if (this.occupant) await this.occupant.kill();
    else if (this.flags.halted || this.flags.operatorRuns) await this.restartByConsole();
  }

  /** Halts a simulated satellite and starts its communication package, as an operator would. */
  async restartByConsole(): Promise<void> {
    this.isHaltedByOperator = true;
    await this.simulated?.console.halt();
    await this.console?.start(this.memory.romAddress);
  }

  /** Over the link, in any state but `halted` and `line down`. */
  readMemory(address: number, count: number): Promise<Uint8Array> {
    this.checkRange(address, count);
    return this.target.station.read(address, count);
  }

  writeMemory(address: number, bytes: Uint8Array): Promise<void> {
    this.checkRange(address, bytes.length);
    if (address + bytes.length > this.memory.programTop) {
      throw new UserError(
        'that memory belongs to the communication package, and cannot be changed.',
      );
    }
    return this.target.write(address, bytes);
  }

  /** The PCs that the clock has sampled since the last call: the latest 32 at most. */
  takeSamples(): Promise<number[]> {
    return this.target.takeSamples();
  }

  async statistics(): Promise<LinkStatistics> {
    const { bytesToSp, bytesFromSp, retries } = this.target.station.counts;
    const { loadBytes } = this.target;
    const syscalls = this.earlierCalls + (this.process?.systemCalls ?? 0);
    const counters = await this.simulated?.counters();
    return { bytesToSp, bytesFromSp, loadBytes, retries, syscalls, ...counters };
  }

  async close(): Promise<void> {
    clearInterval(this.heartbeat);
    this.recall('it was switched off.');
    await this.occupant?.kill();
    await this.target.station.close();
  }

  /** A satellite whose devices lack their files is no use to a `fork`, which tries another. */
  private beginDevices(): boolean {
    try {
      this.devices?.begin();
      return true;
    } catch {
      return false;
    }
  }

  /** Ends the child that the satellite is lent to. */
  private recall(why: string): void {
    if (this.isLent) this.target.lost.emit(new UserError(why));
  }

  private checkRange(address: number, count: number): void {
    if (address >= 0 && count >= 0 && address + count <= this.memory.bytes) return;
    throw new UserError(`this satellite's memory ends at ${this.memory.bytes.toString(8)}.`);
  }

  /** Where the console is the link, or out of our sight, the terminal lives on the CP. */
  private wireTerminal(): [BytePort, RawTerminal] {
    const { station } = this.target;
    const port = this.simulated?.terminal;
    if (port) return [port, { keys: station.keys, write: (text) => station.print(text) }];

    const shown = new Emitter<Uint8Array>();
    const keys = new Emitter<Uint8Array>();
    const hasLocalTerminal = this.target.rom.keyStatus !== 0;
    if (hasLocalTerminal) station.keys.on((bytes) => keys.emit(bytes));
    const write = async (text: Uint8Array): Promise<void> => {
      shown.emit(text);
      if (hasLocalTerminal) await station.print(text);
    };
    return [
      { received: shown, write: (bytes) => keys.emit(bytes) },
      { keys, write },
    ];
  }

  /** The same console, with the session following what the operator does. */
  private watched(panel: OperatorConsole): OperatorConsole {
    panel.halted.on((pc) => {
      this.update({ halted: true });
      if (!this.isHaltedByOperator) this.programHalted.emit(pc);
    });
    return {
      halted: panel.halted,
      halt: () => {
        this.isHaltedByOperator = true;
        return panel.halt().then(() => this.update({ halted: true }));
      },
      step: () => panel.step(),
      examine: (...args) => panel.examine(...args),
      deposit: (...args) => panel.deposit(...args),
      setSwitches: (word) => panel.setSwitches(word),
      lamps: () => panel.lamps(),
      continue: () => {
        this.isHaltedByOperator = false;
        this.update({ halted: false });
        return panel.continue();
      },
      start: (address) => {
        const operatorRuns = !this.process && address !== this.memory.romAddress;
        this.isHaltedByOperator = false;
        this.update({ halted: false, operatorRuns });
        return panel.start(address);
      },
    };
  }

  private async stopHaltedChild(): Promise<void> {
    this.recall('it has halted.');
    // The satellite may be switched off meanwhile.
    await this.restartByConsole().catch(() => {});
  }

  private beat(): void {
    const { station } = this.target;
    const { bytesFromSp, bytesToSp } = station.counts;
    this.idleBeats = bytesToSp === this.atLastBeat.bytesToSp ? this.idleBeats + 1 : 0;
    const isQuiet =
      bytesFromSp === this.atLastBeat.bytesFromSp || this.idleBeats >= MOST_IDLE_BEATS;
    this.atLastBeat = { bytesFromSp, bytesToSp };
    if (isQuiet && !station.busy && !this.flags.halted && !this.flags.operatorRuns)
      void this.target.poll();
  }

  private update(changes: Partial<Session['flags']>): void {
    const state = this.stateFrom(Object.assign(this.flags, changes));
    if (state === this.state) return;
    this.state = state;
    if (state === 'halted' && this.isLent) void this.stopHaltedChild();
    this.stateChanged.emit(state);
  }

  private stateFrom(flags: Session['flags']): SatelliteState {
    if (flags.halted) return 'halted';
    if (flags.operatorRuns) return 'running';
    if (this.target.station.isDown) return 'line down';
    if (!this.process && !this.isLent) return 'terminal';
    if (flags.loading) return 'loading';
    return flags.paused ? 'paused' : 'running';
  }
}
