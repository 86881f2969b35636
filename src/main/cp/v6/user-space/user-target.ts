/**
 * Runs an ordinary V6 program in user mode, and presents its address space as a Target. The
 * satellite runs our kernel (kernel.s) as a normal program behind the trap handler. `start` loads
 * the kernel, learns the size of memory from it, and then maps and fills the user's pages.
 *
 * At each trap from user mode, the kernel stores the cause and the registers in a record, and
 * passes that on by a `write` call of its own: the relay. `receive` turns the record into a Trap.
 * A `read` or a short `write` is relayed as itself, and the record read only if that is needed.
 * To resume, the CP writes the registers back into the record, and answers the relay with the
 * address of the kernel routine that returns to user mode. All else is decided on the CP, which
 * sets the page registers over the link (segments.ts, pages.ts). An abort with sp below the stack
 * is not passed on if the stack can grow and the instruction can be backed up (backup.ts).
 */

import { Emitter, type Events, type Unsubscribe } from '../../../../shared/emitter';
import { UserError } from '../../../../shared/errors';
import type { History } from '../../../../shared/history';
import { ADDRESS_SPACE, WORD_MASK, wordBytes, wordsOf } from '../../../pdp11/bytes';
import { PC, SP } from '../../../pdp11/registers';
import type {
  Fault,
  FaultCause,
  GatheredWrites,
  Image,
  Processor,
  ProfileBuffer,
  Registers,
  SystemCall,
  Target,
  Trap,
} from '../../target';
import { afterCall } from '../call';
import { backUpByDecoding, backUpByRecord } from './backup';
import {
  decodeRecord,
  kernelAddress,
  kernelImage,
  RECORD,
  RECORD_DESCRIPTOR,
  type TrapRecord,
} from './kernel';
import { Pages, PAGES_IN_A_SPACE } from './pages';
import { Segments, type Shape } from './segments';

const USER_MODE = 0o170000;
/** The condition codes and the T bit. */
const USERS_OWN_PS = 0o37;
/** MMR2, the address of the aborted instruction, follows. */
const MMR1 = 0o177574;
const MMR3 = 0o172516;
const USER_DATA_SPACE = 0o1;
const RELAY_WORDS = 2;
const WRITE = 4;

export interface UserProgram {
  shape: Shape;
  /** A child's floating point registers. */
  floats?: Uint8Array;
  /** Is told how many page frames the satellite has, and throws if they are too few. */
  checkMemory(frameCount: number): void;
}

/** Memory here is the user's data space; `pages` reaches the text as well. */
export class UserTarget implements Target {
  readonly processor: Processor;
  readonly memoryTop = ADDRESS_SPACE;
  readonly memoryBytes = ADDRESS_SPACE;
  readonly traps: Events<Trap> = { on: (listener) => this.listen(listener) };
  readonly lost = new Emitter<Error>();
  readonly history?: History;
  pages!: Pages;
  segments!: Segments;

  private onTrap?: (trap: Trap) => void;
  private onStarted?: (relay: SystemCall, record: TrapRecord) => void;
  private waiting?: Trap;
  private lowestSp = ADDRESS_SPACE;
  private stopCause: FaultCause = 'attention';

  constructor(
    readonly satellite: Target,
    private readonly program: UserProgram,
  ) {
    this.processor = satellite.processor;
    this.history = satellite.history;
  }

  read(address: number, count: number): Promise<Uint8Array> {
    return this.pages.read(this.segments.dataSpace + address, count);
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    return this.pages.write(this.segments.dataSpace + address, bytes);
  }

  zero(address: number, count: number): Promise<void> {
    return this.pages.zero(this.segments.dataSpace + address, count);
  }

  async start(image: Image, { stopAtEntry = false } = {}): Promise<void> {
    const started = new Promise<[SystemCall, TrapRecord]>((resolve) => {
      this.onStarted = (relay, record) => resolve([relay, record]);
    });
    await this.satellite.start(kernelImage(this.satellite));
    const [relay, { args }] = await started;
    if (this.isAbandoned()) return;
    const frameCount = args[0] >> 7;
    this.program.checkMemory(frameCount);
    await this.load(image, frameCount);

    const general = [0, 0, 0, 0, 0, 0, ADDRESS_SPACE - image.stack.length, image.entry];
    const entry = this.fault('attention', relay, { general, ps: USER_MODE }, 'begin');
    if (stopAtEntry) this.emit(entry);
    else if (!this.isAbandoned()) await entry.resume();
  }

