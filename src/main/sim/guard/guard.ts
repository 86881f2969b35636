/**
 * Stops a program at the instruction that would wreck it, as memory protection would.
 *
 * Stores cost nothing to guard, since each one tests its address's guard byte already. The vectors,
 * the trap handler, the C library and the communication package get a guard bit, and so does a red
 * zone of a few bytes at the end of the heap, which a growing stack must push into. A frame that
 * steps over the zone is caught at its `sub`. Jumps and returns are checked only where they leave
 * translated code.
 *
 * A refused instruction is undone. The guard then tells the central processor, and sends the
 * processor to the trap handler with sp at 0. The handler takes that for a wild stack and moves to
 * a stack of its own, so the program's memory stays just as it was, for the core file.
 */
import type { GuardPlan, Violation } from '../../../shared/guard';
import { OPCODES } from '../../pdp11/instructions';
import { VECTORS_END } from '../../pdp11/vectors';
import {
  EMERGENCY_STACK,
  PC,
  PRIORITY,
  RELATIVE,
  signedByte,
  type Size,
  SP,
  TRAP,
  WORD,
} from '../cpu/architecture';
import { UNMAPPED_SPACE } from '../cpu/mmu';
import type { ProcessorGuard } from '../cpu/observers';
import type { Processor } from '../cpu/processor';
import { GUARD, type Memory } from '../memory';
import { Destinations } from './destinations';
import { NOT_VECTORS, VectorStores } from './vector-stores';

/** The most that sp moves down between two stores: a push of a double. */
const RED_ZONE_BYTES = 8;
const HANDLER_STACK_BYTES = 0o100;
const JSR_PC = OPCODES.jsr | (PC << 6);
const INDEXED = 0o60;

type State = Pick<Violation, 'general' | 'ps'>;

export class Guard implements ProcessorGuard {
  private readonly memory: Memory;
  private readonly vectorStores: VectorStores;
  private readonly destinations: Destinations;
  /** Where the red zones begin. A task's is 0 while no task with a stack of its own is running. */
  private heapZone = 0;
  private taskZone = 0;
  /** The program as it last trapped, or was interrupted. */
  private readonly atTrap = new Int32Array(8);
  private statusAtTrap = 0;
  /** The count and the address of the instruction then, which tell the trap's own pushes. */
  private trappedAfter = -1;
  private trappedAt = -1;
  private violation?: Violation;

  constructor(
    private readonly cpu: Processor,
    private readonly plan: GuardPlan,
    private readonly report: (violation: Violation) => void,
  ) {
    const memory = (this.memory = cpu.bus.memory);
    this.vectorStores = new VectorStores(memory, plan);
    this.destinations = new Destinations(memory, plan);
    memory.setGuard(GUARD.system, NOT_VECTORS.start, NOT_VECTORS.end, true);
    memory.setGuard(GUARD.system, VECTORS_END, plan.handlerEnd, true);
    memory.setGuard(GUARD.system, plan.top, plan.end, true);
    for (const [start, end] of plan.library) memory.setGuard(GUARD.system, start, end, true);
    // The emulation packages store for the program, so here the system is not above suspicion.
    memory.setGuard(GUARD.watched, 0, NOT_VECTORS.start, true);
    memory.setGuard(GUARD.watched, NOT_VECTORS.end, VECTORS_END, true);
    this.moveHeapEnd(plan.heapEnd);
  }

  get stackFloor(): number {
    return (this.taskZone || this.heapZone) + RED_ZONE_BYTES;
  }

  remove(): void {
    this.memory.setGuard(GUARD.system | GUARD.watched, 0, this.plan.end, false);
  }

  moveHeapEnd(address: number): void {
    this.moveZones(address + (address % 2), this.taskZone);
  }

  checkStore(address: number, size: Size, value: number): void {
    const { cpu, plan } = this;
    // The communication package stores only what the central processor tells it to.
    if (this.isMapped || cpu.instructionAddress >= plan.top) return;
    if (address === plan.tasks?.current) return this.followTask(value);
    const kind = this.wrongWith(address, size, value);
    if (!kind) return;
    this.violation = { kind, address, ...this.stateBeforeStore() };
    cpu.abort(TRAP.guard);
  }

  followTask(row: number): void {
    const stack = row && this.memory.words[(row + this.plan.tasks!.stackOffset) >> 1];
    const isSound = stack > this.plan.handlerEnd + RED_ZONE_BYTES && stack < this.plan.top;
    this.moveZones(this.heapZone, isSound ? stack - RED_ZONE_BYTES : 0);
  }

  checkStackGrowth(before: number, growth: number): void {
    const { cpu, stackFloor } = this;
    if (before < stackFloor || before - growth >= stackFloor || this.isMapped) return;
    const isTrusted = this.cpu.trusts(cpu.instructionAddress);
    const state = isTrusted ? this.stateAtTrap() : this.stateAt(cpu.instructionAddress, before);
    this.refuse('stack overflow', (before - growth) & 0o177777, state);
  }

  checkJump(instruction: number): void {
    const { cpu, destinations } = this;
    const { registers, instructionAddress: from } = cpu;
    const target = registers[PC];
    if ((instruction & 0o77) === RELATIVE || cpu.trusts(from) || this.isMapped) return;
    const isCall = (instruction & ~0o77) === JSR_PC;
    const isMeant = cpu.trusts(target)
      ? destinations.mayEnter(target, (instruction & ~0o77) === OPCODES.jmp)
      : !isCall || destinations.mayCall(target);
    if (!isMeant)
      this.refuse('wild jump', target, this.stateAt(from, registers[SP] + (isCall ? WORD : 0)));
  }

