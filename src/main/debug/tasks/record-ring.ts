/** The CP's end of `struct records`, in resources/libc/tasks/records.h. */
import type { Unsubscribe } from '../../../shared/emitter';
import { setWordAt, wordAt } from '../../pdp11/bytes';
import type { PacedMemory } from './paced-memory';

const [TAKEN_AT, STATE_AT] = [2, 8];
const CONTROL_BYTES = 10;
const [OFF, ASKED, ASKED_WITH_ROWS] = [0, 0o177777, 0o177776];

interface Control {
  put: number;
  taken: number;
  start: number;
  end: number;
  state: number;
}

function bytesOf(...words: number[]): Uint8Array {
  const bytes = new Uint8Array(2 * words.length);
  words.forEach((word, index) => setWordAt(bytes, 2 * index, word));
  return bytes;
}

/** Gives its listener each byte once and in order, whether the link sends it or it must be read. */
export class RecordRing {
  private bounds = { start: 0, end: 0 };
  /** The address of the next byte that the listener is due. */
  private position = 0;
  private unfollow?: Unsubscribe;

  constructor(
    private readonly memory: PacedMemory,
    private readonly address: number,
    private readonly listener: (bytes: Uint8Array) => void,
  ) {}

  get isFollowed(): boolean {
    return this.unfollow !== undefined;
  }

  /** Empties the ring and asks for records. False if the program has not made its ring. */
  async start(): Promise<boolean> {
    const { start, end } = await this.control();
    if (!start || end <= start) return false;
    this.bounds = { start, end };
    this.position = start;
    // Describing a row costs more than a read of it, unless the line is slow.
    const { isDuplex } = this.memory.watch.pace();
    const state = isDuplex ? ASKED_WITH_ROWS : ASKED;
    await this.memory.write(this.address, bytesOf(start, start, start, end, state));
    if (isDuplex) await this.follow();
    return true;
  }

  async stop(): Promise<void> {
    this.stopFollowing();
    if (this.isIntact(await this.control())) {
      await this.memory.write(this.address + STATE_AT, bytesOf(OFF));
    }
  }

  /** Reads what is new, and has the link send what follows if it can. False if the records have ended. */
  async drain(): Promise<boolean> {
    const { memory } = this;
    const { start, end } = this.bounds;
    this.stopFollowing();
    const control = await this.control();
    if (!this.isIntact(control)) return false;
    if (control.put < this.position) await this.readUpTo(end);
    await this.readUpTo(control.put);
    if (control.state === OFF) return false;
    if (!memory.watch.isRunning()) return true;

    const { isDuplex } = memory.watch.pace();
    const spent = (this.position - control.taken + end - start) % (end - start);
    if (spent > (isDuplex ? 0 : (end - start) / 4)) {
      await memory.write(this.address + TAKEN_AT, bytesOf(this.position));
    }
    if (isDuplex) await this.follow();
    return true;
  }

  stopFollowing(): void {
    this.unfollow?.();
    this.unfollow = undefined;
  }

  private async follow(): Promise<void> {
    const { memory } = this;
    this.unfollow = await memory.watch.followRing(this.address, (bytes) => {
      memory.owe(memory.watch.pace().sentMs(bytes.length));
      this.take(bytes);
    });
  }

  private async control(): Promise<Control> {
    const bytes = await this.memory.readNow(this.address, CONTROL_BYTES);
    const [put, taken, start, end, state] = [0, 2, 4, 6, 8].map((at) => wordAt(bytes, at));
    return { put, taken, start, end, state };
  }

  /** A program may overwrite its ring's pointers, or give way to another. */
  private isIntact({ put, start, end }: Control): boolean {
    return start === this.bounds.start && end === this.bounds.end && put >= start && put < end;
  }

  private async readUpTo(address: number): Promise<void> {
    if (address === this.position) return;
    this.take(await this.memory.readNow(this.position, address - this.position));
  }

  private take(bytes: Uint8Array): void {
    const { start, end } = this.bounds;
    this.position = start + ((this.position - start + bytes.length) % (end - start));
    this.listener(bytes);
  }
}
