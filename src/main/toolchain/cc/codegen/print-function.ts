import { CHECK_ROUTINES } from '../../checks';
import type { IrFunction, Position, Slot } from '../ir/ir';
import type { Piece } from '../ir/locator';
import { constant } from '../ir/values';
import { isSameLine } from '../optimise/positions';
import { ACCUMULATOR_SIZE, type Frame } from './frame';
import { type Insn, type MachineFunction, growthBy } from './machine';
import { type Operand, R5, SP, memory } from './operands';
import type { CodegenOptions, FunctionLayout, UnwindRow } from './output';
import { wordsOf } from './selection';
import { linkageLines, octal, operandText, registerName } from './syntax';
import { RangeRecorder } from './track/ranges';

/** Writes a function's assembly, with its prologue and epilogue, and notes what a debugger needs. */
export class FunctionPrinter {
  private readonly lines: FunctionLayout['lines'] = [];
  private readonly unwind: UnwindRow[] = [];
  /** A label that stands where the next instruction will. */
  private here?: string;
  private position?: Position;
  /** Bytes from `sp` up to the return address. */
  private height = 0;
  private savedCount = 0;
  private isFramed = false;
  private exit?: string;
  private variables?: RangeRecorder;

  constructor(
    private readonly output: string[],
    private readonly owner: IrFunction,
    private readonly machine: MachineFunction,
    private readonly frame: Frame,
    private readonly options: CodegenOptions,
  ) {}

  /** `hidden` picks the slots that the debugger must not show, as they are out of date. */
  print(hidden: (slot: Slot) => boolean, pieces: Piece[]): FunctionLayout {
    const {
      owner: { symbol, linkage, position },
      machine: { code },
      frame,
      output,
    } = this;
    const counter =
      this.options.profile && !this.owner.isInterrupt ? this.machine.newLabel() : undefined;
    output.push('', '\t.text', '\t.fragment', ...linkageLines(symbol, linkage), `${symbol}:`);
    this.position = position;
    const slots = new Map([...frame.offsets].filter(([slot]) => !hidden(slot)));
    const followed = pieces.filter(({ slot }) => !slots.has(slot));
    if (followed.length > 0) {
      this.variables = new RangeRecorder(followed, frame.offsets, slots, {
        before: () => this.mark(),
        within: () => this.markWithin(),
      });
      this.variables.enter(this.owner.parameters);
    }
    if (counter) this.write('mov', `$${counter},r0`);
    if (counter) this.write('jsr', 'pc,mcount');
    if (this.owner.checksStack) this.checkStack();
    this.prologue();
    const bodyLabel = this.mark();
    const [last, beforeLast] = [code.at(-1), code.at(-2)];
    if (frame.size === 0 && last?.op === 'return' && beforeLast?.op === 'label')
      this.exit = beforeLast.label;
    const popsLast =
      beforeLast?.op === 'adjust' && last?.op === 'return' && !this.machine.hasFramePointer;
    if (popsLast) last.depth = beforeLast.depth;
    for (const insn of code) if (!popsLast || insn !== beforeLast) this.instruction(insn);
    const endLabel = this.mark();
    this.literals(counter);
    return {
      symbol,
      bodyLabel,
      endLabel,
      lines: this.lines,
      slots,
      ranges: this.variables?.finish(endLabel) ?? new Map(),
      savedRegisters: frame.savedRegisters,
      unwind: this.unwind,
    };
  }

  private literals(counter?: string): void {
    if (counter) this.output.push('\t.bss', '\t.fragment', `${counter}:\t.=.+2`);
    if (this.machine.literals.size > 0) this.output.push('\t.data', '\t.fragment');
    for (const [bits, label] of this.machine.literals) {
      this.output.push(
        `${label}:\t${wordsOf(constant('f64', bits))
          .map(({ offset }) => (offset & 0xffff).toString(8))
          .join('; ')}`,
      );
    }
  }

  private mark(): string {
    if (!this.options.describe) return '';
    if (!this.here) this.output.push(`${(this.here = this.machine.newLabel())}:`);
    return this.here;
  }

  /** Names the odd address after the start of the next instruction. */
  private markWithin(): string {
    const [start, label] = [this.mark(), this.machine.newLabel()];
    this.output.push(`${label} = ${start}+1`);
    return label;
  }

  private describe(): void {
    const { position, savedCount } = this;
    if (position && position !== this.lines.at(-1)?.position)
      this.lines.push({ label: this.mark(), position });
    const [base, offset] = this.isFramed ? (['r5', 2] as const) : (['sp', this.height] as const);
    const row = this.unwind.at(-1);
    if (row?.base === base && row.offset === offset && row.savedCount === savedCount) return;
    this.unwind.push({ label: this.mark(), base, offset, savedCount });
  }

  private write(mnemonic: string, operands?: string, growth = 0): void {
    if (this.options.describe) this.describe();
    this.output.push(operands ? `\t${mnemonic}\t${operands}` : `\t${mnemonic}`);
    this.here = undefined;
    this.height += growth;
  }

  private adjust(growth: number): void {
    const step = growth > 0 ? '-(sp)' : '(sp)+';
    if (Math.abs(growth) === 2) this.write('tst', step, growth);
    else if (Math.abs(growth) === 4) this.write('cmp', `${step},${step}`, growth);
    else if (growth !== 0)
      this.write(growth > 0 ? 'sub' : 'add', `$${Math.abs(growth).toString(8)},sp`, growth);
  }

