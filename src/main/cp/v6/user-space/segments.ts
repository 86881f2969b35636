import { ADDRESS_SPACE } from '../../../pdp11/bytes';
import { CLICK_BYTES } from '../user-block';
import { PAGE_BYTES, pagesFor, PAGES_IN_A_SPACE, type Pages } from './pages';

/** Where an executable wants its text and data. A 0407 file is all data. */
export interface Shape {
  pureTextBytes: number;
  separate: boolean;
  dataAddress: number;
}

function roundUpToClick(address: number): number {
  return Math.ceil(address / CLICK_BYTES) * CLICK_BYTES;
}

/** The three parts of a V6 program, and the pages that hold them: V6's `estabur`. */
export class Segments {
  /** The stack is given a whole page at a time. */
  stackStart = ADDRESS_SPACE;
  dataEnd: number;
  /** What `Pages` adds to an address of the data or the stack. */
  readonly dataSpace: number;

  constructor(
    readonly shape: Shape,
    private readonly pages: Pages,
  ) {
    this.dataEnd = shape.dataAddress;
    this.dataSpace = shape.separate ? ADDRESS_SPACE : 0;
  }

  get textEnd(): number {
    return roundUpToClick(this.shape.pureTextBytes);
  }

  /** How many bytes from an address of the data space on can be written, or read. */
  writable(address: number): number {
    const dataRunsIntoStack = this.dataEnd === this.stackStart;
    if (address < this.shape.dataAddress) return 0;
    if (address >= this.stackStart || dataRunsIntoStack)
      return Math.max(0, ADDRESS_SPACE - address);
    return Math.max(0, this.dataEnd - address);
  }

  readable(address: number): number {
    if (this.shape.separate || address >= this.textEnd) return this.writable(address);
    return this.textEnd - address + this.writable(this.textEnd);
  }

  mapText(): void {
    this.mapRange(0, this.textEnd, this.textEnd, 'read only');
  }

  /** New memory is left as it was found. False if it would meet the stack, or memory is full. */
  setDataEnd(address: number): boolean {
    const [old, end] = [this.dataEnd, roundUpToClick(Math.max(address, this.shape.dataAddress))];
    const isTooBig = end > this.stackStart || pagesFor(end) - pagesFor(old) > this.pages.freeFrames;
    if (isTooBig) return false;
    this.dataEnd = end;
    const [from, to] = [Math.min(old, end), Math.max(old, end)].map((at) => at + this.dataSpace);
    if (from < to) this.mapRange(from, to, end + this.dataSpace, 'writable');
    return true;
  }

  /** Extends the stack down to an address. False if it would meet the data, or memory is full. */
  growStack(address: number): boolean {
    const firstPage = Math.floor(address / PAGE_BYTES);
    const newPages = this.stackStart / PAGE_BYTES - firstPage;
    if (firstPage < pagesFor(this.dataEnd) || newPages > this.pages.freeFrames) return false;
    const space = this.shape.separate ? PAGES_IN_A_SPACE : 0;
    for (let page = firstPage; page < firstPage + newPages; page++) {
      this.pages.map(space + page, PAGE_BYTES, 'writable');
    }
    this.stackStart = Math.min(this.stackStart, firstPage * PAGE_BYTES);
    return true;
  }

  /** Maps the pages that hold `from` to `to`, so that the segment stops at `end`. */
  private mapRange(from: number, to: number, end: number, access: 'read only' | 'writable'): void {
    for (let page = Math.floor(from / PAGE_BYTES); page < pagesFor(to); page++) {
      this.pages.map(page, Math.max(0, Math.min(PAGE_BYTES, end - page * PAGE_BYTES)), access);
    }
  }
}
