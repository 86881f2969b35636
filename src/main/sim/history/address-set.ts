import type { CodeRange } from '../../../shared/history';
import { VIRTUAL_SIZE } from '../memory';

/** A set of 16-bit addresses, with a bit for each word. */
export class AddressSet {
  private readonly bits = new Int32Array(VIRTUAL_SIZE >> 6);
  private first = 0;
  private last = this.bits.length - 1;

  static of(ranges: readonly CodeRange[]): AddressSet {
    const set = new AddressSet();
    for (const { start, end } of ranges) {
      for (let address = start & ~1; address < end; address += 2) set.add(address);
    }
    set.first = Math.max(0, set.bits.findIndex(Boolean));
    set.last = set.bits.findLastIndex(Boolean);
    return set;
  }

  add(address: number): void {
    this.bits[address >> 6] |= 1 << (address >> 1);
  }

  has(address: number): boolean {
    return (this.bits[address >> 6] & (1 << (address >> 1))) !== 0;
  }

  addAll(other: AddressSet): void {
    const { bits } = this;
    for (let index = 0; index < bits.length; index++) bits[index] |= other.bits[index];
  }

  /** It looks only between the first and the last address that `of` was given. */
  meets(other: AddressSet): boolean {
    for (let index = this.first; index <= this.last; index++) {
      if (this.bits[index] & other.bits[index]) return true;
    }
    return false;
  }
}
