/**
 * Loop optimisation on SSA form, inner loops first.
 * 1. Invariant code motion. Arithmetic that runs on every pass, on values from outside the loop,
 *    moves to the header's immediate dominator. Only operations that cannot trap are moved, since
 *    the loop may not be entered.
 * 2. Strength reduction. A counter is a phi that changes by a constant on each pass. A linear
 *    function of it, such as `base + 2 * i`, also changes by a constant, so it can become a counter
 *    of its own: typically a pointer, which an auto-increment can step.
 * 3. Counting down. If the old counter then only ends the loop, after a constant number of passes,
 *    a count down to zero replaces it, which suits `sob`.
 *
 * Steps 2 and 3 need a loop with one way in and one branch back.
 */
import { type Formula, operation } from '../ir/formula';
import type { Block, Constant, Instruction, IrFunction, Temp, Terminator, Value } from '../ir/ir';
import { OPPOSITE, constant, isConstant, isFloat, newTemp, signedValue } from '../ir/values';
import { Usage } from './effects';
import { type FlowGraph, type FlowNode, type Loop, dominates, isInside } from './flow-graph';
import { fold, isUnsigned } from './fold';
import type { ValueTracker } from './value-tracker';

const HOISTABLE = new Set([
  'add',
  'sub',
  'mul',
  'and',
  'or',
  'xor',
  'shl',
  'shr',
  'ushr',
  'neg',
  'not',
  'extendByte',
]);
/** There are six registers, and the body of a loop needs some. */
const MOST_NEW_POINTERS = 3;

/** A variable that goes up or down by a constant each time round. */
interface Counter {
  phi: Instruction & { dest: Temp };
  start: Value;
  increment: Instruction & { dest: Temp };
  step: Constant;
}

/** Instructions that each feed only the next, the first of them fed by a counter. */
interface Chain {
  links: Instruction[];
  /** How much its result changes each time round. */
  step: bigint;
}

export function optimiseLoops(owner: IrFunction, graph: FlowGraph, tracker?: ValueTracker): void {
  const usage = new Usage(owner);
  const homes = new Map<Instruction | Terminator, FlowNode>();
  const calling = new Set<Loop | undefined>();
  for (const node of graph.nodes) {
    for (const instruction of node.block.instructions) {
      homes.set(instruction, node);
      if (instruction.op === 'call') calling.add(node.loop);
    }
    homes.set(node.block.end, node);
  }
  for (const loop of graph.loops) {
    new LoopOptimiser(owner, loop, usage, homes, calling.has(loop), tracker).run();
  }
}

class LoopOptimiser {
  private readonly before: FlowNode;

  constructor(
    private readonly owner: IrFunction,
    private readonly loop: Loop,
    private readonly usage: Usage,
    private readonly homes: Map<Instruction | Terminator, FlowNode>,
    /** A loop that makes calls has fewer registers to spare, and gains less from tuning. */
    private readonly makesCalls: boolean,
    private readonly tracker?: ValueTracker,
  ) {
    this.before = loop.header.dominator!;
  }

  run(): void {
    this.hoistInvariants();
    if (this.loop.header.predecessors.length !== 2 || this.loop.latches.length !== 1) return;
    let room = MOST_NEW_POINTERS;
    for (const counter of this.counters()) {
      const users = this.usage.users(counter.phi.dest).filter((user) => user !== counter.increment);
      const chains = users.flatMap((user) => this.chainFrom(user, counter) ?? []);
      const trips =
        chains.length === users.length && chains.length <= room
          ? this.tripCount(counter)
          : undefined;
      const chosen = trips ? chains : chains.filter((chain) => this.pays(chain)).slice(0, room);
      for (const chain of chosen) this.reduce(chain, counter);
      if (trips) this.countDown(trips, counter);
      room -= chosen.length;
    }
  }

  private isInvariant(value: Value): boolean {
    const definition = this.usage.definition(value);
    if (!definition) return true;
    const home = this.homes.get(definition);
    return home !== undefined && !isInside(home, this.loop);
  }

