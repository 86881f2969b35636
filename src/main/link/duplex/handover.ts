/**
 * Passes the link between the ROM and the duplex package. A transfer starts the package, and is
 * repeated until that answers. The ROM has the link again once it reports its start. It also gets
 * the link when someone else, such as the doctor, sends reads in its own protocol. So when the
 * package has long been silent the ROM is asked which it was, and told to give the link back.
 */
import { ReportDecoder } from '../decode';
import { encodeCommand } from '../encode';
import type { Link } from '../link';
import { ESCAPE, FIRST_TAG, PREFIX, REPORT_CODES, type Report } from '../protocol';
import type { DuplexLink } from './link';

/** What the package needs to take the link. */
const TAKING_MS = 2;
/** An empty report of the ROM's, with every byte escaped. */
const START_BYTES = 21;
const TRIES_BEFORE_ASKING = 3;
/** The count of the ROM's reads at which the package gives way. */
const GIVEN_WAY = 2;

export interface HandoverEntries {
  install: number;
  reclaim: number;
  /** The variable that counts reads for the ROM. */
  strangers: number;
}

export class Handover {
  private readonly tail: number[] = [];
  private readonly reports = new ReportDecoder({ report: (report) => this.accept(report) });
  private outcome?: 'started' | 'restarted unheard';

  /** `onEnd` is given the bytes from the ROM's report of its start on, if that was heard. */
  constructor(
    private readonly rom: Link,
    private readonly link: DuplexLink,
    private readonly entries: HandoverEntries,
    private readonly onEnd: (heard?: Uint8Array) => void,
  ) {
    const install = rom.frameOf({ kind: 'transfer', address: entries.install });
    const question = { kind: 'read', address: entries.strangers, count: 2 } as const;
    link.timedOut.on((tries) => {
      if (!link.hasAnswered) this.transfer(install);
      else if (tries >= TRIES_BEFORE_ASKING) link.write(encodeCommand(question, FIRST_TAG));
    });
    this.transfer(install);
  }

  hear(bytes: Uint8Array): void {
    const { tail } = this;
    let count = 0;
    for (; count < bytes.length && !this.outcome; count++) {
      if (tail.push(bytes[count]) > START_BYTES) tail.shift();
      this.reports.push(bytes.subarray(count, count + 1));
    }
    this.link.hear(bytes.subarray(0, count));
    if (this.outcome === 'restarted unheard') this.onEnd();
    if (this.outcome !== 'started') return;
    const first = tail.findLastIndex((byte, at) => byte === PREFIX && tail[at + 1] !== ESCAPE);
    // They are about to be counted again.
    this.rom.counts.bytesFromSp -= tail.length - first;
    this.onEnd(Uint8Array.from([...tail.slice(first), ...bytes.subarray(count)]));
  }

  private accept({ code, sequence, address, bytes }: Report): void {
    if (code === REPORT_CODES.started) this.outcome = 'started';
    if (code !== FIRST_TAG || address !== this.entries.strangers) return;
    if (bytes[0] !== GIVEN_WAY || bytes[1] !== 0) this.outcome = 'restarted unheard';
    else
      this.transfer(encodeCommand({ kind: 'transfer', address: this.entries.reclaim }, sequence));
  }

  private transfer(frame: Uint8Array): void {
    const gap = Math.ceil((TAKING_MS * this.rom.line.bytesPerSecond) / 1000);
    this.link.write([...frame, ...new Array<number>(gap).fill(PREFIX)]);
  }
}
