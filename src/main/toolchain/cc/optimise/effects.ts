import { signExtend } from '../../../pdp11/bytes';
import type { Access, Instruction, IrFunction, Temp, Terminator, Value } from '../ir/ir';
import { SIZE_OF, sameValue } from '../ir/values';

export type MemoryInstruction = Extract<Instruction, Access>;

const WRITES_MEMORY = new Set(['store', 'copyBlock', 'clearBlock', 'call', 'invoke', 'asm']);
const TOUCHES_STACK = new Set(['allocate', 'saveStack', 'restoreStack', 'push']);

export function isAccess(instruction: Instruction | Terminator): instruction is MemoryInstruction {
  return instruction.op === 'load' || instruction.op === 'store';
}

/** Whether it must run, and in its place, even if nothing uses its result. */
export function hasEffect(instruction: Instruction): boolean {
  if (instruction.op === 'load') return instruction.isVolatile;
  return WRITES_MEMORY.has(instruction.op) || TOUCHES_STACK.has(instruction.op);
}

function displacement({ args: [base], offset }: MemoryInstruction): number {
  return offset + (base.kind === 'slot' || base.kind === 'symbol' ? base.offset : 0);
}

function sameBase(a: MemoryInstruction, b: MemoryInstruction): boolean {
  const [x, y] = [a.args[0], b.args[0]];
  if (a.symbol !== b.symbol) return false;
  if (x.kind === 'slot') return y.kind === 'slot' && x.slot === y.slot;
  if (x.kind === 'symbol') return y.kind === 'symbol' && x.symbol === y.symbol;
  return sameValue(x, y);
}

/** Whether they reach the very same bytes, given that no temporary changes between them. */
export function samePlace(a: MemoryInstruction, b: MemoryInstruction): boolean {
  return (
    sameBase(a, b) && displacement(a) === displacement(b) && SIZE_OF[a.memory] === SIZE_OF[b.memory]
  );
}

const isNamed = ({ kind }: Value): boolean => kind === 'slot' || kind === 'symbol';

/** Whether `other` may change what `access` finds, given that no temporary changes between them. */
export function mayOverwrite(other: Instruction, access: MemoryInstruction): boolean {
  if (access.isPrivate) return false;
  if (access.isVolatile) return other.op !== 'push' && hasEffect(other);
  if (other.op !== 'store') return WRITES_MEMORY.has(other.op) || other.op === 'restoreStack';
  if (!sameBase(other, access)) return !isNamed(other.args[0]) || !isNamed(access.args[0]);
  const distance = signExtend(displacement(other) - displacement(access));
  return distance < SIZE_OF[access.memory] && -distance < SIZE_OF[other.memory];
}

export function forEachUser(
  owner: IrFunction,
  visit: (user: Instruction | Terminator) => void,
): void {
  for (const block of owner.blocks) {
    for (const instruction of block.instructions) visit(instruction);
    visit(block.end);
  }
}

/** Who assigns and who reads each temporary, as the function stood when this was made. */
export class Usage {
  private readonly definitions: (Instruction | undefined)[];
  private readonly definitionCounts: Int32Array;
  private readonly readers: ((Instruction | Terminator)[] | undefined)[];

  constructor(owner: IrFunction) {
    this.definitions = new Array(owner.tempCount);
    this.definitionCounts = new Int32Array(owner.tempCount);
    this.readers = new Array(owner.tempCount);
    forEachUser(owner, (user) => {
      for (const arg of user.args)
        if (arg.kind === 'temp') (this.readers[arg.id] ??= []).push(user);
      if ('targets' in user || !user.dest) return;
      const isFirst = this.definitionCounts[user.dest.id]++ === 0;
      this.definitions[user.dest.id] = isFirst ? user : undefined;
    });
  }

  /** The instruction that assigns the value, if there is just one. */
  definition(value: Value): Instruction | undefined {
    return value.kind === 'temp' ? this.definitions[value.id] : undefined;
  }

  define(instruction: Instruction): void {
    this.definitions[instruction.dest!.id] = instruction;
  }

  /** One entry for each time that it is an argument. */
  users(temp: Temp): readonly (Instruction | Terminator)[] {
    return this.readers[temp.id] ?? [];
  }

  isOnlyAddress(temp: Temp): boolean {
    return this.users(temp).every((user) => isAccess(user) && user.args[1] !== temp);
  }
}

/** Removes every instruction that has no effect and feeds none that has, even in a cycle. */
export function removeDeadCode(owner: IrFunction): void {
  const definitions: Instruction[][] = new Array(owner.tempCount);
  const isNeeded = new Uint8Array(owner.tempCount);
  const pending: (Instruction | Terminator)[] = [];
  forEachUser(owner, (user) => {
    if ('targets' in user || hasEffect(user)) pending.push(user);
    else (definitions[user.dest!.id] ??= []).push(user);
  });
  for (let user = pending.pop(); user; user = pending.pop()) {
    for (const arg of user.args) {
      if (arg.kind !== 'temp' || isNeeded[arg.id]) continue;
      isNeeded[arg.id] = 1;
      for (const definition of definitions[arg.id] ?? []) pending.push(definition);
    }
  }
  for (const block of owner.blocks) {
    block.instructions = block.instructions.filter(
      (one) => (one.dest && isNeeded[one.dest.id]) || hasEffect(one),
    );
  }
}