  private runsEachTime(node?: FlowNode): boolean {
    return node?.loop === this.loop && this.loop.latches.every((latch) => dominates(node, latch));
  }

  private append(node: FlowNode, instruction: Instruction): void {
    node.block.instructions.push(instruction);
    this.homes.set(instruction, node);
    this.usage.define(instruction);
  }

  private hoistInvariants(): void {
    for (const node of this.loop.nodes) {
      if (!this.runsEachTime(node)) continue;
      node.block.instructions = node.block.instructions.filter((instruction) => {
        const { op, dest, args } = instruction;
        if (!dest || !HOISTABLE.has(op) || isFloat(dest.type)) return true;
        if (op !== 'mul' && (this.makesCalls || dest.type !== 'i16')) return true;
        const isDisplacement =
          op === 'add' &&
          args[1].kind !== 'temp' &&
          args[1].kind !== 'slot' &&
          this.usage.isOnlyAddress(dest);
        if (isDisplacement || !args.every((arg) => this.isInvariant(arg))) return true;
        instruction.position = undefined;
        this.append(this.before, instruction);
        return false;
      });
    }
  }

  private counters(): Counter[] {
    return this.loop.header.block.instructions.flatMap((phi) => {
      if (phi.op !== 'phi' || phi.dest.type !== 'i16') return [];
      const back = phi.sources.indexOf(this.loop.latches[0].block);
      const increment = this.throughCopy(phi.args[back]);
      const [old, step] = increment?.args ?? [];
      if (increment?.op !== 'add' || old !== phi.dest || step.kind !== 'constant') return [];
      const first = this.throughCopy(phi.args[1 - back]);
      const start = (first && fold(first)) ?? phi.args[1 - back];
      return { phi, start, increment, step };
    });
  }

  private throughCopy(value: Value): Instruction | undefined {
    const definition = this.usage.definition(value);
    const original =
      definition?.op === 'copy' ? this.usage.definition(definition.args[0]) : undefined;
    return original ?? definition;
  }

  private chainFrom(first: Instruction | Terminator, counter: Counter): Chain | undefined {
    const chain: Chain = { links: [], step: counter.step.bits };
    let input = counter.phi.dest;
    for (let link: Instruction | Terminator | undefined = first; link && !('targets' in link);) {
      const step = this.runsEachTime(this.homes.get(link))
        ? this.stepAfter(link, input, chain.step)
        : undefined;
      if (step === undefined) break;
      chain.links.push(link);
      chain.step = step;
      input = link.dest!;
      const users = this.usage.users(input);
      link = users.length === 1 ? users[0] : undefined;
    }
    return chain.links.length > 0 ? chain : undefined;
  }

  /** How the instruction's result moves when its input moves by `step`, if it is linear. */
  private stepAfter(
    { op, args: [a, b] }: Instruction,
    input: Temp,
    step: bigint,
  ): bigint | undefined {
    if (!b || (a !== input && b !== input) || !this.isInvariant(a === input ? b : a))
      return undefined;
    if (op === 'add') return step;
    if (op === 'sub') return a === input ? step : -step;
    if (b.kind !== 'constant') return undefined;
    if (op === 'mul') return step * b.bits;
    return op === 'shl' && b.bits < 16n ? step << b.bits : undefined;
  }

  private pays({ links }: Chain): boolean {
    if (links.some((link) => link.op === 'mul')) return true;
    if (this.makesCalls || !this.usage.isOnlyAddress(links.at(-1)!.dest!)) return false;
    return links.some(
      ({ op, args }) => op === 'shl' || args[1].kind === 'temp' || args[1].kind === 'slot',
    );
  }

  /** A variable of the loop, whose next value is computed at the end of `home`. */
  private addCounter(start: Value, step: bigint, home: FlowNode): { now: Temp; next: Temp } {
    const [first, now, next] = [0, 1, 2].map(() => newTemp(this.owner, 'i16'));
    const { header, latches } = this.loop;
    const sources: Block[] = [this.before.block, latches[0].block];
    const phi: Instruction = { op: 'phi', dest: now, args: [first, next], sources };
    header.block.instructions.unshift(phi);
    this.homes.set(phi, header);
    this.usage.define(phi);
    this.append(this.before, { op: 'copy', dest: first, args: [start] });
    this.append(home, { op: 'add', dest: next, args: [now, constant('i16', step)] });
    return { now, next };
  }

