/**
 * Tells a program that sets a vector from one that stores through a null pointer. Both write below
 * 400, and the compiler may turn either into the same instruction, so the value decides: a vector's
 * first word is given the address of code, and its second a status word. Where a value could be
 * either, the store is allowed, unless it is indexed from a register that holds 0.
 */
import { FIRST_VECTOR, VECTORS_END } from '../../pdp11/vectors';
import type { GuardPlan } from '../../../shared/guard';
import { BYTE, PRIORITY, type Size, WORD } from '../cpu/architecture';
import type { Memory } from '../memory';

/** The trap handler keeps its signature and the communication area here. */
export const NOT_VECTORS = { start: 0o40, end: 0o60 } as const;
const DEVICE_PRIORITY = 0o200;
/** The T bit, and the bits of a status word that no model has. */
const NEVER_IN_A_VECTOR = 0o3420;
/** Smaller words are mostly numbers: as instructions they are only `rti`, `jmp`, `br` and the like. */
const FIRST_USUAL_INSTRUCTION = 0o1000;
const SMALL_FIRST_INSTRUCTIONS = [0o2, 0o6, 0o137, 0o167, 0o240];

export interface Store {
  address: number;
  size: Size;
  value: number;
  /** The instruction adds its address to a register that holds 0. */
  isFromZero: boolean;
}

export class VectorStores {
  /** The word that was last allowed. */
  private last = -1;

  constructor(
    private readonly memory: Memory,
    private readonly plan: GuardPlan,
  ) {}

  isMeant(store: Store): boolean {
    const isMeant = this.judge(store);
    if (isMeant) this.last = store.address & ~1;
    return isMeant;
  }

  private judge(store: Store): boolean {
    const { address, size, value, isFromZero } = store;
    const old = size === WORD ? this.memory.words[address >> 1] : this.memory.bytes[address];
    const word = address & ~1;
    const followsOn = this.last === word - 2 || (size === BYTE && this.last === word);
    // A saved copy of all the vectors is being put back.
    if (value === old && (value !== 0 || followsOn) && !isFromZero) return true;
    if (address < FIRST_VECTOR) return false;
    if (address >= NOT_VECTORS.start && address < NOT_VECTORS.end) return followsOn;
    if (address & 2) return followsOn || this.isStatus(store);
    return size === WORD && this.isHandler(store);
  }

  private isStatus({ address, value, isFromZero }: Store): boolean {
    const isPriority = address % 2 === 0 && (value & DEVICE_PRIORITY) !== 0;
    if (isFromZero) return isPriority && (value & ~PRIORITY) === 0;
    return value === 0 || (isPriority && (value & NEVER_IN_A_VECTOR) === 0);
  }

  private isHandler({ address, value, isFromZero }: Store): boolean {
    const { textEnd, top, entries, vitalVectors } = this.plan;
    if (value % 2 !== 0) return false;
    // A vector that is not wanted is cleared, or made to halt at its own second word.
    if (value === address + 2 || (value === 0 && address >= NOT_VECTORS.end))
      return !isFromZero && !vitalVectors.includes(address);
    if (value < VECTORS_END || value >= top) return entries.includes(value);
    if (value < textEnd) return true;
    const first = this.memory.words[value >> 1];
    const isCode = first >= FIRST_USUAL_INSTRUCTION || SMALL_FIRST_INSTRUCTIONS.includes(first);
    return isCode && !isFromZero;
  }
}