  /** It takes effect at the next tick of the clock that finds the program running. */
  requestStop(): void {
    this.stopGathering();
    if (this.segments) this.send(this.satellite.write(kernelAddress('stopping'), wordBytes([1])));
  }

  topAbove(): number {
    return ADDRESS_SPACE;
  }

  gather(descriptor: number, sink: GatheredWrites): void {
    this.satellite.gather?.(descriptor, sink);
  }

  stopGathering(descriptor?: number): void {
    this.satellite.stopGathering?.(descriptor);
  }

  finish(): Promise<void> {
    this.pages?.close();
    return this.satellite.finish();
  }

  setProfile(buffer: ProfileBuffer | undefined): Promise<void> {
    const { address = 0, bytes = 0, offset = 0, scale = 0 } = buffer ?? {};
    const words = wordBytes([address, bytes, offset, scale >> 1]);
    return this.satellite.write(kernelAddress('sampling'), words);
  }

  ticks(): Promise<{ user: number; system: number }> {
    return this.satellite.ticks();
  }

  switchRegister(): Promise<number | undefined> {
    return this.satellite.switchRegister();
  }

  /** Gives the stack zeroed memory down to an address. False if there is no room. */
  growStack(address: number): boolean {
    const old = this.segments.stackStart;
    if (address >= old) return true;
    if (!this.segments.growStack(address)) return false;
    this.send(this.zero(this.segments.stackStart, old - this.segments.stackStart));
    return true;
  }

  /** The kernel is listened to for just as long as the program is, since `exec` replaces both. */
  private listen(listener: (trap: Trap) => void): Unsubscribe {
    this.onTrap = listener;
    const subscriptions = [
      this.satellite.traps.on((trap) => this.send(this.receive(trap))),
      this.satellite.lost.on((error) => this.lost.emit(error)),
    ];
    return () => {
      this.onTrap = undefined;
      for (const unsubscribe of subscriptions) unsubscribe();
    };
  }

  private isAbandoned(): boolean {
    return this.onTrap === undefined;
  }

  private emit(trap: Trap): void {
    this.waiting = trap;
    this.onTrap?.(trap);
  }

  private send(work: Promise<void>): void {
    work.catch((error: Error) => this.lost.emit(error));
  }

  private async load({ bytes, bssBytes, stack }: Image, frameCount: number): Promise<void> {
    const { satellite } = this;
    const { shape, floats } = this.program;
    const [text, data] = [
      bytes.subarray(0, shape.pureTextBytes),
      bytes.subarray(shape.pureTextBytes),
    ];
    const dataEnd = shape.dataAddress + data.length;
    this.pages = new Pages(satellite, frameCount, (write) => this.send(write));
    this.segments = new Segments(shape, this.pages);
    this.pages.clear(PAGES_IN_A_SPACE * (shape.separate ? 2 : 1));
    this.growStack(ADDRESS_SPACE - stack.length);
    this.segments.setDataEnd(dataEnd + bssBytes);
    this.segments.mapText();
    await Promise.all([
      shape.separate && satellite.write(MMR3, wordBytes([USER_DATA_SPACE])),
      shape.separate && satellite.write(kernelAddress('separate'), wordBytes([1])),
      floats && satellite.write(kernelAddress('floats'), floats),
      this.pages.write(0, text),
      this.pages.zero(text.length, this.segments.textEnd - text.length),
      this.write(shape.dataAddress, data),
      this.zero(dataEnd, this.segments.dataEnd - dataEnd),
      this.write(ADDRESS_SPACE - stack.length, stack),
    ]);
  }

  private async receive(relay: Trap): Promise<void> {
    if (relay.cause === 'switch register') return this.stopForSwitches(relay);
    if (relay.cause !== 'system call') {
      throw new UserError(`the kernel on the satellite has stopped (${relay.cause}). Run again.`);
    }
    if (relay.r0 !== RECORD_DESCRIPTOR) return this.emit(await this.repeatedCall(relay));
    const [address, count] = await relay.arguments(RELAY_WORDS);
    const record = decodeRecord(await this.satellite.read(address, count));
    const { cause, registers } = record;
    if (cause === 'started') return this.onStarted?.(relay, record);
    if (cause === 'system call') return this.emit(this.systemCall(relay, record));
    const restart = cause === 'memory management' && (await this.growForAbort(registers));
    if (this.isAbandoned()) return;
    if (restart) return this.resume(relay, restart, [], 'resume');
    this.emit(
      this.fault(cause === 'attention' ? this.stopCause : cause, relay, registers, 'resume'),
    );
    if (cause === 'attention') this.stopCause = 'attention';
  }