  checkReturn(from: number): void {
    const { registers } = this.cpu;
    if (this.isMapped || this.destinations.mayReturn(from, registers[PC])) return;
    this.refuse('wild return', registers[PC], this.stateAt(from, registers[SP] - 2));
  }

  divert(): void {
    const { cpu, violation, plan } = this;
    if (violation!.kind === 'stack overflow') this.markTask(violation!.general[SP]);
    cpu.status = PRIORITY;
    cpu.registers[SP] = 0;
    cpu.registers[PC] = plan.rescue;
    cpu.recorder?.noteRefusal();
    this.report(violation!);
  }

  noteTrap(isBetween: boolean): void {
    const { cpu, atTrap } = this;
    const pc = isBetween ? cpu.registers[PC] : cpu.instructionAddress;
    if (this.cpu.trusts(pc)) return;
    atTrap.set(cpu.registers);
    atTrap[PC] = pc;
    this.statusAtTrap = cpu.status;
    this.trappedAfter = cpu.executed;
    this.trappedAt = cpu.instructionAddress;
  }

  private get isMapped(): boolean {
    return this.cpu.dataSpace !== UNMAPPED_SPACE;
  }

  /** The Tasks panel and the debugger read the row, and the scheduler will not run again. */
  private markTask(sp: number): void {
    const { memory, plan } = this;
    if (!this.taskZone || sp > this.heapZone) return;
    const row = memory.words[plan.tasks!.current >> 1];
    for (const [offset, byte] of plan.tasks!.overflowMarks) memory.writeByte(row + offset, byte);
  }

  /** The zones may overlap each other, or the word that names the running task. */
  private moveZones(heapZone: number, taskZone: number): void {
    const { memory, plan } = this;
    if (heapZone !== this.heapZone) this.markZone(this.heapZone, false);
    this.markZone(this.taskZone, false);
    this.markZone((this.heapZone = heapZone), true);
    this.markZone((this.taskZone = taskZone), true);
    if (plan.tasks)
      memory.setGuard(GUARD.watched, plan.tasks.current, plan.tasks.current + WORD, true);
  }

  private markZone(zone: number, isSet: boolean): void {
    if (zone) this.memory.setGuard(GUARD.watched, zone, zone + RED_ZONE_BYTES, isSet);
  }

  private wrongWith(address: number, size: Size, value: number): Violation['kind'] | undefined {
    const { cpu, plan, memory } = this;
    const sp = cpu.registers[SP];
    // After a double error, some models push a trap at 0 and 2.
    if (sp <= EMERGENCY_STACK && address < EMERGENCY_STACK) return undefined;
    const isPush = Math.abs(address - sp) <= RED_ZONE_BYTES;
    const isSystems = (memory.guards[address] & GUARD.system) !== 0;
    if (isSystems && this.cpu.trusts(cpu.instructionAddress)) return undefined;
    // A scheduler's hook runs on the trap handler's own stack, once the program's is lost.
    if (isPush && address >= plan.top && address < plan.top + HANDLER_STACK_BYTES) return undefined;
    if (address >= plan.top) return 'package store';
    if (isPush) return 'stack overflow';
    if (address >= plan.handlerEnd && !isSystems) return undefined;

    const isFromZero = this.isIndexedFromZero();
    if (address < VECTORS_END) {
      if (this.vectorStores.isMeant({ address, size, value, isFromZero })) return undefined;
      return isFromZero || address < NOT_VECTORS.end ? 'null store' : 'vector store';
    }
    if (isFromZero) return 'null store';
    if (address >= plan.handlerEnd) return 'library store';
    const isCode = (word: number): boolean => word >= VECTORS_END && word < plan.textEnd;
    const isHook =
      plan.hooks?.includes(address) ?? [value, memory.words[address >> 1]].every(isCode);
    return isHook && size === WORD ? undefined : 'handler store';
  }

  private isIndexedFromZero(): boolean {
    const { registers, instructionAddress } = this.cpu;
    const field = this.memory.words[instructionAddress >> 1] & 0o77;
    return (field & 0o70) === INDEXED && registers[field & 7] === 0;
  }

  /** A store by the system, or by a trap, is laid at the door of the program that trapped. */
  private stateBeforeStore(): State {
    const { instructionAddress, registerChanges, registers, executed } = this.cpu;
    const isTrapping = this.trappedAfter === executed && this.trappedAt === instructionAddress;
    if (isTrapping || this.cpu.trusts(instructionAddress)) return this.stateAtTrap();
    const general = [...registers];
    for (const change of [registerChanges, registerChanges >> 8]) {
      general[change & 7] = (general[change & 7] - (signedByte(change) >> 3)) & 0o177777;
    }
    return { general: general.with(PC, instructionAddress), ps: this.cpu.status };
  }

  private stateAtTrap(): State {
    return { general: [...this.atTrap], ps: this.statusAtTrap };
  }

  private stateAt(pc: number, sp: number): State {
    const { registers, status } = this.cpu;
    return { general: [...registers.subarray(0, SP), sp & 0o177777, pc], ps: status };
  }

  private refuse(kind: Violation['kind'], address: number, state: State): void {
    this.violation = { kind, address, ...state };
    this.cpu.request(TRAP.guard);
  }
}
