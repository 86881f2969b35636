/**
 * Lays out a region's blocks, in order of address, as one WebAssembly function.
 *
 * WebAssembly has no `goto`: a branch can only leave an enclosing `block` or restart an enclosing
 * `loop`. So each backward jump makes a loop, loops are stretched until they nest, and a forward
 * jump leaves a `block` that ends just before its target. To reach the middle of a loop from
 * outside, code sets `WANTED` to the target block and goes to the loop's start, where a branch
 * table sends it on. The function's entry and computed jumps work in the same way. Registers and
 * flags are held in locals, which are loaded on entry and stored at the single exit.
 */
import { PC } from '../cpu/architecture';
import { LAYOUT } from '../memory';
import { type Block, fallsThrough } from './discover';
import {
  BUDGET,
  CARRY,
  entryFor,
  EXIT,
  exitValue,
  handoverAt,
  LOCAL_TYPES,
  NZ,
  OVERFLOW,
  REGISTERS,
  SCRATCH,
  WANTED,
  WAY_OUT,
} from './frame';
import type { Site } from './site';
import {
  block,
  br,
  brIf,
  brTable,
  callIndirect,
  type Code,
  codeOf,
  type FunctionDefinition,
  I32,
  i32,
  type Label,
  local,
  loop,
  returning,
  UNREACHABLE,
  when,
} from './wasm';

const PC_AT = LAYOUT.registers + 4 * PC;

/** The locals of a region, with their homes in memory. */
const STATE = [
  ...REGISTERS.map((variable, register) => ({ variable, at: LAYOUT.registers + 4 * register })),
  { variable: NZ, at: handoverAt('nz') },
  { variable: OVERFLOW, at: handoverAt('overflow') },
  { variable: CARRY, at: handoverAt('carry') },
  { variable: BUDGET, at: handoverAt('budget') },
];

/** A run of blocks, by index: one block, or a loop with parts of its own. */
interface Part {
  first: number;
  last: number;
  /** The label that the parts before it branch to, to reach its start. */
  before: Label;
  /** For a loop, the label that restarts it. */
  again?: Label;
  parts: Part[];
}

class RegionWriter {
  private readonly indexOf: Map<number, number>;
  private readonly loopEnds: number[];
  private readonly whole: Part;

  constructor(
    private readonly blocks: Block[],
    private readonly slot: number,
    private readonly entries: number,
  ) {
    this.indexOf = new Map(blocks.map(([{ address }], index) => [address, index]));
    this.loopEnds = this.findLoops();
    this.whole = this.loopOver(0, blocks.length - 1, this.loopEnds[0] >= 0);
  }

  write(): Code {
    const exit = SCRATCH;
    return [
      STATE.map(({ variable, at }) => variable.set(i32.load(at))),
      exit.set(block(WAY_OUT, [this.writePart(this.whole, []), UNREACHABLE], I32)),
      BUDGET.set(i32.sub(BUDGET, i32.and(i32.shr(exit, 16), 0xfff))),
      STATE.map(({ variable, at }) => i32.store(at, 0, variable)),
      i32.store(PC_AT, 0, i32.and(exit, 0xffff)),
      i32.shr(exit, 28),
    ];
  }

  /** For each block, the last block of the loop that it heads, or -1. */
  private findLoops(): number[] {
    const ends = this.blocks.map(() => -1);
    this.blocks.forEach((sites, index) => {
      const last = sites[sites.length - 1];
      for (const target of [...sites.map((site) => site.target), fallsThrough(last) && last.next]) {
        const head = typeof target === 'number' ? this.indexOf.get(target) : undefined;
        if (head !== undefined && head <= index) ends[head] = index;
      }
    });
    for (let head = ends.length - 1; head >= 0; head--) {
      for (let inner = head + 1; inner <= ends[head]; inner++) {
        ends[head] = Math.max(ends[head], ends[inner]);
      }
    }
    return ends;
  }

