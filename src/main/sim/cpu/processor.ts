import { type Bus, HIGH_BYTE, LOW_BYTE, NO_ANSWER, WHOLE_WORD } from '../bus';
import { BLOCK_SHIFT, CHANGING_GUARDS, GUARD, LAYOUT, VIRTUAL_SIZE } from '../memory';
import type { ModelTraits } from '../model';
import type { Timeline } from '../timeline';
import {
  ABORT,
  BYTE,
  EMERGENCY_STACK,
  FLAGS,
  KERNEL,
  PC,
  PREVIOUS_MODE,
  RED_ZONE_TOP,
  REGISTER_SET,
  type Size,
  SP,
  stepOf,
  TRACE,
  TRAP,
  TRAP_VECTORS,
  WORD,
  YELLOW_ZONE_TOP,
} from './architecture';
import { type Handler, handlersFor, ROW_OF_WORD } from './dispatch';
import { FloatingPointUnit } from './fp11';
import { MemoryManagement, UNMAPPED_SPACE } from './mmu';
import type { InputRecorder, ProcessorGuard } from './observers';
import { NOMINAL_TIME, type Timing } from './timing';

/** Traps in a row, with no instruction between them, after which the processor gives up. */
const MOST_NESTED_TRAPS = 8;
const ABORTING_TRAPS = TRAP.redStack | TRAP.busError | TRAP.memoryManagement;

/** Where an operand is: an address with its space, or the complement of a register's number. */
export type Location = number;

/** The state of a PDP-11 processor, its ways of reaching operands, and its traps. */
export class Processor {
  /** The registers of the current set and mode. */
  readonly registers: Int32Array;
  /** N, Z, V and C. */
  flags = 0;
  state: 'running' | 'waiting' | 'halted' = 'halted';
  /** Something must be looked at before the next instruction: a trap, an interrupt, the T bit. */
  needsService = false;
  /** Where the current instruction began. */
  instructionAddress = 0;
  /** The auto-increments and decrements of the current instruction, in the form of MMR1. */
  registerChanges = 0;
  stackLimit = 0;
  instructionSpace = UNMAPPED_SPACE;
  dataSpace = UNMAPPED_SPACE;
  /** While set, gathers the earlier value of each word of memory that is written. */
  journal: Map<number, number> | undefined = undefined;
  guard: ProcessorGuard | undefined = undefined;
  /** Code outside this span is the system's. It outlasts a guard, as translations depend on it. */
  trustedBelow = 0;
  trustedFrom = VIRTUAL_SIZE;
  /** Where a guarded scheduler names the running task, or -1. Translations depend on this too. */
  taskWord = -1;
  recorder: InputRecorder | undefined = undefined;
  /** How many instructions it has executed. */
  executed = 0;
  /** The registers of the other set. */
  readonly otherRegisterSet = new Int32Array(SP);

  readonly timeline: Timeline;
  readonly mmu: MemoryManagement;
  readonly fpu: FloatingPointUnit;

  /** The status word without the flags. */
  private control = 0;
  private pendingTraps = 0;
  private readonly stackPointers = new Int32Array(4);
  private readonly handlers: readonly Handler[];
  private readonly bytes: Uint8Array;
  private readonly words: Uint16Array;
  private readonly guards: Uint8Array;
  private readonly readMap: Int32Array;
  private readonly writeMap: Int32Array;

  /** Without `timing`, every instruction takes the nominal time. */
  constructor(
    readonly traits: ModelTraits,
    readonly bus: Bus,
    readonly timing: Timing | undefined,
  ) {
    const { buffer, bytes, words, guards } = bus.memory;
    this.registers = new Int32Array(buffer, LAYOUT.registers, 8);
    this.bytes = bytes;
    this.words = words;
    this.guards = guards;
    this.timeline = bus.timeline;
    this.mmu = new MemoryManagement(this, bus);
    this.readMap = this.mmu.readMap;
    this.writeMap = this.mmu.writeMap;
    this.fpu = new FloatingPointUnit(this);
    this.handlers = handlersFor(traits);
    bus.onRequest = () => (this.needsService ||= this.mayInterrupt());
  }

  get mode(): number {
    return this.control >> 14;
  }

