import type { Mnemonic } from '../../pdp11/instructions';
import { HIGH_BYTE, LOW_BYTE, WHOLE_WORD } from '../bus';
import {
  ABSOLUTE,
  IMMEDIATE,
  PC,
  RELATIVE,
  type Size,
  SP,
  stepOf,
  WORD,
} from '../cpu/architecture';
import { SPACE_SHIFT, UNMAPPED_SPACE } from '../cpu/mmu';
import type { Processor } from '../cpu/processor';
import {
  BLOCK_SHIFT,
  BLOCKS_PER_SPACE,
  CHANGING_GUARDS,
  GUARD,
  LAYOUT,
  VIRTUAL_SIZE,
} from '../memory';
import {
  BUDGET,
  callDevice,
  handoverAt,
  REGISTERS,
  SCRATCH,
  TEMPORARIES,
  WAY_OUT,
  WIDE_TEMPORARIES,
} from './frame';
import { brIf, type Code, i32, i64, type Value } from './wasm';

export type Operand =
  | { kind: 'register'; register: number }
  | { kind: 'constant'; value: number }
  | { kind: 'memory'; physical: Code | number }
  | { kind: 'device'; physical: number };

export type Access = 'read' | 'write';

/** Translates the instruction with this first word into `site`. */
export type Translation = (site: Site, word: number) => void;
export type Translations = Partial<Record<Mnemonic, Translation>>;

/**
 * The translation of one instruction. Its code makes every check before it changes anything. If one
 * fails it refuses: it leaves the region, and the interpreter executes the whole instruction.
 */
export class Site {
  readonly code: Code[] = [];
  /** The `exitValue` for a refusal, filled in once the site has its position in a block. */
  readonly refusal: Code[] = [];
  /** How many instructions of the block come before it, filled in likewise. */
  readonly position: Code[] = [];
  /** The instruction cannot be translated, so the interpreter always executes it. */
  isRefused = false;
  /** Where it may go after its code: if `condition` holds, or always. */
  target?: Code | number;
  condition?: (previous: Site | undefined) => Code;
  isCall = false;
  isReturn = false;
  /** It reaches a device, which may cut the budget short. */
  usesDevice = false;
  /** It leaves the operands of a comparison of this size in `COMPARED`. */
  compares?: Size;

  private fetched = 1;
  private temporaries = 0;
  private wideTemporaries = 0;
  /** Auto-increments and decrements that wait for `commit`. */
  private readonly steps = REGISTERS.map(() => 0);
  /** Reading a device has effects, so that waits for `commit` too. */
  private readonly deviceReads: Code[] = [];

  /** `floatMode` is the floating point status that the instruction is expected to run under. */
  constructor(
    readonly cpu: Processor,
    readonly address: number,
    readonly words: readonly number[],
    readonly floatMode: number,
  ) {}

  get next(): number {
    return (this.address + 2 * this.words.length) & 0o177777;
  }

  emit(...code: Code[]): void {
    this.code.push(code);
  }

  /** Evaluates a value now, for use later. */
  keep(value: Value): Code {
    const temporary = TEMPORARIES[this.temporaries++];
    this.emit(temporary.set(value));
    return temporary;
  }

  keepWide(value: Value): Code {
    const temporary = WIDE_TEMPORARIES[this.wideTemporaries++];
    this.emit(temporary.set(value));
    return temporary;
  }

  refuse(): void {
    this.isRefused = true;
  }

  refuseIf(condition: Value): void {
    this.emit(brIf(condition, WAY_OUT, this.refusal));
  }

  /** A register as the instruction has stepped it so far. */
  register(register: number): Code | number {
    if (register === PC) return (this.address + 2 * this.fetched) & 0o177777;
    const step = this.steps[register];
    return step ? i32.and(i32.add(REGISTERS[register], step), 0xffff) : REGISTERS[register];
  }

  setRegister(register: number, value: Value): void {
    if (register === PC) this.refuse();
    else this.emit(REGISTERS[register].set(value));
  }

