/**
 * Keeps locators true through the peephole rules; see ir/locator.ts.
 *
 * A rule promises only that what is live comes out the same. So two things need mending. An
 * instruction that it rebuilds has the locator of an old one, but different instructions have run
 * before it. And a dead register that the old or the new code writes is spoiled: locators further on
 * must not trust it until it is next written.
 */
import { type Locator, plus, sameLocation, translated } from '../../ir/locator';
import { type Insn, basicBlocksOf, bit, maskOf, writeMask } from '../machine';
import { FIRST_VIRTUAL, type Operand, isRegister } from '../operands';
import { changeBy } from './effects';

/** How many instructions a rule may replace. */
const WINDOW = 3;
const REGISTERS = bit(FIRST_VIRTUAL) - 1;

/** Before each of these, the register is now `excess` higher than it was. */
export function steppedEarly(insns: Insn[], number: number, excess: number): void {
  for (const insn of insns) {
    if (insn.op === 'branch') insn.spoils |= bit(number);
    insn.locator = translated(insn.locator, (name, read) =>
      plus(read(name), isRegister(name, number) ? -excess : 0),
    );
  }
}

/** For one instruction that does the work of two: a variable is where both say it is. */
export function sharedLocator({ locator: a }: Insn, { locator: b }: Insn): Insn['locator'] {
  if (!a || !b) return undefined;
  return (...question) => {
    const place = a(...question);
    return place && sameLocation(place, b(...question)) ? place : undefined;
  };
}

/** The locator expects `skipped` to have run, and `extra` has run instead. */
function mended(locator: Locator<Operand>, skipped: Insn[], extra: Insn[]): Insn['locator'] {
  const total = (insns: Insn[], name: Operand): number =>
    insns.reduce((sum, insn) => sum + (changeBy(insn, name) ?? NaN), 0);
  return translated(locator, (name, read) => {
    const change = total(skipped, name) - total(extra, name);
    return Number.isNaN(change) ? undefined : plus(read(name), change);
  });
}

/** Watches one pass of `rewriteBackwards`, which moves instructions from `code` to `done`. */
export class RewriteTracker {
  private start = 0;
  private window: Insn[] = [];
  /** Registers that are spoiled just before an instruction. */
  private readonly spoiled = new Map<Insn | undefined, number>();

  constructor(
    private readonly code: Insn[],
    private readonly done: Insn[],
  ) {}

  beforeRules(): void {
    this.start = Math.max(0, this.code.length - WINDOW);
    this.window = this.code.slice(this.start);
  }

  /** `live` is what is live after the instructions that a rule has just changed. */
  rewritten(live: number): void {
    const now = this.code.slice(this.start);
    const removed = this.window.filter((insn) => !now.includes(insn));
    const added = now.filter((insn) => !this.window.includes(insn));
    const original = added.map((insn) => ({ ...insn }));
    added.forEach((insn, index) => {
      const model = removed.findIndex(({ locator }) => locator === insn.locator);
      if (!insn.locator || model < 0) insn.locator = undefined;
      else if (model > 0 || index > 0)
        insn.locator = mended(insn.locator, removed.slice(0, model), original.slice(0, index));
    });
    const written = [...removed, ...added].reduce((mask, insn) => mask | writeMask(insn), 0);
    const next = this.done.at(-1);
    this.spoiled.set(next, (this.spoiled.get(next) ?? 0) | (written & ~live & REGISTERS));
  }

  /** Spreads what is spoiled along the flow of the finished code. */
  finish(code: Insn[]): void {
    const blocks = basicBlocksOf(code);
    const masks = new Int32Array(code.length);
    const atTop = new Int32Array(blocks.length);
    for (let changed = true; changed;) {
      changed = false;
      blocks.forEach(({ start, end, successors }, index) => {
        let mask = atTop[index];
        for (let at = start; at < end; at++) {
          masks[at] = mask |= this.spoiled.get(code[at]) ?? 0;
          mask &= ~writeMask(code[at]);
        }
        const { spoils, label } = code[end - 1];
        for (const successor of successors) {
          const isTarget = code[blocks[successor].start].label === label;
          const old = atTop[successor];
          atTop[successor] |= mask | (isTarget ? spoils : 0);
          changed ||= atTop[successor] !== old;
        }
      });
    }
    code.forEach((insn, index) => {
      const mask = masks[index];
      insn.spoils = 0;
      if (mask === 0) return;
      insn.locator = translated(insn.locator, (name, read) =>
        mask & maskOf(name) ? undefined : read(name),
      );
    });
  }
}
