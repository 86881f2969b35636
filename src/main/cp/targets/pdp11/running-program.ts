/**
 * Turns the trap handler's reports into traps, and passes each on exactly once. At a trap the
 * handler builds a frame on the stack, describes it in the communication area, reports the area,
 * and waits for the CP to write the frame's status word. Interrupt routines and other tasks may
 * trap meanwhile. A report can be lost, so `poll` reads the area; and it can be repeated, when the
 * handler finds that another trap has used the area. So a trap has a name, made of its frame's
 * address and its serial number. The name moves from `waiting` through `answering` to `answered`,
 * and a report with a name in any of them is ignored. The duplex package loses and repeats
 * nothing, so its traps come to `take`, which only counts them.
 *
 * To stop the program, the CP transfers to the handler's `attention` entry, which traps like a
 * fault. A stop that lands in the handler or the communication package is released, and tried again
 * later. A system call that is answered while a stop is wanted returns straight to that entry.
 */

import type { Violation } from '../../../../shared/guard';
import { REPORT_CODES, type Report } from '../../../link/protocol';
import type { Station } from '../../../link/station';
import { wordsOf } from '../../../pdp11/bytes';
import { CARRY, PC, PRIORITY_7, SP } from '../../../pdp11/registers';
import type { CallResult, Fault, FaultCause, Registers, SystemCall, Trap } from '../../target';
import type { TrapMessage } from './duplex-program';
import type { PackageTable } from './package';
import {
  answerWrites,
  FRAME_BYTES,
  registersIn,
  releaseWrites,
  resumeWrites,
  type Write,
} from './trap-frame';
import {
  AREA_ADDRESS,
  AREA_BYTES,
  CAUSE,
  faultCauseOf,
  SETTING,
  type HandlerLayout,
} from './trap-handler';

const SERIAL_MARGIN = 8;
const FIRST_STOP_RETRY_MS = 20;
const LAST_STOP_RETRY_MS = 2000;

type Block = Pick<Report, 'address' | 'bytes'>;

export interface ProgramListener {
  trap(trap: Trap): void;
  /** A fault that was passed on has been resumed. */
  released(): void;
  fail(error: unknown): void;
}

/** The traps of one loaded program. */
export class RunningProgram {
  trapCount = 0;
  private readonly waiting = new Map<number, Trap>();
  /** Until its answer has arrived, the handler may report a trap again. */
  private readonly answering = new Set<number>();
  /** Answered traps that the communication area may still describe. */
  private readonly answered = new Set<number>();
  /** What the operator's console has seen of the next fault, which the handler cannot know. */
  private foretold?: Violation | { kind: 'halt'; address: number };
  /** Of the latest trap that the ROM has reported. */
  private lastSerial?: number;
  private lastReport: Report | undefined;
  private sentAhead: Block | undefined;
  /** The frames that came with their faults, by address, until another trap's lies there. */
  private readonly frames = new Map<number, Uint8Array>();
  private stopWanted = false;
  private stopRetryMs = FIRST_STOP_RETRY_MS;
  private stopTimer: NodeJS.Timeout | undefined;
  private atEntry = true;
  private over = false;

  constructor(
    private readonly station: Station,
    private readonly rom: PackageTable,
    readonly layout: HandlerLayout,
    private readonly listener: ProgramListener,
  ) {}

  /** The program waits at a fault, and so at priority 7. */
  get isStopped(): boolean {
    return [...this.waiting.values()].some((trap) => trap.cause !== 'system call');
  }

  /** The program waits for the central processor, or for its answer to arrive. */
  get isServed(): boolean {
    return this.waiting.size + this.answering.size > 0;
  }

  noteViolation(violation: Violation): void {
    this.foretold = violation;
  }

  /** The processor has halted with this pc, and is being restarted at the handler's `iot`. */
  noteHalt(pc: number): void {
    this.foretold = { kind: 'halt', address: pc };
  }

  receive(report: Report): void {
    const before = this.lastReport;
    this.lastReport = report;
    if (report.code !== REPORT_CODES.trapped) return;
    const isItsBuffer = before?.code === REPORT_CODES.buffer && before.sequence === report.sequence;
    this.examine(report.bytes, isItsBuffer ? before : undefined);
  }

  /** Looks for a trap whose report was lost. */
  async poll(): Promise<void> {
    const { trapCount } = this;
    const area = await this.station.read(AREA_ADDRESS, AREA_BYTES);
    // A trap that came meanwhile may be newer than what was read.
    if (trapCount === this.trapCount) this.examine(area);
  }