  /** Steps the registers and reads the devices. From here on the instruction cannot refuse. */
  commit(): void {
    this.steps.forEach((step, register) => {
      if (step) this.setRegister(register, this.register(register));
    });
    this.steps.fill(0);
    this.emit(...this.deviceReads.splice(0));
  }

  /** Evaluates a mode and register field, and checks that the operand is in plain memory. */
  locate(field: number, length: number, access: Access): Operand {
    if (field < 0o10) return { kind: 'register', register: field };
    if (field === IMMEDIATE && access === 'read') return { kind: 'constant', value: this.fetch() };
    return { kind: 'memory', physical: this.check(this.addressOf(field, length), length, access) };
  }

  /** Like `locate`, but also allows a device at a fixed address, which is read only at `commit`. */
  locateOnBus(field: number, size: Size, access: Access): Operand {
    if (field !== ABSOLUTE && field !== RELATIVE) return this.locate(field, size, access);
    const address = this.addressOf(field, size) as number;
    const { bus, mmu, dataSpace, taskWord } = this.cpu;
    // The guard must hear of each task switch, and a call costs far less than a refusal.
    if (address === taskWord && access === 'write' && size === WORD && !this.isMapped) {
      this.usesDevice = true;
      return { kind: 'device', physical: address };
    }
    const map = access === 'read' ? mmu.readMap : mmu.writeMap;
    const displacement = map[(address | dataSpace) >> BLOCK_SHIFT];
    const kind = bus.registerAt(address + displacement)?.kind;
    if (!kind || kind === 'processor' || address % size !== 0) {
      return { kind: 'memory', physical: this.check(address, size, access) };
    }
    if (this.isMapped) this.refuseIf(i32.ne(this.displacementAt(address, access), displacement));
    this.usesDevice = true;
    return { kind: 'device', physical: address + displacement };
  }

  load(operand: Operand, size: Size): Code {
    if (operand.kind === 'device') {
      const value = TEMPORARIES[this.temporaries++];
      const part =
        size === WORD ? SCRATCH : i32.and(i32.shr(SCRATCH, 8 * (operand.physical & 1)), 0xff);
      this.deviceReads.push([this.reachDevice(operand.physical, 0, 0), value.set(part)]);
      return value;
    }
    if (operand.kind === 'memory') {
      return this.keep((size === WORD ? i32.load16 : i32.load8)(LAYOUT.memory, operand.physical));
    }
    const value = operand.kind === 'constant' ? operand.value : this.register(operand.register);
    return this.keep(size === WORD ? value : i32.and(value, 0xff));
  }

  read(field: number, size: Size): Code {
    return this.load(this.locate(field, size, 'read'), size);
  }

  /** To be called after `commit`. */
  store(operand: Operand, size: Size, value: Value): void {
    if (operand.kind === 'memory') {
      this.emit((size === WORD ? i32.store16 : i32.store8)(LAYOUT.memory, operand.physical, value));
    } else if (operand.kind === 'device') {
      const { physical } = operand;
      if (physical & 1) this.emit(this.reachDevice(physical, i32.shl(value, 8), HIGH_BYTE));
      else this.emit(this.reachDevice(physical, value, size === WORD ? WHOLE_WORD : LOW_BYTE));
    } else if (operand.kind === 'register') {
      const highByte = i32.and(this.register(operand.register), 0xff00);
      this.setRegister(operand.register, size === WORD ? value : i32.or(highByte, value));
    }
  }

  /** The virtual address of an operand that is not a register. */
  addressOf(field: number, length: number): Code | number {
    const register = field & 7;
    if (field === ABSOLUTE) return this.fetch();
    if (register === PC && field < 0o60) {
      this.refuse();
      return 0;
    }
    switch (field >> 3) {
      case 1:
        return this.keep(this.register(register));
      case 2:
        return this.increment(register, stepOf(register, length));
      case 3:
        return this.pointerAt(this.increment(register, WORD));
      case 4:
        return this.decrement(register, stepOf(register, length));
      case 5:
        return this.pointerAt(this.decrement(register, WORD));
      case 6:
        return this.index(register);
      default:
        return this.pointerAt(this.index(register));
    }
  }

