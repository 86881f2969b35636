import { wordBytes } from '../../../pdp11/bytes';
import type { Target } from '../../target';
import { CLICK_BYTES } from '../user-block';

export const PAGE_BYTES = 0o20000;
export const PAGES_IN_A_SPACE = 8;
const CLICKS_IN_A_PAGE = PAGE_BYTES / CLICK_BYTES;

/** Each is eight registers for instructions and then, on an 11/45, eight for data. */
const KERNEL_ADDRESSES = 0o172340;
const USER_DESCRIPTORS = 0o177600;
const USER_ADDRESSES = 0o177640;
const ACCESS = { 'read only': 0o2, writable: 0o6 } as const;

/** The kernel has the first page, the communication package the seventh; those between are free. */
const WINDOWS = [1, 2, 3, 4, 5];
export const FIRST_UPPER_FRAME = 7;

export function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_BYTES);
}

/** How many of a satellite's page frames a program can have. */
export function usableFrames(frameCount: number): number {
  return WINDOWS.length + frameCount - FIRST_UPPER_FRAME;
}

/**
 * A user's pages, each in a frame of physical memory. The link reaches only the kernel's addresses,
 * so five of the kernel's pages are windows that are moved onto the frames as needed.
 * Addresses here run on from 200000 for a separate data space.
 */
export class Pages {
  private readonly free: number[] = [...WINDOWS];
  private readonly frames = new Map<number, number>();
  /** The least recently used first. */
  private readonly windowOfFrame = new Map(WINDOWS.map((window) => [window, window]));
  private isClosed = false;

  /** `send` takes the writes that nobody waits for. */
  constructor(
    private readonly satellite: Target,
    frameCount: number,
    private readonly send: (write: Promise<void>) => void,
  ) {
    for (let frame = FIRST_UPPER_FRAME; frame < frameCount; frame++) this.free.push(frame);
  }

  get freeFrames(): number {
    return this.free.length;
  }

  /** Ends any long read, which would otherwise move the windows under the next program. */
  close(): void {
    this.isClosed = true;
  }

  /** Clears this many of the user's page descriptors, which an earlier program may have set. */
  clear(pages: number): void {
    this.send(this.satellite.write(USER_DESCRIPTORS, new Uint8Array(2 * pages)));
  }

  /** Makes the first `bytes` of a page the user's, or takes the page away. */
  map(page: number, bytes: number, access: keyof typeof ACCESS): void {
    const frame = this.frames.get(page);
    if (bytes === 0 && frame !== undefined) {
      this.frames.delete(page);
      this.free.unshift(frame);
    } else if (bytes > 0 && frame === undefined) {
      this.frames.set(page, this.free.shift()!);
      this.setRegister(USER_ADDRESSES + 2 * page, this.frames.get(page)! * CLICKS_IN_A_PAGE);
    }
    const lastClick = Math.ceil(bytes / CLICK_BYTES) - 1;
    this.setRegister(
      USER_DESCRIPTORS + 2 * page,
      bytes > 0 ? (lastClick << 8) | ACCESS[access] : 0,
    );
  }

  /** A page that is not mapped reads as zeros, and takes no writes. */
  async read(address: number, count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    for (const [at, size] of this.pieces(address, count)) {
      if (this.isClosed) break;
      bytes.set(await this.satellite.read(this.window(at), size), at - address);
    }
    return bytes;
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    await Promise.all(
      this.pieces(address, bytes.length).map(([at, size]) =>
        this.satellite.write(this.window(at), bytes.subarray(at - address, at - address + size)),
      ),
    );
  }

  async zero(address: number, count: number): Promise<void> {
    await Promise.all(
      this.pieces(address, count).map(([at, size]) => this.satellite.zero(this.window(at), size)),
    );
  }

  private pieces(address: number, count: number): [address: number, count: number][] {
    const pieces: [number, number][] = [];
    for (let at = address, size; at < address + count; at += size) {
      size = Math.min(address + count - at, PAGE_BYTES - (at % PAGE_BYTES));
      if (this.frames.has(Math.floor(at / PAGE_BYTES))) pieces.push([at, size]);
    }
    return pieces;
  }

  /** The kernel's address for one of the user's, good for the next operation on the link. */
  private window(address: number): number {
    const frame = this.frames.get(Math.floor(address / PAGE_BYTES))!;
    let window = this.windowOfFrame.get(frame);
    if (window === undefined) {
      const [[oldestFrame, oldestWindow]] = this.windowOfFrame;
      this.windowOfFrame.delete(oldestFrame);
      window = oldestWindow;
      this.setRegister(KERNEL_ADDRESSES + 2 * window, frame * CLICKS_IN_A_PAGE);
    }
    this.windowOfFrame.delete(frame);
    this.windowOfFrame.set(frame, window);
    return window * PAGE_BYTES + (address % PAGE_BYTES);
  }

  private setRegister(address: number, word: number): void {
    this.send(this.satellite.write(address, wordBytes([word])));
  }
}
