import { roundUpToWord, wordAt, wordBytes } from '../../pdp11/bytes';
import { SP } from '../../pdp11/registers';
import { missingPackages, type Executable } from '../../toolchain/ld/executable';
import { OWN_STACKS_SYMBOL } from '../../toolchain/ld/marks';
import { PACKAGE_FACTS } from '../../toolchain/ld/packages';
import type { Processor, Registers, Target } from '../target';
import { argumentStack } from './arguments';
import { LoadError } from './errors';
import { advice } from '../../../shared/remedies';
import type { Copy, Layout, Placed, ProgramMemory } from './memory';

/** The heap leaves the stack V6's first allowance, or this share of a small memory. */
const STACK_ALLOWANCE = 1280;
const STACK_SHARE = 1 / 16;
/** While tasks run, that stack serves only their scheduler and interrupts. */
const IDLE_STACK_ALLOWANCE = 512;
/** What the trap handler and the smallest `main` need. */
const LEAST_STACK = 128;
/** A program with less than this for its heap and stack gives up none of it. */
const AMPLE_BYTES = 6 * 1024;
const PACKAGE_NAMES = { instructions: 'extended instructions', floatingPoint: 'floating point' };

/** Lays out a program that has a trap handler of its own, and the whole satellite to itself. */
export function placeBare(
  satellite: Target,
  executable: Executable,
  name: string,
  args: readonly Uint8Array[],
): Placed {
  const { header, image: bytes } = executable;
  const end = roundUpToWord(bytes.length + header.bssSize);
  const argumentBytes = args.reduce((sum, { length }) => sum + length, 0);
  const top = satellite.topAbove(end + argumentBytes + AMPLE_BYTES);
  const stack = argumentStack(args, top);
  const needed = end + stack.length + LEAST_STACK;
  if (needed > top) {
    throw new LoadError(
      'ENOMEM',
      `${name} is too big: with its arguments it needs ${needed} bytes, and the satellite has ` +
        `${top} for a program. Use a satellite with more memory, or make it smaller.`,
    );
  }
  return {
    memory: new BareMemory(satellite, executable, end, top),
    image: { bytes, bssBytes: header.bssSize, entry: header.entry, stack, top, executable },
    warnings: lackedPackages(executable, name, satellite.processor),
  };
}

function lackedPackages(executable: Executable, name: string, processor: Processor): string[] {
  const hasExtended = processor.model !== '11/20';
  return missingPackages(executable, { ...processor, hasExtended }).map(
    (lacked) =>
      `${name} uses ${PACKAGE_NAMES[lacked]}, which this ${processor.model} lacks. ` +
      advice('linkEmulation', PACKAGE_FACTS[lacked].option),
  );
}

class BareMemory implements ProgramMemory {
  wasCrowded = false;
  private readonly hasOwnStacks: boolean;
  /** The latest trap came from a task's stack. */
  private isInTask = false;
  /** Where the stack at the top of memory was last seen to end. */
  private stackEnd: number;

  constructor(
    readonly target: Target,
    private readonly executable: Executable,
    private heapEnd: number,
    private readonly top: number,
  ) {
    this.hasOwnStacks = executable.addressOf(OWN_STACKS_SYMBOL) !== undefined;
    this.stackEnd = top;
  }

  get layout(): Layout {
    const { memoryBytes } = this.target;
    return {
      pureTextBytes: 0,
      separate: false,
      data: { address: 0, bytes: memoryBytes },
      stack: { address: 0, bytes: 0 },
      break: this.heapEnd,
      top: this.top,
    };
  }

  readable(address: number): number {
    return Math.max(0, this.top - address);
  }

  /** The trap handler is not writable, since the call could not return without it. */
  writable(address: number): number {
    const { handlerEnd, header } = this.executable;
    return address < (handlerEnd || header.entry) ? 0 : this.readable(address);
  }

  canPush(sp: number, words: number): boolean {
    return sp % 2 === 0 && this.writable(sp - 2 * words) >= 2 * words;
  }

  async setBreak(address: number): Promise<boolean> {
    const usual = Math.min(STACK_ALLOWANCE, this.top * STACK_SHARE);
    const allowance = this.isInTask ? Math.min(usual, IDLE_STACK_ALLOWANCE) : usual;
    const old = this.heapEnd;
    const lacked = address + allowance - this.stackEnd;
    if (address > old && lacked > 0) {
      this.wasCrowded ||= lacked <= this.target.topAbove(Infinity) - this.top;
      return false;
    }
    this.heapEnd = Math.max(address, this.executable.image.length);
    this.target.noteHeapEnd?.(this.heapEnd);
    if (address > old) await this.target.zero(old, address - old);
    return true;
  }

  noteStack(sp: number): boolean {
    this.isInTask = sp < this.heapEnd && this.hasOwnStacks;
    if (sp < this.heapEnd) return this.hasOwnStacks;
    this.stackEnd = Math.min(sp, this.top);
    return true;
  }

  async readText(address: number): Promise<number | undefined> {
    return this.readable(address) < 2 ? undefined : wordAt(await this.target.read(address, 2), 0);
  }

  async writeText(address: number, word: number): Promise<boolean> {
    if (this.writable(address) < 2) return false;
    await this.target.write(address, wordBytes([word]));
    return true;
  }

  fitsOn(satellite: Target): boolean {
    const { processor } = satellite;
    const ours = this.target.processor;
    // Emulated floating point keeps its registers in memory, where no real unit would find them.
    const isAlike = processor.hasFloatingPoint === ours.hasFloatingPoint;
    return (
      isAlike && (processor.hasEis || !ours.hasEis) && satellite.topAbove(this.top) >= this.top
    );
  }

  async copyTo(satellite: Target, registers: Registers): Promise<Copy> {
    const { target, heapEnd, executable } = this;
    const sp = registers.general[SP];
    const stackStart = sp < heapEnd ? roundUpToWord(heapEnd) : sp;
    const [bytes, used] = await Promise.all([
      target.read(0, roundUpToWord(heapEnd)),
      target.read(stackStart, this.top - stackStart),
    ]);
    const top = satellite.topAbove(this.top);
    const stack = Buffer.concat([used], top - stackStart);
    const image = { bytes, bssBytes: 0, entry: executable.header.entry, stack, top, executable };
    return {
      memory: new BareMemory(satellite, executable, heapEnd, top),
      start: () => satellite.start(image, { stopAtEntry: true }),
    };
  }
}
