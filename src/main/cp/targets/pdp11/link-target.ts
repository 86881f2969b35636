import { Emitter, type Unsubscribe } from '../../../../shared/emitter';
import { UserError } from '../../../../shared/errors';
import type { History } from '../../../../shared/history';
import { advice } from '../../../../shared/remedies';
import type { SimulatorConsole } from '../../../../shared/satellite';
import type { DuplexStation } from '../../../link/duplex/station';
import { SatelliteRestarted } from '../../../link/failures';
import { REPORT_CODES } from '../../../link/protocol';
import { wordBytes, wordsOf } from '../../../pdp11/bytes';
import { hasTaskTable } from '../../../toolchain/ld/task-table';
import type { GatheredWrites, Image, Processor, ProfileBuffer, Target, Trap } from '../../target';
import { DuplexPackage, type DuplexOptions } from './duplex-package';
import { DuplexProgram } from './duplex-program';
import { planGuard } from './guard-plan';
import { Loader, type LoadHistory } from './loader';
import { restartPackage, type PackageTable } from './package';
import { RunningProgram } from './running-program';
import { stepBytes } from './steps';
import {
  MAX_AHEAD_BYTES,
  prepareImage,
  SAMPLE_COUNT,
  SETTING,
  SWITCH_REGISTER,
} from './trap-handler';

const CLOCK_STATUS = 0o177546;
const INTERRUPT_ENABLE = 0o100;
/** Fewer zeros than this take less room on the line than the request to clear them. */
const FEW_ZEROS = 24;
/** With the duplex package, a step is shorter than a tick. */
const CLEAR_BYTES = { rom: 4096, duplex: 640 };
const CLEAR_MS_PER_BYTE = 0.02;
const FINISH_LIMIT_MS = 2000;
const NO_INTERRUPT = `the link's transmitter no longer interrupts. Check its board, or ${advice('runWithoutDuplex')}`;

/** How far a load or a dump has come. */
export interface Progress {
  what: 'load' | 'dump';
  doneBytes: number;
  totalBytes: number;
}

/** A PDP-11 with our trap handler in front of its program, reached through the five commands. */
export class LinkTarget implements Target {
  readonly traps = new Emitter<Trap>();
  readonly lost = new Emitter<Error>();
  readonly progress = new Emitter<Progress>();
  /** Loading has begun, or ended. */
  readonly loading = new Emitter<boolean>();
  /** The program goes on after a fault. */
  readonly released = new Emitter();
  memoryTop: number;
  readonly memoryBytes: number;
  readonly history?: History;
  loadBytes = 0;

  private program: RunningProgram | undefined;
  private fitted?: DuplexPackage;
  /** Of the latest program, until its last output has been taken. */
  private duplex?: DuplexProgram;
  /** Counts starts and finishes, so that a load or dump can see that it is no longer wanted. */
  private generation = 0;
  private sampledTicks = 0;
  private isUnfinished = false;

  constructor(
    readonly station: DuplexStation,
    readonly rom: PackageTable,
    readonly processor: Processor,
    private readonly loads: LoadHistory,
    /** What a simulated satellite's console offers. Nothing here depends on it. */
    private readonly simulator?: Pick<SimulatorConsole, 'guard' | 'history'>,
  ) {
    this.memoryTop = rom.memoryTop;
    this.memoryBytes = rom.memoryBytes;
    this.history = simulator?.history;
    simulator?.guard.stopped.on((violation) => this.program?.noteViolation(violation));
    station.reports.on((report) => {
      if (report.code === REPORT_CODES.started) this.restarted();
      else this.program?.receive(report);
    });
    station.restarted.on(() => this.restarted());
    station.disturbed.on(() => void this.poll());
  }

  /** Changes with each trap; `undefined` while one is being served, or there is no program. */
  get trapCount(): number | undefined {
    const { program, duplex } = this;
    if (!program || program.isServed || duplex?.isWriting) return undefined;
    return program.trapCount + (duplex?.outputCount ?? 0);
  }

  /** The duplex package serves the program, so that a read does not hold it. */
  get isDuplex(): boolean {
    return this.station.duplex !== undefined;
  }

  async fitDuplex(options: DuplexOptions): Promise<void> {
    this.fitted = await DuplexPackage.fit(this.station, this.rom, this.processor, options);
  }

