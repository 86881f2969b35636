import type { Block, Instruction, IrFunction, Terminator, Value } from '../ir/ir';
import { hasEffect } from './effects';
import { fold, knownTarget } from './fold';
import { standingAt } from './positions';

/** The most instructions that are repeated in order to decide a branch early. */
const THREADING_LIMIT = 8;

export function jumpTo(target: Block, replaced: Instruction | Terminator): Terminator {
  return { op: 'jump', args: [], targets: [target], ...standingAt(replaced) };
}

/** Turns decided branches into jumps and drops what cannot be reached. Says if it changed any. */
export function removeUnreachable(owner: IrFunction): boolean {
  const reached = new Set([owner.blocks[0]]);
  let changed = false;
  for (const block of reached) {
    const target = knownTarget(block.end);
    if (target) block.end = jumpTo(target, block.end);
    changed ||= target !== undefined;
    for (const successor of block.end.targets) reached.add(successor);
  }
  owner.blocks = owner.blocks.filter((block) => reached.has(block));
  if (!changed) return false;
  for (const block of owner.blocks) {
    for (const phi of block.instructions) {
      if (phi.op !== 'phi') continue;
      const isLive = phi.sources.map(
        (from) => reached.has(from) && from.end.targets.includes(block),
      );
      phi.args = phi.args.filter((_, index) => isLive[index]);
      phi.sources = phi.sources.filter((_, index) => isLive[index]);
    }
  }
  return true;
}

/** Skips empty blocks and joins straight lines. There must be no phis. */
export function cleanFlow(owner: IrFunction): void {
  for (const block of owner.blocks.toReversed())
    block.end.targets = block.end.targets.map(skipEmpty);
  removeUnreachable(owner);
  const entries = new Map<Block, number>([[owner.blocks[0], 1]]);
  for (const block of owner.blocks) {
    for (const target of block.end.targets) entries.set(target, (entries.get(target) ?? 0) + 1);
  }
  const absorbed = new Set<Block>();
  for (const block of owner.blocks) {
    if (absorbed.has(block)) continue;
    while (block.end.op === 'jump' && entries.get(block.end.targets[0]) === 1) {
      const [next] = block.end.targets;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.end = next.end;
      absorbed.add(next);
    }
  }
  owner.blocks = owner.blocks.filter((block) => !absorbed.has(block));
}

function skipEmpty(block: Block): Block {
  // The bound ends an empty loop.
  for (
    let hops = 0;
    hops < 16 && block.end.op === 'jump' && block.instructions.length === 0;
    hops++
  ) {
    block = block.end.targets[0];
  }
  return block;
}

/**
 * Jump threading: sends a jump past a test whose outcome is known in the jump's own block, such as
 * the first test of a counted loop, or that of a flag just set.
 */
export function threadJumps(owner: IrFunction): void {
  for (const block of owner.blocks) {
    const [next] = block.end.targets;
    if (block.end.op !== 'jump' || next.end.args.length === 0 || next.end.op === 'return') continue;
    if (next.instructions.length > THREADING_LIMIT || next.instructions.some(hasEffect)) continue;
    const known = new Map<Value, Value | undefined>();
    const resolve = (value: Value): Value => known.get(value) ?? value;
    const evaluate = (instruction: Instruction): void => {
      if (instruction.dest)
        known.set(instruction.dest, fold(instruction, instruction.args.map(resolve)));
    };
    block.instructions.forEach(evaluate);
    next.instructions.forEach(evaluate);
    const target = knownTarget(next.end, next.end.args.map(resolve));
    if (!target || !next.instructions.every(({ dest }) => known.get(dest!))) continue;
    // The copies may be the end of a loop's first pass, and yet be the first code of its line.
    for (const one of next.instructions)
      block.instructions.push({ ...one, args: [...one.args], locator: undefined });
    block.end = jumpTo(target, next.end);
    if (next.instructions.length > 0) block.end.locator = undefined;
  }
}

/** Moves the test at the top of a loop to its bottom, which saves a jump each time round. */
export function rotateLoops(owner: IrFunction): void {
  const places = new Map(owner.blocks.map((block, index) => [block, index]));
  const placedAfter = new Map<Block, Block>();
  const moved = new Set<Block>();
  owner.blocks.forEach((block, index) => {
    const [test] = block.end.targets;
    if (block.end.op !== 'jump' || test.end.op !== 'branch' || moved.has(test)) return;
    const top = places.get(test)!;
    const [first, second] = test.end.targets
      .map((target) => places.get(target)!)
      .sort((a, b) => a - b);
    if (top >= index || first !== top + 1 || second <= index) return;
    placedAfter.set(block, test);
    moved.add(test);
  });
  owner.blocks = owner.blocks
    .filter((block) => !moved.has(block))
    .flatMap((block) => (placedAfter.has(block) ? [block, placedAfter.get(block)!] : block));
}
