import { advice } from '../../../../shared/remedies';
import { AOUT_MAGIC } from '../../../pdp11/aout';
import { ADDRESS_SPACE, wordAt, wordBytes } from '../../../pdp11/bytes';
import { SP } from '../../../pdp11/registers';
import type { Executable } from '../../../toolchain/ld/executable';
import type { Image, Registers, Target } from '../../target';
import { argumentStack } from '../arguments';
import { LoadError } from '../errors';
import type { Copy, Layout, Placed, ProgramMemory } from '../memory';
import { CLICK_BYTES } from '../user-block';
import { FLOAT_BYTES, kernelAddress } from './kernel';
import { FIRST_UPPER_FRAME, PAGE_BYTES, pagesFor, PAGES_IN_A_SPACE, usableFrames } from './pages';
import type { Shape } from './segments';
import { UserTarget } from './user-target';

/** What V6 keeps below the stack pointer, and so what a core file shows of it. */
const STACK_MARGIN = 1280;
const K_WORDS_IN_A_PAGE = PAGE_BYTES / 2048;

/**
 * Each satellite's count of page frames, learned when the kernel first runs there. With it, `exec`
 * can refuse a program that is too big before it has destroyed the caller.
 */
const frameCounts = new WeakMap<Target, number>();

/** What a satellite lacks to run a program of this shape in user space. */
function lack({ processor, memoryBytes }: Target, shape: Shape): string | undefined {
  if (!processor.hasMemoryManagement || memoryBytes < FIRST_UPPER_FRAME * PAGE_BYTES) {
    return 'an 11/40 or 11/45 with memory management and at least 28K words';
  }
  const lacksDataSpace = shape.separate && processor.model !== '11/45';
  return lacksDataSpace ? 'an 11/45, for its separate text and data' : undefined;
}

/** Lays out an ordinary V6 program, which has no trap handler and runs under our kernel. */
export function placeInUserSpace(
  satellite: Target,
  executable: Executable,
  name: string,
  args: readonly Uint8Array[],
): Placed {
  const { header, image: bytes, dataAddress } = executable;
  const isPure = header.magic !== AOUT_MAGIC.plain;
  const shape = {
    pureTextBytes: isPure ? header.textSize : 0,
    separate: header.magic === AOUT_MAGIC.separateData,
    dataAddress: isPure ? dataAddress : 0,
  };
  const lacked = lack(satellite, shape);
  if (lacked) {
    throw new LoadError(
      'ENOMEM',
      `${name} has no trap handler, so it needs ${lacked}. ${advice('linkTrapHandler')}`,
    );
  }
  const stack = argumentStack(args, ADDRESS_SPACE);
  const image = { bytes, bssBytes: header.bssSize, entry: 0, stack, top: ADDRESS_SPACE };
  return { memory: new UserMemory(satellite, name, shape, image), image, warnings: [] };
}

class UserMemory implements ProgramMemory {
  readonly target: UserTarget;
  private readonly text: Uint8Array;
  private lowestSp = ADDRESS_SPACE;

  constructor(
    satellite: Target,
    private readonly name: string,
    private readonly shape: Shape,
    { bytes, bssBytes, stack }: Image,
    floats?: Uint8Array,
  ) {
    this.text = bytes.subarray(0, shape.pureTextBytes);
    const dataEnd = shape.dataAddress + bytes.length - this.text.length + bssBytes;
    const addressedPages = pagesFor(dataEnd) + pagesFor(stack.length);
    if (addressedPages > PAGES_IN_A_SPACE) {
      const room = ADDRESS_SPACE - PAGE_BYTES * pagesFor(stack.length);
      const sizes = `it needs ${dataEnd} bytes, and its stack leaves ${Math.max(0, room)}`;
      throw new LoadError('ENOMEM', `${name} is too big for a PDP-11: ${sizes}.`);
    }
    const pages = addressedPages + (shape.separate ? pagesFor(this.text.length) : 0);
    const checkMemory = (frameCount: number): void => {
      frameCounts.set(satellite, frameCount);
      const missing = pages - usableFrames(frameCount);
      if (missing <= 0) return;
      throw new LoadError(
        'ENOMEM',
        `${name} is too big: it needs a satellite with ${K_WORDS_IN_A_PAGE * (frameCount + missing)}K ` +
          `words, and this has ${K_WORDS_IN_A_PAGE * frameCount}K. Use one with more memory.`,
      );
    };
    if (frameCounts.has(satellite)) checkMemory(frameCounts.get(satellite)!);
    this.target = new UserTarget(satellite, { shape, floats, checkMemory });
  }