  /**
   * Has the duplex package send, each byte once and in order, what the program puts in a ring.
   * `ring` is the address of four pointers: put, taken, start and end. `undefined` with no package.
   */
  followRing(
    ring: number,
    listener: (bytes: Uint8Array) => void,
  ): Promise<Unsubscribe | undefined> {
    return this.station.followRing(ring, listener);
  }

  topAbove(least: number): number {
    const lowered = this.fitted?.table.memoryTop ?? 0;
    return lowered > 0 && lowered >= least ? lowered : this.rom.memoryTop;
  }

  gather(descriptor: number, sink: GatheredWrites): void {
    this.duplex?.gather(descriptor, sink);
  }

  stopGathering(descriptor?: number): void {
    this.duplex?.stopGathering(descriptor);
  }

  /** The program has halted with this pc, and is about to be restarted for its core file. */
  noteHalt(pc: number): void {
    this.program?.noteHalt(pc);
  }

  noteHeapEnd(address: number): void {
    this.simulator?.guard.moveHeapEnd(address);
  }

  /**
   * Looks for a trap whose report was lost. With no program, it retries a `finish` that failed, or
   * else makes a read, after which Station enters terminal mode again.
   */
  async poll(): Promise<void> {
    const { program } = this;
    try {
      if (program && this.duplex) this.duplex.link.rewind();
      else if (program) await program.poll();
      else if (this.isUnfinished) await this.finish();
      else await this.station.read(0, 2);
    } catch (error) {
      this.fail(program, error);
    }
  }

  async read(address: number, count: number, isForCall = false): Promise<Uint8Array> {
    const ahead = this.program?.takeSentAhead(address, count);
    if (ahead) return ahead;
    const { station } = this;
    if (isForCall || count <= station.bytesPerSecond) {
      return station.read(address, count, this.program?.isStopped);
    }
    const report = this.reporter('dump');
    const bytes = new Uint8Array(count);
    const step = stepBytes(station.bytesPerSecond, station.roundTripMs);
    for (let done = 0; done < count; done += step) {
      report(done, count);
      bytes.set(await station.read(address + done, Math.min(step, count - done), true), done);
    }
    report(count, count);
    return bytes;
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    return this.station.write(address, bytes);
  }

  async zero(address: number, count: number): Promise<void> {
    const layout = this.program?.layout;
    if (!layout || count < FEW_ZEROS) return this.write(address, new Uint8Array(count));
    const steps: Promise<void>[] = [];
    const most = this.duplex ? CLEAR_BYTES.duplex : CLEAR_BYTES.rom;
    for (let done = 0; done < count; done += most) {
      const size = Math.min(most, count - done);
      steps.push(
        this.station.transfer(layout.clear, 'program', {
          writes: [[layout.settings + SETTING.range, wordBytes([address + done, size])]],
          busyMs: size * CLEAR_MS_PER_BYTE,
        }),
      );
    }
    await Promise.all(steps);
  }

  async start(image: Image, { stopAtEntry = false } = {}): Promise<void> {
    const { station, processor } = this;
    const { counts } = station;
    const fitted = image.top < this.rom.memoryTop ? this.fitted : undefined;
    const rom = fitted?.table ?? this.rom;
    // The duplex package finds a write's buffer itself.
    const aheadBytes = fitted ? 0 : Math.min(MAX_AHEAD_BYTES, station.safeBlockBytes) + 1;
    const shortcut = fitted?.addressOf('shortcut');
    const { bytes, layout } = prepareImage(image, rom, processor, { aheadBytes, shortcut });
    this.abandon();
    this.duplex = undefined;
    this.memoryTop = rom.memoryTop;
    const report = this.reporter('load');
    const sentBefore = counts.bytesToSp;
    this.loading.emit(true);
    try {
      if (station.hasProgram) await restartPackage(station, rom.address);
      if (fitted && !(await fitted.load())) throw new UserError(NO_INTERRUPT);
      await new Loader(station, rom, bytes, report).load(this.loads);
      report(1, 1);
    } finally {
      this.loadBytes += counts.bytesToSp - sentBefore;
      this.loading.emit(false);
    }

    let passEntry = !stopAtEntry;
    const program: RunningProgram = new RunningProgram(station, rom, layout, {
      trap: (trap) => {
        if (passEntry) trap.resume().catch((error) => this.fail(program, error));
        else this.traps.emit(trap);
        passEntry = false;
      },
      released: () => this.released.emit(),
      fail: (error) => this.fail(program, error),
    });
    this.program = program;
    this.sampledTicks = 0;
    if (image.executable) this.simulator?.guard.arm(planGuard(image.executable, image, rom));
    const writes: [number, Uint8Array][] = [[rom.memoryTop - image.stack.length, image.stack]];
    if (processor.hasClock) writes.push([CLOCK_STATUS, Uint8Array.of(INTERRUPT_ENABLE)]);
    const busyMs = image.bssBytes * CLEAR_MS_PER_BYTE;
    if (fitted) {
      const link = station.install(
        fitted.entries,
        !!image.executable && hasTaskTable(image.executable),
      );
      const entries = wordBytes([layout.call, layout.trap]);
      writes.push([fitted.addressOf('sys.entry'), entries]);
      link.failed.on((error) => this.fail(program, error));
      this.duplex = new DuplexProgram(station, fitted, link, (message) => program.take(message));
    }
    await station.transfer(layout.boot, 'program', { writes, busyMs });
  }