  private loopOver(first: number, last: number, startsWithLoop: boolean): Part {
    const parts: Part[] = [];
    for (let at = first; at <= last; at = parts[parts.length - 1].last + 1) {
      const isLoop = at === first ? startsWithLoop : this.loopEnds[at] >= 0;
      const single = { first: at, last: at, before: Symbol(), parts: [] };
      parts.push(isLoop ? this.loopOver(at, this.loopEnds[at], false) : single);
    }
    return { first, last, before: Symbol(), again: Symbol(), parts };
  }

  /** `around` has the loops that enclose the part, the innermost first. */
  private writePart(part: Part, around: Part[]): Code {
    if (!part.again) return this.writeBlock(part.first, around);
    const ways = part.parts.flatMap(({ first, last, before }) =>
      new Array<Label>(last - first + 1).fill(before),
    );
    let code = ways.length > 1 ? when(WANTED, brTable(i32.sub(WANTED, part.first + 1), ways)) : [];
    for (const inner of part.parts) {
      code = [block(inner.before, code), this.writePart(inner, [part, ...around])];
    }
    return loop(part.again, code);
  }

  private writeBlock(index: number, around: Part[]): Code {
    const sites = this.blocks[index];
    const checkBudget = (executed: number, pc: number): Code =>
      brIf(i32.lt(BUDGET, sites.length), WAY_OUT, exitValue(EXIT.outOfTime, executed, pc));
    const code = [WANTED.set(0), checkBudget(0, sites[0].address)];
    const goTo = (target: Code | number, executed: number): Code => [
      BUDGET.set(i32.sub(BUDGET, executed)),
      typeof target === 'number'
        ? this.jump(index, target, around)
        : this.computedJump(target, sites[executed - 1]),
    ];
    sites.forEach((site, position) => {
      site.refusal.push(codeOf(exitValue(EXIT.refused, position, site.address)));
      site.position.push(codeOf(position));
      code.push(site.code, site.usesDevice ? checkBudget(position + 1, site.next) : []);
      if (site.target === undefined) return;
      const jump = goTo(site.target, position + 1);
      code.push(site.condition ? when(site.condition(sites[position - 1]), jump) : jump);
    });
    const last = sites[sites.length - 1];
    return fallsThrough(last) ? [code, goTo(last.next, sites.length)] : code;
  }

  private jump(from: number, address: number, around: Part[]): Code {
    const to = this.indexOf.get(address);
    if (to === undefined) return br(WAY_OUT, exitValue(EXIT.left, 0, address));
    const holds = ({ first, last }: Part): boolean => first <= to && to <= last;
    const scope = around.find(holds)!;
    if (to <= from) return br(scope.again!);
    const part = scope.parts.find(holds)!;
    return [part.first === to ? [] : WANTED.set(to + 1), br(part.before)];
  }

  private computedJump(target: Code, { isReturn, address }: Site): Code {
    const note = i32.store(handoverAt('lastReturn'), 0, i32.or(address << 16, target));
    return [
      WANTED.set(i32.xor(entryFor(this.entries, target), this.slot << 16)),
      when(i32.shr(WANTED, 16), [isReturn ? note : [], br(WAY_OUT, target)]),
      br(this.whole.again!),
    ];
  }
}

/** A function that runs from a block of the region until it must return, and says why. */
export function regionFunction(blocks: Block[], slot: number, entries: number): FunctionDefinition {
  const body = new RegionWriter(blocks, slot, entries).write();
  return { name: 'region', parameters: [I32], result: I32, locals: [...LOCAL_TYPES], body };
}

/** The dispatcher: looks up the PC in `entries` and calls that region, until one cannot go on. */
export function dispatcherFunction(): FunctionDefinition {
  const [entries, entry, exit] = [0, 1, 2].map(local);
  const again = Symbol();
  const body = [
    loop(again, [
      entry.set(entryFor(entries, i32.load(PC_AT))),
      when(i32.eqz(entry), returning(EXIT.left)),
      exit.set(callIndirect(i32.shr(entry, 16), i32.and(entry, 0xffff))),
      when(i32.eq(exit, EXIT.left), br(again)),
    ]),
    exit,
  ];
  return { name: 'dispatch', parameters: [I32], result: I32, locals: [I32, I32], body };
}
