import { CallError } from '../call-error';
import type { Access, OpenFile } from '../files/open-file';

const MOST_OPEN_FILES = 15;

/** One process's open files, by number. */
export class Descriptors {
  private readonly slots = new Array<OpenFile | undefined>(MOST_OPEN_FILES).fill(undefined);

  constructor(files: readonly (OpenFile | undefined)[]) {
    files.forEach((file, descriptor) => (this.slots[descriptor] = file?.hold()));
  }

  get all(): OpenFile[] {
    return this.slots.filter((file) => file !== undefined);
  }

  get(descriptor: number, use?: keyof Access): OpenFile {
    const file = this.slots[descriptor];
    if (!file || (use && !file.access[use])) throw new CallError('EBADF');
    return file;
  }

  has(descriptor: number, file: OpenFile): boolean {
    return this.slots[descriptor] === file;
  }

  /** Throws unless so many are free. Call it before opening, so that a failed call changes nothing. */
  needFree(count: number): void {
    if (this.all.length + count > MOST_OPEN_FILES) throw new CallError('EMFILE');
  }

  /** Gives the lowest free number. */
  add(file: OpenFile): number {
    this.needFree(1);
    const descriptor = this.slots.indexOf(undefined);
    this.slots[descriptor] = file.hold();
    return descriptor;
  }

  close(descriptor: number): void {
    const file = this.get(descriptor);
    this.slots[descriptor] = undefined;
    file.release();
  }

  closeAll(): void {
    for (const file of this.all) file.release();
    this.slots.fill(undefined);
  }

  forChild(): Descriptors {
    return new Descriptors(this.slots);
  }
}
