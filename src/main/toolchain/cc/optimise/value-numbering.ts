/**
 * Value numbering over the dominator tree, on SSA form.
 *
 * Blocks are visited dominators first. Each instruction has its arguments replaced by what they are
 * known to equal, and is folded or simplified (simplify.ts) if it can be. Otherwise its operation
 * and arguments are looked up in a table of earlier results. One may be reused only if its block
 * dominates this one, so that it has been computed on every path. An instruction whose value is
 * known becomes a copy, for dead code removal to delete.
 *
 * Loads are matched against a short list of recent loads and stores. A store removes those that it
 * may overwrite; a join, a call or a volatile access empties the list. With six registers, reuse
 * does not always pay, so a cheap value is computed again after a call, and most loads stay.
 */
import type {
  BinaryOp,
  Instruction,
  IrFunction,
  Slot,
  Temp,
  Terminator,
  UnaryOp,
  Value,
  ValueType,
} from '../ir/ir';
import { isByte, newTemp, sameValue } from '../ir/values';
import {
  type MemoryInstruction,
  Usage,
  hasEffect,
  isAccess,
  mayOverwrite,
  samePlace,
} from './effects';
import { type FlowGraph, type FlowNode, dominates } from './flow-graph';
import { fold } from './fold';
import { type Algebra, lowByteOf, simplify, simplifyComparison } from './simplify';

const REMEMBERED_ACCESSES = 12;
/** Bounds the recursion of rules that rewrite through one another. */
const DEEPEST_REWRITE = 12;

/** Propagates constants and copies, simplifies, and computes each value once. Needs SSA form. */
export function numberValues(owner: IrFunction, graph: FlowGraph): void {
  new ValueNumbering(owner).run(graph);
}

class ValueNumbering implements Algebra {
  private readonly usage: Usage;
  private readonly replacements: (Value | undefined)[];
  /** Uses that a temporary has gained by standing in for others. */
  private readonly gainedUses = new Map<Value, number>();
  private readonly computed = new Map<string, { temp: Temp; node: FlowNode; calls: number }>();
  private readonly slotNumbers = new Map<Slot, number>();
  private accesses: MemoryInstruction[] = [];
  private output: Instruction[] = [];
  private node!: FlowNode;
  /** The instruction of the block that is being rewritten. */
  private current!: Instruction | Terminator;
  private depth = 0;
  /** How many calls lie on the way from the entry through the dominators. */
  private calls = 0;

  constructor(private readonly owner: IrFunction) {
    this.usage = new Usage(owner);
    this.replacements = new Array(owner.tempCount);
  }

  run(graph: FlowGraph): void {
    const atEnd: { accesses: MemoryInstruction[]; calls: number }[] = [];
    for (const node of graph.nodes) {
      const { block, predecessors, dominator } = node;
      const before = dominator && atEnd[dominator.index];
      this.node = node;
      this.output = [];
      this.accesses = before && predecessors.length === 1 ? before.accesses : [];
      this.calls = before?.calls ?? 0;
      for (const instruction of block.instructions) {
        this.current = instruction;
        this.visit(instruction);
      }
      block.end.args = block.end.args.map((arg) => this.resolve(arg));
      this.current = block.end;
      if (block.end.op === 'branch') simplifyComparison(block.end, this);
      block.instructions = this.output;
      atEnd.push({ accesses: this.accesses, calls: this.calls });
    }
  }

  definition(value: Value): Instruction | undefined {
    return this.usage.definition(value);
  }

  soleDefinition(value: Value): Instruction | undefined {
    return value.kind === 'temp' && this.useCount(value) <= 1 ? this.definition(value) : undefined;
  }

  make(op: BinaryOp | UnaryOp, type: ValueType, ...args: Value[]): Value {
    const dest = newTemp(this.owner, type);
    this.gainedUses.set(dest, 1);
    this.depth++;
    const { position, locator } = this.current;
    this.visit({ op, dest, args, position, locator });
    this.depth--;
    return this.resolve(dest);
  }

  private useCount(temp: Temp): number {
    return this.usage.users(temp).length + (this.gainedUses.get(temp) ?? 0);
  }

  private resolve(value: Value): Value {
    return (value.kind === 'temp' && this.replacements[value.id]) || value;
  }

  private visit(instruction: Instruction): void {
    if (instruction.op !== 'phi')
      instruction.args = instruction.args.map((arg) => this.resolve(arg));
    const value = this.knownValue(instruction);
    const { dest, position, locator } = instruction;
    if (value && dest) {
      this.replacements[dest.id] = value;
      this.gainedUses.set(value, (this.gainedUses.get(value) ?? 0) + this.useCount(dest) - 1);
      instruction = { op: 'copy', dest, args: [value], position, locator };
    }
    if (dest) this.usage.define(instruction);
    this.output.push(instruction);
  }

