import { roundUpToWord, wordAt, wordBytes } from '../../pdp11/bytes';
import { SP } from '../../pdp11/registers';
import { missingPackages, type Executable } from '../../toolchain/ld/executable';
import { OWN_STACKS_SYMBOL } from '../../toolchain/ld/marks';
import { PACKAGE_FACTS } from '../../toolchain/ld/packages';
import type { Processor, Registers, Target } from '../target';
import { argumentStack } from './arguments';
import { LoadError } from './errors';
import type { Copy, Layout, Placed, ProgramMemory } from './memory';

/** The heap leaves the stack V6's first allowance, or this share of a small memory. */
const STACK_ALLOWANCE = 1280;
const STACK_SHARE = 1 / 16;
/** What the trap handler and the smallest `main` need. */
const LEAST_STACK = 128;
const PACKAGE_NAMES = { instructions: 'extended instructions', floatingPoint: 'floating point' };

/** Lays out a program that has a trap handler of its own, and the whole satellite to itself. */
export function placeBare(
  satellite: Target,
  executable: Executable,
  name: string,
  args: readonly Uint8Array[],
): Placed {
  const { header, image: bytes } = executable;
  const stack = argumentStack(args, satellite.memoryTop);
  const end = roundUpToWord(bytes.length + header.bssSize);
  const needed = end + stack.length + LEAST_STACK;
  if (needed > satellite.memoryTop) {
    throw new LoadError(
      'ENOMEM',
      `${name} is too big: with its arguments it needs ${needed} bytes, and the satellite has ` +
        `${satellite.memoryTop} for a program. Use a satellite with more memory, or make it smaller.`,
    );
  }
  return {
    memory: new BareMemory(satellite, executable, end),
    image: { bytes, bssBytes: header.bssSize, entry: header.entry, stack, executable },
    warnings: lackedPackages(executable, name, satellite.processor),
  };
}

function lackedPackages(executable: Executable, name: string, processor: Processor): string[] {
  const hasExtended = processor.model !== '11/20';
  return missingPackages(executable, { ...processor, hasExtended }).map(
    (lacked) =>
      `${name} uses ${PACKAGE_NAMES[lacked]}, which this ${processor.model} lacks. ` +
      `Link it with ldm -m${PACKAGE_FACTS[lacked].option}.`,
  );
}

class BareMemory implements ProgramMemory {
  private readonly hasOwnStacks: boolean;
  /** Where the stack at the top of memory was last seen to end. */
  private stackEnd: number;

  constructor(
    readonly target: Target,
    private readonly executable: Executable,
    private heapEnd: number,
  ) {
    this.hasOwnStacks = executable.addressOf(OWN_STACKS_SYMBOL) !== undefined;
    this.stackEnd = target.memoryTop;
  }

  get layout(): Layout {
    const { memoryBytes, memoryTop } = this.target;
    return {
      pureTextBytes: 0,
      separate: false,
      data: { address: 0, bytes: memoryBytes },
      stack: { address: 0, bytes: 0 },
      break: this.heapEnd,
      top: memoryTop,
    };
  }

  readable(address: number): number {
    return Math.max(0, this.target.memoryTop - address);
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
    const allowance = Math.min(STACK_ALLOWANCE, this.target.memoryTop * STACK_SHARE);
    const old = this.heapEnd;
    if (address > old && address + allowance > this.stackEnd) return false;
    this.heapEnd = Math.max(address, this.executable.image.length);
    this.target.noteHeapEnd?.(this.heapEnd);
    if (address > old) await this.target.zero(old, address - old);
    return true;
  }

  noteStack(sp: number): boolean {
    if (sp < this.heapEnd) return this.hasOwnStacks;
    this.stackEnd = Math.min(sp, this.target.memoryTop);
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

  fitsOn({ processor, memoryTop }: Target): boolean {
    const ours = this.target.processor;
    // Emulated floating point keeps its registers in memory, where no real unit would find them.
    const isAlike = processor.hasFloatingPoint === ours.hasFloatingPoint;
    return isAlike && (processor.hasEis || !ours.hasEis) && memoryTop >= this.target.memoryTop;
  }

  async copyTo(satellite: Target, registers: Registers): Promise<Copy> {
    const { target, heapEnd, executable } = this;
    const sp = registers.general[SP];
    const stackStart = sp < heapEnd ? roundUpToWord(heapEnd) : sp;
    const [bytes, used] = await Promise.all([
      target.read(0, roundUpToWord(heapEnd)),
      target.read(stackStart, target.memoryTop - stackStart),
    ]);
    const stack = Buffer.concat([used], satellite.memoryTop - stackStart);
    const image = { bytes, bssBytes: 0, entry: executable.header.entry, stack, executable };
    return {
      memory: new BareMemory(satellite, executable, heapEnd),
      start: () => satellite.start(image, { stopAtEntry: true }),
    };
  }
}
