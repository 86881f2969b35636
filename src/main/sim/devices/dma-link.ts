import { type Bus, type DeviceRegister, DONE, HIGH_BYTE, LOW_BYTE, merge } from '../bus';
import type { Wiring } from './handshake';
import { Mailbox } from './mailbox';

/** The block registers follow the mailbox's four. */
const BLOCK_REGISTERS = 0o10;
const [FIRST_SUM, SECOND_SUM, ADDRESS, COUNT] = [0, 1, 2, 3];
const [IDLE, IN, OUT] = [0, 1, 2];
const FUNCTION = 0o3;

/** The link's framing, which this device knows so that a block needs no pass by the processor. */
const PREFIX = 0o256;
const ESCAPE = 0o257;

const addWithCarry = (a: number, b: number): number => ((a + b) & 0o177777) + ((a + b) >> 16);

/** The UNIBUS link. No manual of the paper's survives: docs/links.md defines these registers. */
export class DmaLink {
  private readonly mailbox: Mailbox;
  private readonly block = new Uint16Array(4);
  private function = IDLE;
  /** The low byte of a word whose high byte is still to be moved. */
  private lowByte: number | undefined;
  private isAfterPrefix = false;
  private isMoving = false;

  /** `physicalOf` gives the processor's view of an address. */
  constructor(
    private readonly bus: Bus,
    wiring: Wiring,
    private readonly physicalOf: (address: number) => number,
  ) {
    this.mailbox = new Mailbox(bus, wiring);
    this.mailbox.onReady = () => this.move();
    const blockRegister = (index: number): DeviceRegister => ({
      kind: 'data',
      read: () => this.block[index],
      write: (value, lanes) => {
        this.begin(IDLE);
        this.block[index] = merge(this.block[index], value, lanes);
      },
    });
    bus.attach(
      wiring.address + BLOCK_REGISTERS,
      ...[FIRST_SUM, SECOND_SUM, ADDRESS, COUNT].map(blockRegister),
      {
        kind: 'status',
        read: () => this.function || DONE,
        write: (value, lanes) => void (lanes & LOW_BYTE && this.begin(value & FUNCTION)),
      },
    );
    bus.initialized.on(() => this.begin(IDLE));
  }

  receive(bytes: Uint8Array): void {
    this.mailbox.inbound.receive(bytes);
  }

  private begin(what: number): void {
    this.function = what === IN || what === OUT ? what : IDLE;
    this.lowByte = undefined;
    this.isAfterPrefix = false;
    this.move();
  }

  /** Moves bytes until the block is done or the line is not ready. */
  private move(): void {
    if (this.isMoving) return;
    this.isMoving = true;
    const { inbound, outbound } = this.mailbox;
    while (this.function !== IDLE) {
      const isOver = this.block[COUNT] === 0 && this.lowByte === undefined && !this.isAfterPrefix;
      if (isOver) this.function = IDLE;
      else if (this.function === IN && inbound.isReady) this.moveIn();
      else if (this.function === OUT && outbound.isReady) this.moveOut();
      else break;
    }
    this.isMoving = false;
  }

  private moveIn(): void {
    const { mailbox, isAfterPrefix } = this;
    if (isAfterPrefix && mailbox.inbound.byte !== ESCAPE) {
      // A command has begun, and is the processor's to read.
      mailbox.putBack = PREFIX;
      this.function = IDLE;
      return;
    }
    const taken = mailbox.inbound.take();
    this.isAfterPrefix = taken === PREFIX;
    if (this.isAfterPrefix) return;
    const byte = isAfterPrefix ? PREFIX : taken;
    if (this.block[COUNT] > 0) {
      const address = this.nextAddress();
      this.bus.write(address & ~1, byte * 0o401, address & 1 ? HIGH_BYTE : LOW_BYTE);
    }
    this.sum(byte);
  }

  private moveOut(): void {
    let byte = 0;
    if (this.isAfterPrefix) byte = ESCAPE;
    else {
      if (this.block[COUNT] > 0) {
        const address = this.nextAddress();
        byte = (this.bus.read(address & ~1) >> (address & 1 ? 8 : 0)) & LOW_BYTE;
      }
      this.sum(byte);
    }
    this.isAfterPrefix = byte === PREFIX;
    this.mailbox.outbound.put(byte);
  }

  private nextAddress(): number {
    this.block[COUNT]--;
    return this.physicalOf(this.block[ADDRESS]++);
  }

  private sum(byte: number): void {
    const { block, lowByte } = this;
    this.lowByte = lowByte === undefined ? byte : undefined;
    if (lowByte === undefined) return;
    block[FIRST_SUM] = addWithCarry(block[FIRST_SUM], lowByte | (byte << 8));
    block[SECOND_SUM] = addWithCarry(block[SECOND_SUM], block[FIRST_SUM]);
  }
}