  private knownValue(instruction: Instruction): Value | undefined {
    if (instruction.op === 'copy') return instruction.args[0];
    if (instruction.op === 'phi') {
      const [first, ...rest] = instruction.args
        .map((arg) => this.resolve(arg))
        .filter((arg) => arg !== instruction.dest);
      return rest.every((arg) => sameValue(arg, first)) ? first : undefined;
    }
    if (isAccess(instruction)) return this.visitAccess(instruction);
    if (hasEffect(instruction)) {
      this.accesses = [];
      if (instruction.op === 'call') this.calls++;
      return undefined;
    }
    if (instruction.op === 'compare') simplifyComparison(instruction, this);
    const simpler =
      fold(instruction) ?? (this.depth < DEEPEST_REWRITE ? simplify(instruction, this) : undefined);
    return simpler ?? this.earlierResult(instruction);
  }

  private earlierResult(instruction: Instruction): Value | undefined {
    const { op, args } = instruction;
    const dest = instruction.dest!;
    const condition = op === 'compare' ? instruction.condition : '';
    const key = `${op}${condition} ${dest.type} ${args.map((arg) => this.keyOf(arg)).join()}`;
    const earlier = this.computed.get(key);
    if (earlier && dominates(earlier.node, this.node)) {
      // One instruction is cheaper than a register that must survive a call.
      const isCostly = /mul|div|rem/.test(op);
      if (isCostly || (earlier.calls === this.calls && !isConversion(op)))
        return this.share(earlier.temp);
    }
    this.computed.set(key, { temp: dest, node: this.node, calls: this.calls });
    return undefined;
  }

  private share(value: Value): Value {
    this.gainedUses.set(value, (this.gainedUses.get(value) ?? 0) + 1);
    return value;
  }

  private keyOf(value: Value): string {
    switch (value.kind) {
      case 'temp':
        return `t${value.id}`;
      case 'constant':
        return `${value.type}:${value.bits}`;
      case 'symbol':
        return `$${value.symbol}+${value.offset}`;
      case 'slot':
        if (!this.slotNumbers.has(value.slot))
          this.slotNumbers.set(value.slot, this.slotNumbers.size);
        return `s${this.slotNumbers.get(value.slot)}+${value.offset}`;
    }
  }

  private visitAccess(access: MemoryInstruction): Value | undefined {
    if (access.op === 'store') {
      if (isByte(access.memory)) access.args[1] = lowByteOf(access.args[1], this);
      this.accesses = this.accesses.filter((earlier) => !mayOverwrite(access, earlier));
    }
    if (access.isVolatile) {
      // A device may write memory, and say so in a register.
      this.accesses = [];
      return undefined;
    }
    if (access.op === 'load') {
      const earlier = this.accesses.findLast(
        (other) => other.memory === access.memory && samePlace(other, access),
      );
      const value = earlier && (earlier.dest ?? earlier.args[1]);
      if (earlier && this.isWorthKeeping(earlier, access)) return this.share(value!);
    }
    if (access.op === 'load' || !isByte(access.memory)) {
      this.accesses = [...this.accesses.slice(1 - REMEMBERED_ACCESSES), access];
    }
    return undefined;
  }

  /** Whether to reuse the earlier value. Most instructions can read memory, so often not. */
  private isWorthKeeping(earlier: MemoryInstruction, load: MemoryInstruction): boolean {
    if (earlier.op === 'store' && earlier.args[1].kind !== 'temp') return true;
    if (load.memory !== 'i16' && !isByte(load.memory)) return false;
    if (earlier.op === 'store') return !this.soleDefinition(earlier.args[1]);
    return !this.isUpdatedInPlace(load) && this.needsRegister(earlier.dest!);
  }

  private needsRegister(temp: Temp): boolean {
    const users = this.usage.users(temp);
    return (
      users.length > 1 ||
      users.some((user) => (isAccess(user) ? user.args[0] === temp : user.op !== 'branch'))
    );
  }

  private isUpdatedInPlace(load: MemoryInstruction): boolean {
    const [user, ...others] = this.usage.users(load.dest!);
    if (!user || others.length > 0 || !('dest' in user) || !user.dest) return false;
    const [store, ...rest] = this.usage.users(user.dest);
    return rest.length === 0 && store?.op === 'store' && store.args[1] === user.dest;
  }
}

/** The code generator makes better use of a conversion that it finds beside its user. */
const isConversion = (op: Instruction['op']): boolean => op === 'convert' || op === 'uconvert';