  private get isMapped(): boolean {
    return this.cpu.dataSpace !== UNMAPPED_SPACE;
  }

  /** Leaves what was read in `SCRATCH`. */
  private reachDevice(physical: number, value: Value, lanes: number): Code {
    return [
      SCRATCH.set(callDevice(physical, value, lanes, i32.sub(BUDGET, this.position))),
      BUDGET.set(i32.add(i32.load(handoverAt('budget')), this.position)),
    ];
  }

  /** Refuses if a device read is waiting: it must come first, as it might change memory by DMA. */
  private expectNoDeviceReads(): void {
    if (this.deviceReads.length > 0) this.refuse();
  }

  private fetch(): number {
    this.expectNoDeviceReads();
    return this.words[this.fetched++];
  }

  private increment(register: number, amount: number): Code {
    const address = this.keep(this.register(register));
    this.steps[register] += amount;
    return address;
  }

  private decrement(register: number, amount: number): Code {
    this.steps[register] -= amount;
    const address = this.keep(this.register(register));
    if (register === SP) this.refuseIf(i32.ltUnsigned(address, i32.load(handoverAt('stackFloor'))));
    return address;
  }

  private index(register: number): Code | number {
    const offset = this.fetch();
    const base = this.register(register);
    if (typeof base === 'number') return (base + offset) & 0o177777;
    return this.keep(i32.and(i32.add(base, offset), 0xffff));
  }

  private pointerAt(address: Code | number): Code {
    return this.keep(i32.load16(LAYOUT.memory, this.check(address, WORD, 'read')));
  }

  /** Gives the physical address, having refused unless all of the operand is in plain memory. */
  private check(address: Code | number, length: number, access: Access): Code | number {
    this.expectNoDeviceReads();
    const { isMapped } = this;
    const unheeded = this.cpu.trusts(this.address) ? GUARD.system : 0;
    const guard = (guardFor(length, access) & ~unheeded) | (isMapped ? 0 : GUARD.underIoPage);
    const physical = isMapped ? this.relocate(address, length, access) : address;

    // The guards of a fixed address that never change are checked now.
    if (typeof physical === 'number' && length <= WORD) {
      if (this.cpu.bus.memory.guards[physical] & guard & ~CHANGING_GUARDS) this.refuse();
      if (access === 'read') return physical;
    }
    if (length <= WORD) this.refuseIf(i32.and(i32.load8(LAYOUT.guards, physical), guard));
    else {
      const eachWord = BigInt.asUintN(8 * length, BigInt(guard) * 0x0001_0001_0001_0001n);
      this.refuseIf(i64.ne(i64.and(i64.load(LAYOUT.guards, physical), eachWord), 0n));
    }
    return physical;
  }

  private displacementAt(address: Value, access: Access): Code {
    const space = this.cpu.dataSpace >> SPACE_SHIFT;
    const map =
      (access === 'read' ? LAYOUT.readMap : LAYOUT.writeMap) + 4 * space * BLOCKS_PER_SPACE;
    return i32.load(map, i32.shl(i32.shr(address, BLOCK_SHIFT), 2));
  }

  private relocate(address: Code | number, length: number, access: Access): Code {
    const displacementAt = (at: Value): Code => this.displacementAt(at, access);
    if (length > WORD) {
      const last = i32.add(address, length - 1);
      const isSplit = i32.ne(displacementAt(address), displacementAt(last));
      this.refuseIf(i32.or(isSplit, i32.geUnsigned(last, VIRTUAL_SIZE)));
    }
    return this.keep(i32.add(address, displacementAt(address)));
  }
}

function guardFor(length: number, access: Access): number {
  if (access === 'read') return length < WORD ? GUARD.readByte : GUARD.readWord;
  return CHANGING_GUARDS | (length < WORD ? GUARD.writeByte : GUARD.writeWord);
}
