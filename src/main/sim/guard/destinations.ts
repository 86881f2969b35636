import type { GuardPlan } from '../../../shared/guard';
import { OPCODES } from '../../pdp11/instructions';
import type { Memory } from '../memory';

/** A call through a null pointer lands on the trap handler's `iot`, which explains it better. */
const NULL_LANDING_END = 4;

const isCall = (word: number): boolean => (word & ~0o777) === OPCODES.jsr;

/** Which addresses a program can mean to jump or return to. */
export class Destinations {
  private readonly labels: Set<number>;

  constructor(
    private readonly memory: Memory,
    private readonly plan: GuardPlan,
  ) {
    this.labels = new Set(plan.labels);
  }

  /** For an address in the system's code. A stripped program does not say where its entries are. */
  mayEnter(target: number, isJump: boolean): boolean {
    const { entries, hooks } = this.plan;
    return target < NULL_LANDING_END || entries.includes(target) || (isJump && !hooks);
  }

  /** A compiled function is called only at its start. */
  mayCall(target: number): boolean {
    return this.labels.has(target) || !this.isCompiled(target);
  }

  /** Assembly may use `rts` as a jump, or enter a function with a return address of its own making. */
  mayReturn(from: number, to: number): boolean {
    if (this.followsCall(to) || !this.isCompiled(from)) return true;
    const { handlerEnd, textEnd, entries } = this.plan;
    const isAssembly = to % 2 === 0 && to >= handlerEnd && to < textEnd && !this.isCompiled(to);
    const isNamed = entries.includes(to) || this.labels.has(to);
    return isAssembly || isNamed || to === from + 2;
  }

  /** A `jsr` has one word or two. */
  private followsCall(address: number): boolean {
    const { words } = this.memory;
    const index = address >> 1;
    return address % 2 === 0 && (isCall(words[index - 2]) || isCall(words[index - 1]));
  }

  private isCompiled(address: number): boolean {
    return this.plan.compiled.some(([start, end]) => address >= start && address < end);
  }
}
