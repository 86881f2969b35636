import type { CodeRange } from '../../../shared/history';
import { VIRTUAL_SIZE } from '../memory';

/** A set of 16-bit addresses, with a bit for each word. */
export class AddressSet {
  private readonly bits = new Int32Array(VIRTUAL_SIZE >> 6);

  static of(ranges: readonly CodeRange[]): AddressSet {
    const set = new AddressSet();
    for (const { start, end } of ranges) {
      for (let address = start & ~1; address < end; address += 2) set.add(address);
    }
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

  meets(other: AddressSet): boolean {
    const { bits } = this;
    for (let index = 0; index < bits.length; index++)
      if (bits[index] & other.bits[index]) return true;
    return false;
  }
}