  private reduce({ links, step }: Chain, counter: Counter): void {
    let [input, start]: Value[] = [counter.phi.dest, counter.start];
    for (const link of links) {
      const args = link.args.map((arg) => (arg === input ? start : arg));
      const initial = { ...link, dest: newTemp(this.owner, 'i16'), args, position: undefined };
      this.append(this.before, initial);
      const other =
        link.op === 'add' && isConstant(start, 0n)
          ? link.args.find((arg) => arg !== input)
          : undefined;
      start = fold(initial) ?? other ?? initial.dest;
      input = link.dest!;
    }
    const last = links.at(-1)!;
    const users = this.usage.users(last.dest!);
    const home = this.homes.get(last)!;
    const isLocal = users.every((user) => this.homes.get(user) === home);
    const { now } = this.addCounter(start, step, isLocal ? home : this.loop.latches[0]);
    const stride = BigInt.asIntN(16, step);
    // A pointer that is used on every pass cannot go right round the address space.
    if (isLocal && stride !== 0n && this.usage.isOnlyAddress(last.dest!)) {
      const distance = stride > 0n ? operation('sub', now, start) : operation('sub', start, now);
      const length = constant('i16', stride > 0n ? stride : -stride);
      this.recover(counter, operation('udiv', distance, length));
    }
    Object.assign(last, { op: 'copy', args: [now] });
    for (const user of users) {
      if (user.op !== 'phi') user.args = user.args.map((arg) => (arg === last.dest ? now : arg));
    }
  }

  /** Tells the debugger how to find a counter that may now vanish, from the passes so far. */
  private recover({ phi, start, step }: Counter, passes: Formula): void {
    this.tracker?.define(phi.dest, operation('add', start, operation('mul', passes, step)));
  }

  /** The number of passes, if it is constant and the stepped counter feeds only the loop's test. */
  private tripCount({ phi, start, increment, step }: Counter): bigint | undefined {
    const { end } = this.loop.latches[0].block;
    if (end.op !== 'branch' || end.args[0] !== increment.dest) return undefined;
    const bound = end.args[1];
    if (start.kind !== 'constant' || bound.kind !== 'constant') return undefined;
    const feedsPhi = (user: Instruction | Terminator): boolean =>
      user === phi ||
      (user.op === 'copy' && this.usage.users(user.dest).every((next) => next === phi));
    if (!this.usage.users(increment.dest).every((user) => user === end || feedsPhi(user)))
      return undefined;
    const stays =
      end.targets[0] === this.loop.header.block ? end.condition : OPPOSITE[end.condition];
    const [from, to] = [start, bound].map((value) =>
      isUnsigned(stays) ? value.bits : signedValue(value),
    );
    const stride = signedValue(step);
    if (stride <= 0n || !['lt', 'le', 'ltu', 'leu'].includes(stays)) return undefined;
    const trips = (to - from + (stays.startsWith('le') ? stride : stride - 1n)) / stride;
    const wraps = from + trips * stride > (isUnsigned(stays) ? 0xffffn : 0x7fffn);
    return trips > 0n && !wraps ? trips : undefined;
  }

  private countDown(trips: bigint, counter: Counter): void {
    const [latch] = this.loop.latches;
    const { now, next } = this.addCounter(constant('i16', trips), -1n, latch);
    this.recover(counter, operation('sub', constant('i16', trips), now));
    const { targets, position, locator } = latch.block.end;
    const condition = targets[0] === this.loop.header.block ? 'ne' : 'eq';
    latch.block.end = {
      op: 'branch',
      condition,
      args: [next, constant('i16', 0)],
      targets,
      position,
      locator,
    };
  }
}
