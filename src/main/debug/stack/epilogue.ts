/**
 * Unwinds a frame that has no unwind rows, such as an assembly routine's, by symbolic execution of
 * the rest of the routine. Its epilogue must pop what it pushed and restore what it saved, so the
 * registers at its return are the caller's, whichever path leads there.
 *
 * The search is breadth first, over copies of a SymbolicState. It takes both arms of each branch,
 * and visits each pair of pc and sp once. A system call or `jsr pc` is assumed to return, with only
 * r0 and r1 changed; a `jsr` by another register, or one within the trap handler, is followed in.
 * The first path to make a plausible return wins: an `rts pc` or `jmp (rN)` to just after a call,
 * or an `rti` whose pc comes from the real stack. A path is dropped once its pc is unknown.
 */

import type { Disassembly } from '../../pdp11/disassemble';
import { decode, instructionLength, OPCODES } from '../../pdp11/instructions';
import { PC } from '../../pdp11/registers';
import type { Memory } from '../memory';
import { flowOf, inlineWordsOf, isSystemCall } from './flow';
import { SymbolicState, type SymbolicWord } from './symbolic-state';

const MOST_INSTRUCTIONS = 800;
const JSR_PC = OPCODES.jsr | (PC << 6);
const JUMP_BY_REGISTER = OPCODES.jmp | 0o10;

/** The registers with which a routine's caller goes on. */
export interface Return {
  registers: SymbolicWord[];
  /** It returns by `rti`, with this ps. */
  ps?: number;
  /** The routine may return with a value pushed, so the caller's sp need not be above its own. */
  hasPushed?: boolean;
}

/** The `jsr pc` that left this return address, if one did. */
export async function callBefore(
  memory: Memory,
  address: number,
): Promise<Disassembly | undefined> {
  for (const length of [4, 2]) {
    const word = await memory.code(address - length);
    const isCall = word !== undefined && (word & ~0o77) === JSR_PC;
    if (isCall && instructionLength(word) === length) return memory.instruction(address - length);
  }
  return undefined;
}

/** Executes one instruction. Gives the states that can follow, or the return that it makes. */
async function advance(
  state: SymbolicState,
  memory: Memory,
  handlerEnd: number,
): Promise<SymbolicState[] | Return> {
  const instruction = await memory.instruction(state.pc!);
  const word = instruction?.words[0] ?? OPCODES.halt;
  const mnemonic = decode(word)?.mnemonic ?? 'halt';
  if (!instruction || mnemonic === 'halt' || mnemonic === 'mark') return [];
  const { registers } = state;
  const operand = await state.perform(instruction);
  const flow = flowOf(instruction);

  if (mnemonic === 'rti' || mnemonic === 'rtt') {
    registers[PC] = await state.pop();
    const { value: ps } = await state.pop();
    const isCode = state.pc !== undefined && (await memory.code(state.pc)) !== undefined;
    if (!isCode || ps === undefined) return [];
    // The trap handler sets the priority by an `rti` to itself.
    return registers[PC].home === undefined ? [state] : { registers, ps };
  }
  if (mnemonic === 'rts') {
    const link = word & 7;
    registers[PC] = registers[link];
    registers[link] = await state.pop();
    if (state.pc === undefined) return [];
    if (link !== PC || state.pc < handlerEnd) return [state];
    return (await callBefore(memory, state.pc)) ? { registers } : [];
  }
  // The compiler's routines that leave a value on the stack return by a jump through a register.
  const jumpsBack =
    (word & ~7) === JUMP_BY_REGISTER && operand !== undefined && operand >= handlerEnd;
  if (jumpsBack && (await callBefore(memory, operand)))
    return { registers: state.at(operand).registers, hasPushed: true };
  if (flow.kind === 'computed') return [mnemonic === 'jmp' ? state.at(operand) : state];
  if (flow.kind === 'linked call') {
    const link = (word >> 6) & 7;
    state.push(registers[link]);
    registers[link] = { value: flow.next[0] };
    return [state.at(operand)];
  }
  if (flow.kind === 'call' && instruction.address < handlerEnd) {
    state.push({ value: flow.next[0] });
    return [state.at(operand)];
  }
  if (flow.kind !== 'onward') registers[0] = registers[1] = {};
  return flow.next.map((next) => state.at(next));
}

/** The caller's registers, or `undefined` if no path reaches a return. */
export async function unwindByEpilogue(
  registers: readonly SymbolicWord[],
  memory: Memory,
  handlerEnd: number,
): Promise<Return | undefined> {
  const first = new SymbolicState(memory, [...registers]);
  const queue = [first];
  // A program that waits in a call has its pc at the inline arguments.
  const before = await memory.code(first.pc! - 2);
  if (isSystemCall(before)) queue.unshift(first.at(first.pc! + 2 * inlineWordsOf(before!)));

  const seen = new Set<string>();
  for (const state of queue) {
    const key = `${state.pc} ${state.sp}`;
    if (state.pc === undefined || seen.has(key)) continue;
    if (seen.add(key).size > MOST_INSTRUCTIONS) break;
    const result = await advance(state, memory, handlerEnd);
    if (!Array.isArray(result)) return result;
    queue.push(...result);
  }
  return undefined;
}
