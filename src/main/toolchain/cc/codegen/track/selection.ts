/** Turns locators from temporaries to virtual registers; see ir/locator.ts. */
import { formulaOf, locate } from '../../ir/formula';
import type { Instruction, Temp, Terminator } from '../../ir/ir';
import { type IrName, type Location, type Reader, joined, translated } from '../../ir/locator';
import { writesDstRegister } from '../machine';
import { type Operand, displaced, immediate, memory } from '../operands';
import type { Selection } from '../selection';
import { MEMORY, changesMemory } from './effects';

/** How far the code of one tree has come. */
interface Progress {
  /** Roots are numbered in order. */
  root: number;
  /** The root's own result, once any of it has been written. */
  overwritten?: Temp;
  hasStored: boolean;
}

export class SelectionTracker {
  /** The roots at which a subtree is yet to be computed, and its operands are sure to be intact. */
  private readonly waits = new Map<Temp, { first: number; last: number }>();
  private rootCount = 0;
  private insnCount = 0;

  constructor(private readonly selection: Selection) {}

  postponed({ dest }: Instruction): void {
    this.waits.set(dest!, { first: this.rootCount, last: -1 });
  }

  /** Gives the root's locator to the instructions that have just been emitted for it. */
  selected(root: Instruction | Terminator): void {
    const { code } = this.selection.machine;
    const dest = 'targets' in root ? undefined : root.dest;
    const targets = (dest && this.selection.places[dest.id]) ?? [];
    this.consume(root);
    let progress: Progress = { root: this.rootCount++, hasStored: false };
    for (; this.insnCount < code.length; this.insnCount++) {
      const insn = code[this.insnCount];
      // A value of eight bytes is put in its slot by a call, which may be stopped halfway.
      if (targets[0]?.slot && this.insnCount === code.length - 1)
        progress = { ...progress, overwritten: dest };
      const now = progress;
      insn.locator = translated(root.locator, (name, read) => this.find(name, now, read));
      if (changesMemory(insn)) progress = { ...progress, hasStored: true };
      if (
        writesDstRegister(insn) &&
        targets.some(({ register }) => register === insn.dst!.register)
      )
        progress = { ...progress, overwritten: dest };
    }
  }

  private consume({ args }: Instruction | Terminator): void {
    for (const arg of args) {
      const subtree = this.selection.tree(arg);
      if (!subtree) continue;
      this.waits.get(subtree.dest!)!.last = this.rootCount;
      this.consume(subtree);
    }
  }

  private find(name: IrName, progress: Progress, read: Reader<Operand>): Location | undefined {
    if (name.kind === 'symbol') return read(immediate(name.offset, name.symbol));
    if (name.kind === 'slot') return read({ ...immediate(name.offset), slot: name.slot });
    if (name.kind === 'argument') {
      const first = memory(name);
      return joined((name.type === 'i32' ? [first, displaced(first, 2)] : [first]).map(read));
    }
    if (name === progress.overwritten) return undefined;
    const subtree = this.selection.tree(name);
    if (!subtree) {
      const places = this.selection.places[name.id];
      return places && joined(places.map(read));
    }
    const { first, last } = this.waits.get(name)!;
    if (progress.root < first || progress.root > last) return undefined;
    const readsMemory = subtree.op === 'load' && !subtree.isPrivate;
    if (readsMemory && (progress.hasStored || !read(MEMORY))) return undefined;
    return locate(formulaOf(subtree), (operand) => this.find(operand, progress, read));
  }
}