  private examine(area: Uint8Array, buffer?: Report): void {
    this.lastReport = undefined;
    const [causeWord, frame] = wordsOf(area);
    const name = frame * 0x100 + (causeWord >> 8);
    const isKnown = this.waiting.has(name) || this.answering.has(name) || this.answered.has(name);
    if (this.over || frame === 0 || isKnown) return;
    this.lastSerial = causeWord >> 8;
    this.pass(name, causeWord & 0xff, area.subarray(2), buffer);
  }

  take({ cause, area, data }: TrapMessage): void {
    if (this.over) return;
    const [frame, , address] = wordsOf(area);
    const isFault = cause >= CAUSE.fault;
    if (isFault) this.frames.set(frame, data);
    this.pass(this.trapCount, cause, area, isFault ? undefined : { address, bytes: data });
  }

  /** `area` begins with the frame's address. */
  private pass(name: number, cause: number, area: Uint8Array, buffer?: Block): void {
    const [frame, r0, ...args] = wordsOf(area);
    this.answered.clear();
    this.trapCount++;
    this.sentAhead = buffer;
    if (cause < CAUSE.fault) this.frames.delete(frame);
    const trap =
      cause < CAUSE.fault
        ? this.systemCall(name, frame, cause, r0, args)
        : this.asForetold(this.fault(name, frame, faultCauseOf(cause)));
    this.waiting.set(name, trap);
    if (trap.cause === 'attention') this.filterStop(trap, name, frame).catch(this.listener.fail);
    else if (trap.cause === 'wild stack') this.passWild(trap, frame).catch(this.listener.fail);
    else this.listener.trap(trap);
  }

  /** The buffer of the latest `write`, if it came with the trap. It can be taken only once. */
  takeSentAhead(address: number, count: number): Uint8Array | undefined {
    const block = this.sentAhead;
    if (block?.address !== address || block.bytes.length !== count) return undefined;
    this.sentAhead = undefined;
    return block.bytes;
  }

  requestStop(): void {
    this.wantStop();
    this.pressStop();
  }

  abandon(): void {
    this.over = true;
    clearTimeout(this.stopTimer);
  }

  private wantStop(): void {
    this.stopWanted = true;
    this.stopRetryMs = FIRST_STOP_RETRY_MS;
    this.pressStopLater();
  }

  private pressStop(): void {
    if (this.over || !this.stopWanted) return;
    if (!this.isStopped && !this.atEntry) {
      this.station.transfer(this.layout.attention, 'program').catch(this.listener.fail);
    }
    this.stopRetryMs = Math.min(LAST_STOP_RETRY_MS, 2 * this.stopRetryMs);
    this.pressStopLater();
  }

  private pressStopLater(): void {
    clearTimeout(this.stopTimer);
    const roundTripMs = 200_000 / this.station.bytesPerSecond;
    this.stopTimer = setTimeout(() => this.pressStop(), this.stopRetryMs + roundTripMs);
  }

  /** Passes on an `attention` fault, or releases one that is unwanted or in the handler. */
  private async filterStop(trap: Fault, name: number, frame: number): Promise<void> {
    const wanted =
      this.atEntry || (this.stopWanted && !this.inHandler(await this.registersAt(frame)));
    if (!wanted) return this.finish(name, releaseWrites(frame));
    if (!this.atEntry) this.stopWanted = false;
    this.atEntry = false;
    if (!this.over) this.listener.trap(trap);
  }

  private inHandler({ general }: Registers): boolean {
    return general[PC] < this.layout.boot || general[PC] >= this.rom.memoryTop;
  }

  private async registersAt(frame: number): Promise<Registers> {
    return registersIn(this.frames.get(frame) ?? (await this.station.read(frame, FRAME_BYTES)));
  }

  private fault(name: number, frame: number, cause: FaultCause): Fault {
    const enclosing = [...this.waiting.values()].at(-1);
    // The operator can stop a program that waits in a call: it is that call's registers that count.
    const isNested = async (): Promise<boolean> =>
      (cause === 'switch register' || (cause === 'iot' && enclosing !== undefined)) &&
      this.inHandler(await this.registersAt(frame));
    return {
      cause,
      sp: frame + FRAME_BYTES,
      isInHandler: isNested,
      registers: async () => {
        return enclosing && (await isNested()) ? enclosing.registers() : this.registersAt(frame);
      },
      resume: async (registers, push) => {
        this.listener.released();
        if (await isNested()) return this.finish(name, releaseWrites(frame));
        return this.resume(name, frame, registers, push);
      },
    };
  }