  requestStop(): void {
    // A program that only writes is seldom outside the handler, but stops as a call returns.
    this.stopGathering();
    this.program?.requestStop();
  }

  async finish(): Promise<void> {
    const { duplex } = this;
    this.abandon();
    this.station.setTimeLimit(FINISH_LIMIT_MS);
    try {
      await restartPackage(this.station, this.rom.address);
      if (duplex !== this.duplex) return;
      this.duplex = undefined;
      await duplex?.salvage();
    } catch (error) {
      this.isUnfinished = true;
      // A simulated satellite is restarted from its console next, so its line is not to blame.
      if (!this.simulator) throw error;
    } finally {
      this.station.setTimeLimit(Infinity);
    }
  }

  async setProfile(buffer: ProfileBuffer | undefined): Promise<void> {
    if (!this.program) return;
    const { address = 0, bytes = 0, offset = 0, scale = 0 } = buffer ?? {};
    const words = wordBytes([address, bytes, offset, scale]);
    await this.station.writeTogether([[this.program.layout.settings + SETTING.profile, words]]);
  }

  async ticks(): Promise<{ user: number; system: number }> {
    if (!this.program) return { user: 0, system: 0 };
    const times = await this.station.read(this.program.layout.settings + SETTING.times, 8);
    const [userLow, userHigh, systemLow, systemHigh] = wordsOf(times);
    return { user: userHigh * 0x10000 + userLow, system: systemHigh * 0x10000 + systemLow };
  }

  /** The PCs that the clock has put in the handler's ring since the last call. */
  async takeSamples(): Promise<number[]> {
    const { program } = this;
    const { user } = await this.ticks();
    const count = Math.min(SAMPLE_COUNT, user - this.sampledTicks);
    if (count <= 0 || program !== this.program) return [];
    this.sampledTicks = user;
    const ring = wordsOf(await this.station.read(this.memoryTop, 2 * SAMPLE_COUNT));
    return Array.from({ length: count }, (_, i) => ring[(user - count + i) % SAMPLE_COUNT]);
  }

  async switchRegister(): Promise<number | undefined> {
    if (!this.processor.hasSwitchRegister) return undefined;
    return wordsOf(await this.station.read(SWITCH_REGISTER, 2))[0];
  }

  private abandon(): void {
    if (this.program) this.simulator?.guard.arm(undefined);
    this.program?.abandon();
    this.program = undefined;
    this.isUnfinished = false;
    this.generation++;
  }

  private reporter(what: Progress['what']): (doneBytes: number, totalBytes: number) => void {
    const { generation } = this;
    return (doneBytes, totalBytes) => {
      if (generation !== this.generation) throw new UserError(`the ${what} was cancelled.`);
      this.progress.emit({ what, doneBytes, totalBytes });
    };
  }

  private restarted(): void {
    this.station.hasProgram = false;
    this.isUnfinished = false;
    this.fail(this.program, new SatelliteRestarted());
  }

  private fail(program: RunningProgram | undefined, error: unknown): void {
    if (!program || program !== this.program) return;
    this.abandon();
    this.lost.emit(error instanceof Error ? error : new UserError(String(error)));
  }
}