  /**
   * The switch register has stopped the kernel, not the user's program. If the program is waiting
   * at a trap, the stop is shown there; otherwise the program is stopped at the next tick.
   */
  private async stopForSwitches(kernelStop: Trap): Promise<void> {
    const { waiting } = this;
    if (waiting) {
      const { sp, registers } = waiting;
      const resume = (): Promise<void> => kernelStop.resume();
      const isInHandler = async (): Promise<boolean> => true;
      return this.onTrap?.({ cause: 'switch register', sp, registers, resume, isInHandler });
    }
    this.stopCause = 'switch register';
    this.requestStop();
    return kernelStop.resume();
  }

  /** If the stack can grow to cure an abort, gives the registers to try the instruction again with. */
  private async growForAbort({ general, ps }: Registers): Promise<Registers | undefined> {
    if (general[SP] >= this.segments.stackStart) return undefined;
    const [mmr1, pc] = wordsOf(await this.satellite.read(MMR1, 4));
    const isMapped = (address: number): boolean => this.segments.readable(address) > 0;
    const before =
      this.processor.model === '11/45'
        ? backUpByRecord(general, mmr1)
        : backUpByDecoding(general, wordsOf(await this.pages.read(pc, 4)), isMapped);
    const hasGrown = before && !this.isAbandoned() && this.growStack(general[SP]);
    return hasGrown ? { general: before.with(PC, pc), ps } : undefined;
  }

  private fault(
    cause: FaultCause,
    relay: SystemCall,
    registers: Registers,
    routine: 'begin' | 'resume',
  ): Fault {
    return {
      cause,
      sp: registers.general[SP],
      registers: async () => ({ general: [...registers.general], ps: registers.ps }),
      resume: (changed = registers, push = []) => this.resume(relay, changed, push, routine),
    };
  }

  private systemCall(relay: SystemCall, record: TrapRecord): SystemCall {
    const { registers, number, indirect, args } = record;
    this.lowestSp = Math.min(this.lowestSp, registers.general[SP]);
    return {
      ...this.fault('attention', relay, registers, 'resume'),
      cause: 'system call',
      number,
      indirect,
      r0: registers.general[0],
      arguments: async (count) => args.slice(0, count),
      answer: (result) => this.resume(relay, afterCall(registers, result), [], 'resume'),
    };
  }

  /** The kernel makes a call again only while the user's sp is no lower than a record has shown. */
  private async repeatedCall(relay: SystemCall): Promise<SystemCall> {
    const { number, indirect, r0 } = relay;
    const [address, count] = await relay.arguments(RELAY_WORDS);
    const registers = async (): Promise<Registers> =>
      decodeRecord(await this.satellite.read(kernelAddress('record'), RECORD.end)).registers;
    return {
      ...{ cause: 'system call', number, indirect, r0, sp: this.lowestSp, registers },
      written: number === WRITE ? await this.satellite.read(address, count) : undefined,
      arguments: async () => [address, count],
      resume: async (changed, push = []) =>
        this.resume(relay, changed ?? (await registers()), push, 'resume'),
      answer: (result) => {
        this.waiting = undefined;
        return relay.answer(result);
      },
    };
  }

  private async resume(
    relay: SystemCall,
    { general, ps }: Registers,
    push: readonly number[],
    routine: 'begin' | 'resume',
  ): Promise<void> {
    const sp = (general[SP] - 2 * push.length) & WORD_MASK;
    const state = [...general.with(SP, sp), USER_MODE | (ps & USERS_OWN_PS)];
    this.waiting = undefined;
    const skipWords = (relay.indirect ? 1 : RELAY_WORDS) + Number(relay.r0 !== RECORD_DESCRIPTOR);
    await Promise.all([
      push.length > 0 && this.write(sp, wordBytes(push.toReversed())),
      this.satellite.write(kernelAddress('record') + RECORD.general, wordBytes(state)),
      relay.answer({ r0: kernelAddress(routine), failed: false, skipWords }),
    ]);
  }
}