  get layout(): Layout {
    const { pureTextBytes, separate, dataAddress } = this.shape;
    const { dataEnd = dataAddress, stackStart = ADDRESS_SPACE } = this.target.segments ?? {};
    const inUse = Math.max(stackStart, (this.lowestSp - STACK_MARGIN) & -CLICK_BYTES);
    return {
      pureTextBytes,
      separate,
      data: { address: dataAddress, bytes: dataEnd - dataAddress },
      stack: { address: inUse, bytes: ADDRESS_SPACE - inUse },
      break: dataEnd,
      top: ADDRESS_SPACE,
    };
  }

  readable(address: number): number {
    return this.target.segments.readable(address);
  }

  writable(address: number): number {
    return this.target.segments.writable(address);
  }

  canPush(sp: number, words: number): boolean {
    const address = sp - 2 * words;
    if (sp % 2 !== 0 || address < 0) return false;
    return this.writable(address) >= 2 * words || this.target.growStack(address);
  }

  async setBreak(address: number): Promise<boolean> {
    const { segments } = this.target;
    const old = segments.dataEnd;
    if (!segments.setDataEnd(address)) return false;
    if (segments.dataEnd > old) await this.target.zero(old, segments.dataEnd - old);
    return true;
  }

  /** False if sp has run into the heap's last page. An sp within the data is deliberate. */
  noteStack(sp: number): boolean {
    const { dataEnd, stackStart } = this.target.segments;
    this.lowestSp = Math.min(this.lowestSp, sp);
    const heapPagesEnd = pagesFor(dataEnd) * PAGE_BYTES;
    return !(sp >= dataEnd && sp < heapPagesEnd && stackStart === heapPagesEnd);
  }

  async readText(address: number): Promise<number | undefined> {
    return this.isText(address) ? wordAt(await this.target.pages.read(address, 2), 0) : undefined;
  }

  /** Pure text is not shared between satellites, so a debugger may set breakpoints in it. */
  async writeText(address: number, word: number): Promise<boolean> {
    if (this.isText(address)) await this.target.pages.write(address, wordBytes([word]));
    return this.isText(address);
  }

  fitsOn(satellite: Target): boolean {
    const ours = this.target.satellite;
    const frames = frameCounts.get(satellite) ?? Infinity;
    return (
      lack(satellite, this.shape) === undefined &&
      satellite.processor.hasFloatingPoint === ours.processor.hasFloatingPoint &&
      usableFrames(frames) >= usableFrames(frameCounts.get(ours)!) - this.target.pages.freeFrames
    );
  }

  async copyTo(satellite: Target, registers: Registers): Promise<Copy> {
    const { target, shape } = this;
    const { dataEnd, stackStart } = target.segments;
    const sp = registers.general[SP];
    const stackInUse = sp < stackStart ? stackStart : sp;
    const [data, stack, floats] = await Promise.all([
      target.read(shape.dataAddress, dataEnd - shape.dataAddress),
      target.read(stackInUse, ADDRESS_SPACE - stackInUse),
      target.satellite.read(kernelAddress('floats'), FLOAT_BYTES),
    ]);
    const image = {
      bytes: Buffer.concat([this.text, data]),
      bssBytes: 0,
      entry: 0,
      stack,
      top: ADDRESS_SPACE,
    };
    const memory = new UserMemory(satellite, this.name, shape, image, floats);
    return { memory, start: () => memory.target.start(image, { stopAtEntry: true }) };
  }

  private isText(address: number): boolean {
    return this.shape.separate
      ? address < this.target.segments.textEnd
      : this.readable(address) > 1;
  }
}
