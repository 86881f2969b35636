/** Shapes code in SSA form for the PDP-11's addressing modes. */
import { signExtend } from '../../../pdp11/bytes';
import type { Instruction, IrFunction, Terminator, Value } from '../ir/ir';
import { constant, isFloat, newTemp } from '../ir/values';
import {
  type MemoryInstruction,
  Usage,
  hasEffect,
  isAccess,
  mayOverwrite,
  samePlace,
} from './effects';
import { isSameLine, standingAt } from './positions';

/** Makes displacements of the constants and symbols that are added only to form addresses. */
export function foldDisplacements(owner: IrFunction): void {
  const usage = new Usage(owner);
  const absorb = (access: MemoryInstruction): boolean => {
    const sum = usage.definition(access.args[0]);
    if (sum?.op !== 'add' || !usage.isOnlyAddress(sum.dest)) return false;
    const [base, added] = sum.args;
    if (base.kind !== 'temp') return false;
    if (added.kind === 'constant') access.offset = signExtend(access.offset + Number(added.bits));
    else if (added.kind === 'symbol' && !access.symbol) {
      access.symbol = added.symbol;
      access.offset = signExtend(access.offset + added.offset);
    } else return false;
    access.args[0] = base;
    return true;
  };
  for (const block of owner.blocks) {
    for (const access of block.instructions) while (isAccess(access) && absorb(access));
  }
}

/** The code generator computes their operands apart from them. */
const NO_TREES = new Set(['phi', 'switch', 'asm']);

/**
 * Moves each addition of a constant down to the first use of its result. The old value is often
 * dead by then, so that both can share a register, and `*p++` can become `(r)+`.
 */
export function delayIncrements(owner: IrFunction): void {
  const usage = new Usage(owner);
  for (const block of owner.blocks) {
    const delayed = new Map<Value, Instruction>();
    const output: Instruction[] = [];
    const inBlock = new Set([...block.instructions, block.end]);
    /** An increment that the code of a later line overtakes no longer counts as its own line. */
    const emit = (instruction: Instruction): void => {
      const [user, another] = instruction.dest ? usage.users(instruction.dest) : [];
      const joinsItsUser =
        !hasEffect(instruction) && !another && inBlock.has(user) && !NO_TREES.has(user.op);
      for (const step of joinsItsUser ? [] : delayed.values()) {
        if (step === instruction) break;
        if (!isSameLine(step.position, instruction.position)) step.position = undefined;
      }
      delayed.delete(instruction.dest!);
      output.push(instruction);
    };
    const release = ({ args }: Instruction | Terminator): void => {
      for (const arg of args) if (delayed.has(arg)) emit(delayed.get(arg)!);
    };
    for (const instruction of block.instructions) {
      if (instruction.op !== 'phi') release(instruction);
      if (isIncrement(instruction, block.end, usage)) delayed.set(instruction.dest!, instruction);
      else emit(instruction);
    }
    const { end } = block;
    for (const step of delayed.values()) testNewValue(end, step, usage);
    for (const step of delayed.values()) if (!end.args.includes(step.dest!)) emit(step);
    release(end);
    block.instructions = output;
  }
}

function isIncrement(
  { op, dest, args: [old, step] }: Instruction,
  end: Terminator,
  usage: Usage,
): boolean {
  if (op !== 'add' || old.kind !== 'temp' || step.kind !== 'constant' || isFloat(old.type))
    return false;
  return usage.users(old).length > 1 || (end.op === 'branch' && end.args.includes(dest));
}

/** In `while (n--)`, compares the new value with -1, so that the old one need not be kept. */
function testNewValue(
  end: Terminator,
  { dest, args: [old, step] }: Instruction,
  usage: Usage,
): void {
  if (end.op !== 'branch' || (end.condition !== 'eq' && end.condition !== 'ne')) return;
  const [tested, bound] = end.args;
  if (tested !== old || bound.kind !== 'constant' || step.kind !== 'constant') return;
  if (usage.definition(old)?.op === 'phi')
    end.args = [dest!, constant(old.type, bound.bits + step.bits)];
}

/** How far apart the load and the store of one update are looked for. */
const UPDATE_REACH = 12;

/** For `*s->next++`, gives the update a load of its own, so that it can be done in memory. */
export function reloadForUpdates(owner: IrFunction): void {
  const usage = new Usage(owner);
  for (const block of owner.blocks) {
    block.instructions = block.instructions.flatMap((store, index, all) => {
      if (store.op !== 'store' || store.memory !== 'i16' || store.isVolatile) return store;
      const sum = usage.definition(store.args[1]);
      if (sum?.op !== 'add' || sum.args[1].kind !== 'constant' || usage.users(sum.dest).length > 1)
        return store;
      const load = usage.definition(sum.args[0]);
      if (
        load?.op !== 'load' ||
        load.isVolatile ||
        !samePlace(load, store) ||
        usage.users(load.dest).length === 1
      )
        return store;
      const before = all.slice(Math.max(0, index - UPDATE_REACH), index);
      const since = before.indexOf(load);
      if (since < 0 || before.slice(since).some((other) => mayOverwrite(other, load))) return store;
      const [old, updated] = [newTemp(owner, 'i16'), newTemp(owner, 'i16')];
      store.args[1] = updated;
      return [
        { ...load, dest: old, args: [...load.args], ...standingAt(store) },
        { ...sum, dest: updated, args: [old, sum.args[1]], ...standingAt(store) },
        store,
      ];
    });
  }
}