  private asForetold(fault: Fault): Fault {
    const { foretold } = this;
    if (!foretold || (fault.cause !== 'wild stack' && fault.cause !== 'iot')) return fault;
    this.foretold = undefined;
    const detail = { kind: foretold.kind, address: foretold.address };
    if (foretold.kind === 'halt' && fault.cause === 'wild stack') return { ...fault, detail };
    const registers = async (): Promise<Registers> => {
      if (foretold.kind !== 'halt') return { general: [...foretold.general], ps: foretold.ps };
      const { general, ps } = await fault.registers();
      return { general: general.with(PC, foretold.address), ps };
    };
    return {
      ...(foretold.kind === 'halt' ? fault : { cause: 'guard', sp: foretold.general[SP] }),
      detail,
      registers,
      resume: async (changed, push) => fault.resume(changed ?? (await registers()), push),
    };
  }

  /** The frame is on the handler's own stack, with the wild sp in place of a pc. */
  private async passWild(trap: Fault, frame: number): Promise<void> {
    const { general } = await this.registersAt(frame);
    const wild = general[PC];
    // A program that waits at a trap runs mostly in the communication package, on that package's
    // stack. A halt and a restart at 2 then look like a wild sp, but are an `iot`.
    const [blocked] = [...this.waiting.values()].slice(-2, -1);
    if (blocked && wild >= this.rom.memoryTop && wild < this.rom.address) {
      const { sp, registers } = blocked;
      return this.listener.trap({ ...trap, cause: 'iot', sp, registers });
    }
    const readable = wild % 2 === 0 && wild + 4 <= this.rom.memoryTop;
    const [pc, ps] = readable ? wordsOf(await this.station.read(wild, 4)) : [0, 0];
    const sp = (wild + 4) & 0xffff;
    const registers = async (): Promise<Registers> => ({
      general: [...general.slice(0, SP), sp, trap.detail?.address ?? pc],
      ps,
    });
    if (!this.over) this.listener.trap({ ...trap, sp, registers });
  }

  private systemCall(
    name: number,
    frame: number,
    cause: number,
    r0: number,
    firstArguments: number[],
  ): SystemCall {
    const indirect = (cause & CAUSE.indirect) !== 0;
    return {
      cause: 'system call',
      number: cause & CAUSE.number,
      indirect,
      r0,
      sp: frame + FRAME_BYTES,
      arguments: async (count) => {
        if (count <= firstArguments.length) return firstArguments.slice(0, count);
        let at = (await this.registersAt(frame)).general[PC];
        if (indirect) at = wordsOf(await this.station.read(at, 2))[0] + 2;
        return wordsOf(await this.station.read(at, 2 * count));
      },
      registers: () => this.registersAt(frame),
      resume: (registers, push) => this.resume(name, frame, registers, push),
      stopWith: (registers) => {
        if (!this.stopWanted) this.wantStop();
        return this.resumeToStop(name, frame, registers);
      },
      answer: (result) =>
        this.stopWanted
          ? this.answerAndStop(name, frame, result)
          : this.finish(name, answerWrites(frame, result, r0)),
    };
  }

  /** Stops the program as a call returns, in case it is never found outside the handler. */
  private async answerAndStop(name: number, frame: number, result: CallResult): Promise<void> {
    const { general, ps } = await this.registersAt(frame);
    general[0] = result.r0 ?? general[0];
    general[1] = result.r1 ?? general[1];
    general[PC] += 2 * result.skipWords;
    return this.resumeToStop(name, frame, { general, ps: (ps & ~CARRY) | Number(result.failed) });
  }

  private resumeToStop(name: number, frame: number, { general, ps }: Registers): Promise<void> {
    const inHandler = { general: general.with(PC, this.layout.attention), ps: PRIORITY_7 };
    return this.resume(name, frame, inHandler, [ps, general[PC]]);
  }

  private async resume(
    name: number,
    frame: number,
    registers?: Registers,
    push: readonly number[] = [],
  ): Promise<void> {
    if (!registers && push.length === 0) return this.finish(name, releaseWrites(frame));
    const wanted = registers ?? (await this.registersAt(frame));
    const known = this.frames.get(frame);
    return this.finish(name, resumeWrites(frame, wanted, push, this.rom.memoryTop, known));
  }

  private async finish(name: number, writes: Write[]): Promise<void> {
    if (this.over || !this.waiting.delete(name)) return;
    this.answering.add(name);
    // After a long wait the serial number may have wrapped to just below this trap's. Move it on,
    // or a new trap with the same frame could get this name and be ignored.
    const serial = name & 0xff;
    const { lastSerial = serial } = this;
    if (serial !== lastSerial && ((serial - lastSerial) & 0xff) < SERIAL_MARGIN) {
      writes.push([this.layout.settings + SETTING.serial, Uint8Array.of(serial)]);
      this.lastSerial = serial;
    }
    await this.station.writeTogether(writes);
    this.answering.delete(name);
    this.answered.add(name);
  }
}