  get previousMode(): number {
    return (this.control & PREVIOUS_MODE) >> 12;
  }

  get status(): number {
    return this.control | this.flags;
  }

  set status(value: number) {
    const { registers, otherRegisterSet } = this;
    const control = value & this.traits.statusBits & ~FLAGS;
    if ((control ^ this.control) & REGISTER_SET) {
      const leaving = registers.slice(0, SP);
      registers.set(otherRegisterSet);
      otherRegisterSet.set(leaving);
    }
    this.stackPointers[this.mode] = registers[SP];
    this.control = control;
    this.flags = value & FLAGS;
    registers[SP] = this.stackPointers[this.mode];
    this.selectSpaces();
    if (control & TRACE || this.mayInterrupt()) this.needsService = true;
  }

  /** Whether the code at this address may write what has `GUARD.system`. */
  trusts(address: number): boolean {
    return address < this.trustedBelow || address >= this.trustedFrom;
  }

  stackPointerOf(mode: number): number {
    return mode === this.mode ? this.registers[SP] : this.stackPointers[mode];
  }

  setStackPointerOf(mode: number, value: number): void {
    if (mode === this.mode) this.registers[SP] = value;
    else this.stackPointers[mode] = value;
  }

  selectSpaces(): void {
    this.instructionSpace = this.mmu.spaceOf(this.mode, false);
    this.dataSpace = this.mmu.spaceOf(this.mode, true);
  }

  /** Resets the bus and the processor, and runs from `address`. */
  start(address: number): void {
    this.bus.initialized.emit();
    this.pendingTraps = 0;
    this.status = 0;
    this.registers[PC] = address;
    this.state = 'running';
  }

  suspend(state: 'waiting' | 'halted'): void {
    this.state = state;
    this.needsService = true;
    this.timeline.endStretch();
  }

  /** Adds to the time of the current instruction, for a part that depends on its data. */
  charge(part: Exclude<keyof Timing, 'instructions'>, count: number = 1): void {
    if (this.timing) this.timeline.remaining -= this.timing[part] * count;
  }

  /** Executes one instruction, and takes the traps and interrupts that follow it. */
  step(): void {
    const { timing } = this;
    if (this.control & TRACE) this.request(TRAP.trace);
    this.instructionAddress = this.registers[PC];
    this.recorder?.noteInterpreted(this.instructionAddress);
    this.registerChanges = 0;
    let word = 0;
    try {
      word = this.fetch();
      this.handlers[ROW_OF_WORD[word]](this, word);
    } catch (thrown) {
      if (thrown !== ABORT) throw thrown;
    }
    this.executed++;
    this.timeline.remaining -= timing ? timing.instructions[word] : NOMINAL_TIME;
    if (this.needsService) this.service();
  }

  /** Takes the traps and interrupts that are due. */
  service(): void {
    if (this.state === 'halted') {
      this.pendingTraps = 0;
      return;
    }
    for (let nested = 0; this.pendingTraps || this.mayInterrupt(); nested++) {
      const cause = this.pendingTraps & -this.pendingTraps;
      if (cause === TRAP.guard) {
        this.pendingTraps = 0;
        this.guard!.divert();
        break;
      }
      this.pendingTraps &= ~cause;
      if (cause < TRAP.trace) this.pendingTraps &= ~TRAP.trace;
      if (cause & ABORTING_TRAPS) this.pendingTraps &= ~(ABORTING_TRAPS | TRAP.yellowStack);
      this.state = 'running';
      const taken = this.enterVector(cause ? TRAP_VECTORS[cause] : this.acceptInterrupt(), cause);
      if (!taken || nested > MOST_NESTED_TRAPS) {
        this.pendingTraps = 0;
        return this.suspend('halted');
      }
    }
    this.needsService = (this.control & TRACE) !== 0;
  }

  /** Takes an interrupt that no device has asked for, as a replay must. */
  interrupt(vector: number): void {
    this.registerChanges = 0;
    this.instructionAddress = vector;
    this.enterVector(vector, 0);
    this.service();
  }

  /** The processor's own read of the bus, which gives a word or `NO_ANSWER`. */
  readPhysical(physical: number): number {
    const { bus, recorder } = this;
    if (!recorder) return bus.read(physical);
    recorder.isAccessing = true;
    const word = bus.read(physical);
    recorder.isAccessing = false;
    recorder.noteRead(physical, word);
    return word;
  }

