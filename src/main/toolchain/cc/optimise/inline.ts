import type { Block, Instruction, IrFunction, Slot, Temp, Value } from '../ir/ir';
import { SIZE_OF, newTemp, slotAddress, wholeWords } from '../ir/values';
import { jumpTo } from './clean-flow';
import { forEachUser, isAccess } from './effects';
import { FlowGraph } from './flow-graph';
import { standingAt } from './positions';

type Call = Extract<Instruction, { op: 'call' }>;

/** Sizes, in instructions of the intermediate form. */
const CALL_SIZE = 3;
const HINTED_LIMIT = 24;
const SOLE_CALL_LIMIT = 40;
const FORCED_LIMIT = 2000;

const NEEDS_OWN_FRAME = new Set(['varargs', 'allocate', 'saveStack']);

/**
 * A function with a loop or a call stays whole unless its author asks otherwise: profiles and
 * backtraces of optimised programs should still name it.
 */
export function isWorthInlining(callee: IrFunction, isCalledOnce: boolean): boolean {
  if (
    callee.inline === 'never' ||
    callee.linkage === 'weak' ||
    callee.isInterrupt ||
    callee.callsSetjmp
  )
    return false;
  const body = callee.blocks.flatMap((block) => block.instructions);
  if (body.some(({ op }) => NEEDS_OWN_FRAME.has(op))) return false;
  if (callee.inline !== 'always' && mayWalkArguments(callee)) return false;
  const size = body.reduce((sum, one) => sum + sizeOf(one), callee.blocks.length - 1);
  if (callee.inline) return size <= (callee.inline === 'always' ? FORCED_LIMIT : HINTED_LIMIT);
  if (body.some(({ op }) => op === 'call' || op === 'asm')) return false;
  const limit = isCalledOnce
    ? SOLE_CALL_LIMIT
    : CALL_SIZE + callee.parameters.reduce((words, slot) => words + Math.ceil(slot.size / 2), 0);
  return size <= limit && new FlowGraph(callee).loops.length === 0;
}

/** Old programs step from the address of one parameter to the next, which a copy would scatter. */
function mayWalkArguments(callee: IrFunction): boolean {
  let found = false;
  forEachUser(callee, (user) =>
    user.args.forEach((arg, index) => {
      if (arg.kind !== 'slot' || arg.slot.size !== SIZE_OF.i16) return;
      const isDirect = index === 0 && isAccess(user) && arg.offset + user.offset === 0;
      found ||= !isDirect && callee.parameters.includes(arg.slot);
    }),
  );
  return found;
}

function sizeOf(instruction: Instruction): number {
  if (instruction.op === 'call') return instruction.args.length + 1;
  if (instruction.op === 'load' && instruction.isPrivate) return 0;
  if (instruction.op === 'convert' || instruction.op === 'uconvert') return 0;
  const type = (instruction.dest ?? instruction.args.at(-1))?.type ?? 'i16';
  return Math.min(SIZE_OF[type] / 2, 2);
}

/** Replaces each call of one of `candidates` by a copy of its body. */
export function inlineCalls(caller: IrFunction, candidates: Map<string, IrFunction>): void {
  caller.blocks = caller.blocks.flatMap((first) => {
    const { instructions, end } = first;
    const blocks = [first];
    let current = first;
    current.instructions = [];
    for (const instruction of instructions) {
      const callee = instruction.op === 'call' ? calleeOf(instruction, candidates) : undefined;
      if (instruction.op !== 'call' || !callee) {
        current.instructions.push(instruction);
        continue;
      }
      const rest: Block = { instructions: [], end };
      blocks.push(...expand(caller, instruction, callee, current, rest), rest);
      current = rest;
    }
    return blocks;
  });
}

/** A call through an old-style declaration may not fit the definition. */
function calleeOf(
  { args, extents, dest }: Call,
  candidates: Map<string, IrFunction>,
): IrFunction | undefined {
  const callee = args[0].kind === 'symbol' ? candidates.get(args[0].symbol) : undefined;
  if (callee?.parameters.length !== args.length - 1) return undefined;
  if (dest && dest.type !== callee.result) return undefined;
  const fits = (slot: Slot, index: number): boolean =>
    wholeWords(slot.size) === wholeWords(extents[index + 1]?.size ?? SIZE_OF[args[index + 1].type]);
  return callee.parameters.every(fits) ? callee : undefined;
}

function expand(
  caller: IrFunction,
  call: Call,
  callee: IrFunction,
  before: Block,
  after: Block,
): Block[] {
  const { position } = call;
  const atCall = standingAt(call);
  const temps = new Map<Temp, Temp>();
  const slots = new Map<Slot, Slot>();
  const ownTemp = (temp: Temp): Temp =>
    temps.get(temp) ?? temps.set(temp, newTemp(caller, temp.type)).get(temp)!;
  const ownSlot = (slot: Slot): Slot =>
    slots.get(slot) ?? slots.set(slot, { size: slot.size }).get(slot)!;
  const own = (value: Value): Value => {
    if (value.kind === 'slot') return slotAddress(ownSlot(value.slot), value.offset);
    return value.kind === 'temp' ? ownTemp(value) : value;
  };
  callee.parameters.forEach((slot, index) => {
    const args = [slotAddress(ownSlot(slot)), call.args[index + 1]];
    const extent = call.extents[index + 1];
    const memory = slot.size === 1 ? 'i8' : args[1].type;
    before.instructions.push(
      extent
        ? { op: 'copyBlock', extent, args, position }
        : { op: 'store', memory, offset: 0, isVolatile: false, args, position },
    );
  });
  const copies = new Map(callee.blocks.map((block): [Block, Block] => [block, { ...block }]));
  for (const copy of copies.values()) {
    copy.instructions = copy.instructions.map((original) => {
      const instruction = { ...original, args: original.args.map(own), ...atCall };
      if (instruction.dest) instruction.dest = ownTemp(instruction.dest);
      if (isAccess(instruction)) instruction.isPrivate = false;
      return instruction;
    });
    const args = copy.end.args.map(own);
    if (copy.end.op === 'return') {
      if (call.dest && args.length > 0)
        copy.instructions.push({ op: 'copy', dest: call.dest, args, position });
      copy.end = jumpTo(after, call);
    } else {
      copy.end = {
        ...copy.end,
        args,
        targets: copy.end.targets.map((target) => copies.get(target)!),
        ...atCall,
      };
    }
  }
  before.end = jumpTo(copies.get(callee.blocks[0])!, call);
  return [...copies.values()];
}
