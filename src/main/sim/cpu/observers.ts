/** What the simulator may attach to a processor. No real one has either. */
import type { Size } from './architecture';

/** Each `check` may ask for `TRAP.guard`, after which the processor calls `divert`. */
export interface ProcessorGuard {
  /** An `add` or `sub` that takes sp below this must be checked. */
  readonly stackFloor: number;
  /** Before a store to memory that has `GUARD.system` or `GUARD.watched`. */
  checkStore(physical: number, size: Size, value: number): void;
  /** In place of that, when translated code stores to the processor's `taskWord`. */
  followTask(row: number): void;
  /** These three come after their instruction. */
  checkStackGrowth(before: number, growth: number): void;
  checkJump(instruction: number): void;
  checkReturn(from: number): void;
  divert(): void;
  /** Before the pushes of a trap. `isBetween` if the last instruction is done, and not its cause. */
  noteTrap(isBetween: boolean): void;
}

/** Is told of all that a processor does not decide for itself. */
export interface InputRecorder {
  /** The processor is in the middle of an access, to which a device may react. */
  isAccessing: boolean;
  noteRead(physical: number, word: number): void;
  noteInterrupt(vector: number): void;
  /** An instruction is about to be interpreted; or it has been translated, and may run unseen. */
  noteInterpreted(address: number): void;
  noteTranslated(address: number): void;
  /** The console has changed the processor's state. */
  noteIntervention(): void;
  /** The guard has undone the last step, and changed the processor's state instead. */
  noteRefusal(): void;
  /** Between instructions, every few thousand. */
  noteStretch(): void;
}