  /** Says whether anything answered. */
  writePhysical(physical: number, value: number, lanes: number): boolean {
    const { bus, recorder } = this;
    if (recorder) recorder.isAccessing = true;
    const answered = bus.store(physical, value, lanes);
    if (recorder) recorder.isAccessing = false;
    return answered;
  }

  request(trap: number): void {
    this.pendingTraps |= trap;
    this.needsService = true;
  }

  abort(trap: number): never {
    this.request(trap);
    throw ABORT;
  }

  fetch(): number {
    const pc = this.registers[PC];
    const word = this.readWord(pc | this.instructionSpace);
    this.registers[PC] = (pc + 2) & 0o177777;
    return word;
  }

  /** Evaluates a mode and register field for an operand of `length` bytes. */
  locate(field: number, length: number): Location {
    if (field < 0o10) return ~field;
    const address = this.addressOf(field, length);
    if (length === BYTE && address & 1) this.charge('oddByte');
    return address;
  }

  load(location: Location, size: Size): number {
    if (size === WORD) return location < 0 ? this.registers[~location] : this.readWord(location);
    return location < 0 ? this.registers[~location] & 0o377 : this.readByte(location);
  }

  /** Loads an operand that will be stored again, which memory management counts as a write. */
  loadToModify(location: Location, size: Size): number {
    if (location >= 0 && location < UNMAPPED_SPACE) {
      this.checkAlignment(location, size);
      this.mmu.relocate(location, true);
    }
    return this.load(location, size);
  }

  store(location: Location, size: Size, value: number): void {
    if (location >= 0) this.write(location, size, value);
    else if (size === WORD) this.registers[~location] = value;
    else this.registers[~location] = (this.registers[~location] & HIGH_BYTE) | value;
  }

  readWord(address: number): number {
    const physical = (address & 0o177777) + this.readMap[address >> BLOCK_SHIFT];
    if (this.guards[physical] & GUARD.readWord) return this.readBus(address, physical, WORD);
    return this.words[physical >> 1];
  }

  push(value: number): void {
    const address = this.stepRegister(SP, -WORD);
    this.write(address | this.dataSpace, WORD, value);
    this.checkStack(address);
  }

  pop(): number {
    const value = this.readWord(this.registers[SP] | this.dataSpace);
    this.stepRegister(SP, WORD);
    return value;
  }

  private addressOf(field: number, length: number): number {
    const register = field & 7;
    const value = this.registers[register];
    const space = register === PC ? this.instructionSpace : this.dataSpace;
    switch (field >> 3) {
      case 1:
        return value | space;
      case 2:
        this.stepRegister(register, register === PC ? WORD : stepOf(register, length));
        return value | space;
      case 3:
        this.stepRegister(register, WORD);
        return this.readWord(value | space) | this.dataSpace;
      case 4:
        return this.decrement(register, stepOf(register, length)) | space;
      case 5:
        return this.readWord(this.decrement(register, WORD) | space) | this.dataSpace;
      case 6:
        return this.index(register);
      default:
        return this.readWord(this.index(register)) | this.dataSpace;
    }
  }

  private index(register: number): number {
    return ((this.fetch() + this.registers[register]) & 0o177777) | this.dataSpace;
  }

  private decrement(register: number, amount: number): number {
    const address = this.stepRegister(register, -amount);
    if (register === SP) this.checkStack(address);
    return address;
  }

  private stepRegister(register: number, amount: number): number {
    const change = ((amount << 3) | register) & 0o377;
    this.registerChanges |= this.registerChanges ? change << 8 : change;
    return (this.registers[register] = (this.registers[register] + amount) & 0o177777);
  }

  private checkStack(address: number): void {
    const { stackLimit } = this;
    if (address >= stackLimit + YELLOW_ZONE_TOP || this.mode !== KERNEL) return;
    if (this.traits.stackLimit === 'programmable' && address < stackLimit + RED_ZONE_TOP) {
      this.registers[SP] = EMERGENCY_STACK;
      this.abort(TRAP.redStack);
    }
    if (this.traits.stackLimit) this.request(TRAP.yellowStack);
  }

