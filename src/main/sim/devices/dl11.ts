import { type Bus, DONE, INTERRUPT_ENABLE, type InterruptLine, LOW_BYTE } from '../bus';
import { ByteQueue } from '../byte-queue';
import { SECOND } from '../timeline';

/** A start bit, eight of data and a stop bit. */
export const BITS_PER_BYTE = 10;

const LEVEL = 4;
/** In the receiver's buffer: the error and overrun bits. */
const OVERRUN = 0o140000;

export interface SerialOptions {
  address: number;
  /** The receiver's vector. The transmitter's is the next. */
  vector: number;
  /** `Infinity` for a line on which bytes take no time. */
  baud: number;
  /** The other end sends each byte only when the last has been read, so there is no overrun. */
  flowControlled: boolean;
  send(byte: number): void;
}

/** The done and interrupt enable bits of one direction. It interrupts as both come to be set. */
export class Status {
  bits = 0;

  constructor(private readonly interrupt: InterruptLine) {}

  set(bit: number, on: boolean): void {
    const bits = on ? this.bits | bit : this.bits & ~bit;
    if (bits === this.bits) return;
    if ((bits | this.bits) & INTERRUPT_ENABLE) {
      this.interrupt.request(bits === (DONE | INTERRUPT_ENABLE));
    }
    this.bits = bits;
  }

  write(value: number, lanes: number): void {
    if (lanes & LOW_BYTE) this.set(INTERRUPT_ENABLE, (value & INTERRUPT_ENABLE) !== 0);
  }
}

/** The DL11 serial line, and the LSI-11's DLV11. */
export class Dl11 {
  private readonly byteTime: number;
  private readonly receiver: Status;
  private readonly transmitter: Status;
  private readonly incoming = new ByteQueue();
  private received = 0;
  private isReceiving = false;
  /** The transmitter holds one byte while it shifts out another. */
  private held = 0;
  private isShifting = false;

  constructor(
    private readonly bus: Bus,
    private readonly options: SerialOptions,
  ) {
    this.byteTime = (BITS_PER_BYTE * SECOND) / options.baud;
    const receiver = (this.receiver = new Status(bus.interruptLine(LEVEL, options.vector)));
    const transmitter = (this.transmitter = new Status(
      bus.interruptLine(LEVEL, options.vector + 4),
    ));
    transmitter.set(DONE, true);
    bus.attach(
      options.address,
      { kind: 'status', read: () => receiver.bits, write: receiver.write.bind(receiver) },
      { kind: 'data', read: () => this.readBuffer() },
      { kind: 'status', read: () => transmitter.bits, write: transmitter.write.bind(transmitter) },
      { kind: 'data', read: () => 0, write: (value, lanes) => this.writeBuffer(value, lanes) },
    );
    bus.initialized.on(() => {
      receiver.set(INTERRUPT_ENABLE, false);
      transmitter.set(INTERRUPT_ENABLE, false);
    });
  }

  /** Bytes from the other end of the line. */
  receive(bytes: Uint8Array): void {
    this.incoming.pushAll(bytes);
    this.receiveNext();
  }

  private receiveNext(): void {
    if (this.isReceiving || this.incoming.length === 0) return;
    if (this.options.flowControlled && this.receiver.bits & DONE) return;
    if (this.byteTime === 0) return this.latch();
    this.isReceiving = true;
    this.bus.timeline.schedule(this.byteTime, 'device', () => {
      this.isReceiving = false;
      this.latch();
      this.receiveNext();
    });
  }

  private latch(): void {
    this.received = this.incoming.shift() | (this.receiver.bits & DONE ? OVERRUN : 0);
    this.receiver.set(DONE, true);
  }

  private readBuffer(): number {
    const { received } = this;
    this.receiver.set(DONE, false);
    this.receiveNext();
    return received;
  }

  private writeBuffer(value: number, lanes: number): void {
    if (!(lanes & LOW_BYTE)) return;
    this.held = value & LOW_BYTE;
    this.transmitter.set(DONE, false);
    if (!this.isShifting) this.shiftOut();
  }

  private shiftOut(): void {
    const byte = this.held;
    this.transmitter.set(DONE, true);
    if (this.byteTime === 0) return this.options.send(byte);
    this.isShifting = true;
    this.bus.timeline.schedule(this.byteTime, 'device', () => {
      this.isShifting = false;
      this.options.send(byte);
      if (!(this.transmitter.bits & DONE)) this.shiftOut();
    });
  }
}
