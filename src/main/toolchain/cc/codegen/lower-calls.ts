/** Brings the calling convention into the intermediate form. */
import type { Block, Instruction, IrFunction, Slot, Value, ValueType } from '../ir/ir';
import { SIZE_OF, isFloat, newTemp, slotAddress, wholeWords } from '../ir/values';
import { Usage } from '../optimise/effects';
import { standingAt } from '../optimise/positions';
import type { CodegenOptions } from './output';

const PLAIN = { offset: 0, isVolatile: false };

export function lowerCalls(owner: IrFunction, options: CodegenOptions): void {
  const returnsInMemory = (type?: ValueType): boolean =>
    type === 'i64' || (type !== undefined && isFloat(type) && !options.hasFloatingPoint);
  if (returnsInMemory(owner.result)) returnThroughPointer(owner);
  const result: Slot = { size: SIZE_OF.i64 };
  for (const block of owner.blocks) {
    block.instructions = block.instructions.flatMap((call): Instruction | Instruction[] => {
      if (call.op !== 'call' || !call.dest || !returnsInMemory(call.dest.type)) return call;
      const {
        dest,
        position,
        locator,
        args: [callee, ...args],
        extents,
      } = call;
      return [
        {
          op: 'call',
          args: [callee, slotAddress(result), ...args],
          extents: [undefined, ...extents],
          position,
          locator,
        },
        {
          op: 'load',
          dest,
          args: [slotAddress(result)],
          memory: dest.type,
          ...PLAIN,
          position,
          locator,
        },
      ];
    });
  }
  const usage = new Usage(owner);
  for (const block of owner.blocks) placePushes(block, usage, !owner.callsSetjmp, options.optimise);
}

function returnThroughPointer(owner: IrFunction): void {
  const hidden: Slot = { size: 2 };
  owner.parameters.unshift(hidden);
  owner.result = 'i16';
  for (const { instructions, end } of owner.blocks) {
    if (end.op !== 'return' || end.args.length === 0) continue;
    const [value] = end.args;
    const plain = { ...PLAIN, ...standingAt(end) };
    const [pointer, again] = [newTemp(owner, 'i16'), newTemp(owner, 'i16')];
    const load = { op: 'load', memory: 'i16', ...plain, isPrivate: false } as const;
    instructions.push(
      { ...load, dest: pointer, args: [slotAddress(hidden)] },
      { op: 'store', args: [pointer, value], memory: value.type, ...plain },
      { ...load, dest: again, args: [slotAddress(hidden)] },
    );
    end.args = [again];
  }
}

const MOVES_STACK = new Set(['allocate', 'saveStack', 'restoreStack', 'asm']);

/** An early push is part of the statement that computes the argument, or else of the next one. */
function neighbourOfPush(
  instructions: Instruction[],
  gap: number,
  call: Instruction,
  usage: Usage,
): Instruction {
  const result = instructions[gap - 1]?.dest;
  const feedsCall =
    result && usage.definition(result) && usage.users(result).every((user) => user === call);
  return instructions[feedsCall ? gap - 1 : gap];
}

/**
 * Splits each call into pushes and an `invoke`. An argument is pushed as soon as it is computed, so
 * that it needs no register while the others are. Pushes keep their order, last argument first, and
 * the pushes and call of an inner call stay together between those of an outer one.
 */
function placePushes(
  block: Block,
  usage: Usage,
  mayPushEarly: boolean,
  mayChangeLine: boolean,
): void {
  const { instructions } = block;
  if (!instructions.some(({ op }) => op === 'call')) return;
  /** Gap N is just before instruction N. */
  const gaps = instructions.map((): Instruction[] => []);
  const readyAt = new Map<Value, number>();
  /** The outermost calls so far: from the gap of the first push to the index of the call. */
  const spans: { from: number; to: number }[] = [];
  let earliest = 0;
  instructions.forEach((call, index) => {
    if (call.op === 'call') {
      const {
        args: [callee, ...args],
        extents: [, ...extents],
        dest,
        position,
        locator,
      } = call;
      const notBefore: number[] = [];
      for (let ready = mayPushEarly ? earliest : index, at = args.length - 1; at >= 0; at--) {
        notBefore[at] = ready = Math.max(ready, extents[at] ? index : (readyAt.get(args[at]) ?? 0));
      }
      let gap = index;
      let argumentBytes = 0;
      args.forEach((arg, at) => {
        if (arg.kind === 'temp' && readyAt.has(arg) && usage.users(arg).length === 1)
          gap = notBefore[at];
        while (spans.length > 0 && spans[spans.length - 1].from >= gap) spans.pop();
        gap = Math.max(gap, (spans.at(-1)?.to ?? -1) + 1);
        const beside = mayChangeLine ? neighbourOfPush(instructions, gap, call, usage) : call;
        gaps[gap].unshift({ op: 'push', args: [arg], extent: extents[at], ...standingAt(beside) });
        argumentBytes += wholeWords(extents[at]?.size ?? SIZE_OF[arg.type]);
      });
      spans.push({ from: gap, to: index });
      instructions[index] = {
        op: 'invoke',
        dest,
        args: [callee],
        argumentBytes,
        position,
        locator,
      };
    }
    if (call.dest) readyAt.set(call.dest, index + 1);
    if (MOVES_STACK.has(call.op)) earliest = index + 1;
  });
  block.instructions = instructions.flatMap((instruction, index) => [...gaps[index], instruction]);
}