  private prologue(): void {
    const { frame } = this;
    for (const number of frame.savedRegisters) {
      this.write('mov', `${registerName(number)},-(sp)`, 2);
      this.savedCount++;
      if (!this.machine.hasFramePointer || number !== R5) continue;
      this.write('mov', 'sp,r5');
      this.isFramed = true;
    }
    if (frame.savesFloatStatus) {
      this.write('stfps', '-(sp)', 2);
      this.write('seti');
    }
    if (frame.usesFloatingPoint || frame.savesFloatStatus) this.write('setd');
    for (const number of frame.savedAccumulators)
      this.write('movf', `${registerName(number)},-(sp)`, ACCUMULATOR_SIZE);
    this.adjust(frame.localSize);
    if (frame.returnCopy) this.write('mov', this.returnAddressAndCopy());
  }

  private checkStack(): void {
    const deepest = this.machine.code.reduce((most, { depth }) => Math.max(most, depth), 0);
    this.write('mov', `$${(this.frame.size + deepest).toString(8)},r0`);
    this.write('jsr', `pc,${CHECK_ROUTINES.stack}`);
  }

  private checkReturn(): void {
    this.write('cmp', this.returnAddressAndCopy());
    this.write('beq', '.+6');
    this.write('jsr', `pc,${CHECK_ROUTINES.overwrittenReturn}`);
  }

  /** As the two operands of an instruction. */
  private returnAddressAndCopy(): string {
    const [register, base] = this.isFramed ? [R5, 2] : [SP, this.height];
    return [base, base + this.frame.returnCopy!]
      .map((offset) => `${octal(offset)}(${registerName(register)})`)
      .join(',');
  }

  /** An interrupt may overwrite all below `sp`, so `sp` never passes what is yet to be restored. */
  private epilogue(): void {
    const { frame, isFramed } = this;
    if (frame.returnCopy) this.checkReturn();
    const viaFramePointer =
      this.machine.allocates ||
      (isFramed && frame.size === frame.localSize + 2 && frame.localSize > 0);
    let below = frame.size - frame.localSize;
    const restore = (mnemonic: string, size: number, target = ''): void => {
      const source = viaFramePointer ? `${octal(2 - below)}(r5)` : '(sp)+';
      this.write(mnemonic, source + target, viaFramePointer ? 0 : -size);
      below -= size;
    };
    if (!viaFramePointer) this.adjust(below - this.height);
    for (const number of frame.savedAccumulators.toReversed())
      restore('movf', ACCUMULATOR_SIZE, `,${registerName(number)}`);
    if (frame.savesFloatStatus) restore('ldfps', 2);
    for (const number of frame.savedRegisters.toReversed()) {
      if (viaFramePointer && number === R5) {
        this.write('mov', 'r5,sp');
        this.write('mov', '(sp)+,r5');
      } else restore('mov', 2, `,${registerName(number)}`);
      this.savedCount--;
    }
    [this.isFramed, this.height] = [false, 0];
    if (this.owner.isInterrupt) this.write('rti');
    else this.write('rts', 'pc');
    [this.isFramed, this.savedCount] = [isFramed, frame.savedRegisters.length];
  }

  /** Addresses a slot from r5, or from `sp` with `depth` bytes of arguments pushed. */
  private resolve(place: Operand, depth: number): Operand {
    if (!place.slot) return place;
    const { frame, machine } = this;
    const base = machine.hasFramePointer ? 2 : frame.size + (place.anchor?.depth ?? depth);
    const register = place.anchor ? place.register : machine.hasFramePointer ? R5 : SP;
    return memory({
      ...place,
      slot: undefined,
      register,
      offset: place.offset + frame.offsets.get(place.slot)! + base,
    });
  }

  private instruction(insn: Insn): void {
    const { op, label, depth } = insn;
    if (op === 'label') {
      this.output.push(`${label}:`);
      this.here = label;
      return;
    }
    this.variables?.reach(insn, !isSameLine(insn.position, this.position));
    this.position = insn.position ?? this.position;
    this.height = this.frame.size + depth;
    const source = insn.src && this.resolve(insn.src, depth);
    const dst = insn.dst && operandText(this.resolve(insn.dst, depth + growthBy(insn, insn.src)));
    const operands = source ? `${operandText(source)},${dst}` : dst;
    switch (op) {
      case 'unreachable':
        return;
      case 'return':
        return this.epilogue();
      case 'jump':
        return label === this.exit ? this.epilogue() : this.write('jbr', label);
      case 'branch':
        return this.write(`j${insn.condition}`, label);
      case 'sob':
        return this.write('sob', `${dst},${label}`);
      case 'call':
        return this.write('jsr', `pc,${dst}`);
      case 'adjust':
        return this.adjust(insn.growth);
      case 'addFrame':
        return this.write('add', `${this.machine.hasFramePointer ? 'r5' : 'sp'},${dst}`);
      case 'asm':
        return this.inlineAssembly(insn);
      case 'table':
        this.write('jmp', dst);
        this.output.push(`${insn.dst!.symbol}:`, ...insn.targets!.map((target) => `\t${target}`));
        return;
      case 'address':
        this.write('mov', `${registerName(source!.register)},${dst}`);
        if (source!.offset !== 0) this.write('add', `$${octal(source!.offset)},${dst}`);
        return;
      case 'movlf':
      case 'movfl':
        this.write('setl');
        this.write(
          op === 'movlf' ? 'movif' : 'movfi',
          operands,
          growthBy(insn, insn.src) + growthBy(insn, insn.dst),
        );
        return this.write('seti');
      default:
        return this.write(op, operands);
    }
  }

  private inlineAssembly({ asm, depth }: Insn): void {
    const { template, operands } = asm!;
    const substitute = (whole: string, name: string): string => {
      if (name === '%') return name;
      const operand = operands![Number(name)];
      return operand ? operandText(this.resolve(operand, depth)) : whole;
    };
    this.write(operands ? template.replace(/%(%|\d+)/g, substitute) : template);
  }
}
