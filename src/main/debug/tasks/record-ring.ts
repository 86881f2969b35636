/** The CP's end of `struct records`, in resources/libc/tasks/records.h. */
import type { Unsubscribe } from '../../../shared/emitter';
import { wordBytes, wordsOf } from '../../pdp11/bytes';
import type { PacedMemory } from './paced-memory';

const [TAKEN_AT, STATE_AT, METER_AT] = [2, 8, 16];
const CONTROL_BYTES = 10;
const [OFF, ASKED, ASKED_WITH_ROWS] = [0, 0o177777, 0o177776];

interface Control {
  put: number;
  taken: number;
  start: number;
  end: number;
  state: number;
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
    let control = await this.control();
    if (control.state !== OFF) {
      // An earlier monitor has left them on.
      await this.writeWord(STATE_AT, OFF);
      control = await this.control();
    }
    const { put, taken, start, end } = control;
    [this.bounds, this.position] = [{ start, end }, put];
    if (!start || !this.isIntact(control)) return false;
    if (taken !== put) await this.writeWord(TAKEN_AT, put);
    if (this.memory.watch.pace().isDuplex) await this.follow();
    await this.ask();
    return true;
  }

  /** Asks before the program has made its ring, so that the records begin with its first task. */
  async startEarly(): Promise<boolean> {
    if ((await this.control()).put) return false;
    this.bounds = { start: 0, end: 0 };
    await this.ask();
    return true;
  }

  async stop(): Promise<void> {
    this.stopFollowing();
    if (this.isIntact(await this.control()) || !this.bounds.start) {
      await this.writeWord(STATE_AT, OFF);
    }
  }

  /** Reads what is new, and has the link send what follows if it can. False if the records have ended. */
  async drain(): Promise<boolean> {
    const { memory } = this;
    this.stopFollowing();
    const control = await this.control();
    const { start, end } = control;
    if (!this.bounds.start) {
      if (!start) return control.state !== OFF;
      [this.bounds, this.position] = [{ start, end }, start];
    }
    if (!this.isIntact(control)) return false;
    if (control.put < this.position) await this.readUpTo(end);
    await this.readUpTo(control.put);
    if (control.state === OFF) return false;
    if (!memory.watch.isRunning()) return true;

    const { isDuplex } = memory.watch.pace();
    const spent = (this.position - control.taken + end - start) % (end - start);
    if (spent > (isDuplex ? 0 : (end - start) / 4)) {
      await this.writeWord(TAKEN_AT, this.position);
    }
    if (isDuplex) await this.follow();
    return true;
  }

  /** From now on, times are whole ticks. */
  dropMeter(): Promise<void> {
    return this.writeWord(METER_AT, 0);
  }

  stopFollowing(): void {
    this.unfollow?.();
    this.unfollow = undefined;
  }

  /** Describing a row costs more than a read of it, unless the line is slow. */
  private ask(): Promise<void> {
    return this.writeWord(STATE_AT, this.memory.watch.pace().isDuplex ? ASKED_WITH_ROWS : ASKED);
  }

  private async follow(): Promise<void> {
    this.unfollow = await this.memory.watch.followRing(this.address, (bytes) => this.take(bytes));
  }

  private async control(): Promise<Control> {
    const bytes = await this.memory.readNow(this.address, CONTROL_BYTES);
    const [put, taken, start, end, state] = wordsOf(bytes);
    return { put, taken, start, end, state };
  }

  private writeWord(offset: number, word: number): Promise<void> {
    return this.memory.write(this.address + offset, wordBytes([word]));
  }

  /** A program may give up its ring, overwrite its pointers, or give way to another. */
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