  private readByte(address: number): number {
    const physical = (address & 0o177777) + this.readMap[address >> BLOCK_SHIFT];
    if (!(this.guards[physical] & GUARD.readByte)) return this.bytes[physical];
    return (this.readBus(address, physical, BYTE) >> (8 * (address & 1))) & 0o377;
  }

  private readBus(address: number, mapped: number, size: Size): number {
    this.checkAlignment(address, size);
    const word = this.readPhysical(
      address < UNMAPPED_SPACE ? this.mmu.relocate(address, false) : mapped,
    );
    return word === NO_ANSWER ? this.abort(TRAP.busError) : word;
  }

  private write(address: number, size: Size, value: number): void {
    const physical = (address & 0o177777) + this.writeMap[address >> BLOCK_SHIFT];
    const found =
      this.guards[physical] &
      (CHANGING_GUARDS | (size === WORD ? GUARD.writeWord : GUARD.writeByte));
    const isPlain = !found || (found === GUARD.system && this.trusts(this.instructionAddress));
    if (!isPlain || this.journal) this.writeBus(address, size, value);
    else if (size === WORD) this.words[physical >> 1] = value;
    else this.bytes[physical] = value;
  }

  private writeBus(address: number, size: Size, value: number): void {
    this.checkAlignment(address, size);
    const physical = this.mmu.relocate(address, true);
    if (this.guards[physical] & (GUARD.system | GUARD.watched)) {
      this.guard?.checkStore(physical, size, value);
    }
    if (this.journal?.has(physical >> 1) === false) {
      this.journal.set(physical >> 1, this.words[physical >> 1]);
    }
    const answered =
      size === BYTE && address & 1
        ? this.writePhysical(physical, value << 8, HIGH_BYTE)
        : this.writePhysical(physical, value, size === BYTE ? LOW_BYTE : WHOLE_WORD);
    if (!answered) this.abort(TRAP.busError);
  }

  private checkAlignment(address: number, size: Size): void {
    if (size === WORD && address & 1 && this.traits.trapsOddAddresses) this.abort(TRAP.busError);
  }

  private mayInterrupt(): boolean {
    const { priorityBits } = this.traits;
    const priority = this.control & priorityBits;
    return priority !== priorityBits && this.bus.requestLevel > priority >> 5;
  }

  /** Gives the vector, which is what MMR2 shows if the pushes abort. */
  private acceptInterrupt(): number {
    this.charge('interrupt');
    this.registerChanges = 0;
    this.instructionAddress = this.bus.grantInterrupt();
    this.recorder?.noteInterrupt(this.instructionAddress);
    return this.instructionAddress;
  }

  /** Returns false for a double error, after which the processor cannot go on. */
  private enterVector(vector: number, cause: number): boolean {
    const { registers, mmu, status } = this;
    const isStackTrap = cause === TRAP.redStack || cause === TRAP.yellowStack;
    let pushingIn: number | undefined;
    this.guard?.noteTrap(cause === 0 || cause === TRAP.trace);
    try {
      const pc = this.readWord(vector | mmu.spaceOf(KERNEL, true));
      const newStatus = this.readWord((vector + 2) | mmu.spaceOf(KERNEL, true));
      pushingIn = (newStatus & this.traits.statusBits) >> 14;
      const sp = (this.stackPointerOf(pushingIn) - 4) & 0o177777;
      this.write(((sp + 2) & 0o177777) | mmu.spaceOf(pushingIn, true), WORD, status);
      this.write(sp | mmu.spaceOf(pushingIn, true), WORD, registers[PC]);
      this.status = (newStatus & ~PREVIOUS_MODE) | (this.mode << 12);
      registers[SP] = sp;
      registers[PC] = pc;
      if (!isStackTrap) this.checkStack(sp);
    } catch (thrown) {
      if (thrown !== ABORT) throw thrown;
      if (this.pendingTraps & TRAP.guard) return true;
      if (pushingIn === undefined || !this.traits.hasEmergencyStack) return false;
      if (pushingIn === KERNEL) {
        this.setStackPointerOf(KERNEL, EMERGENCY_STACK);
        this.request(TRAP.redStack);
      }
    }
    return true;
  }
}
