/**
 * A Station whose far end is the duplex package while a program runs, and the ROM otherwise.
 *
 * `install` takes one turn in Station's own queue, and keeps it until the ROM has the link again.
 * Meanwhile operations go to a DuplexLink, and so do the line's bytes.
 */
import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { Line } from '../../../shared/satellite';
import { bytesMs } from '../baud';
import { LinkFailure, SatelliteRestarted } from '../failures';
import { Station, type HeldMemory, type StationOptions } from '../station';
import { Handover, type HandoverEntries } from './handover';
import { DuplexLink, type Variables } from './link';
import { MOST_WRITE_BYTES, writeWords, type Operation } from './operations';
import { RingReader } from './ring-reader';

type Writes = readonly [number, Uint8Array][];

const WRITE_BYTES = MOST_WRITE_BYTES & ~7;
const PRINT_BYTES = 64;
/** A reply's frame keeps the stream waiting, unless the program stands still. */
const PIECE_BYTES = { usual: 64, long: 254 };

export interface DuplexEntries extends Variables, HandoverEntries {
  finish: number;
}

interface Tenure {
  link: DuplexLink;
  entries: DuplexEntries;
  ended: Promise<void>;
  end(error?: unknown): void;
  /** Nothing more is given to `link`. */
  isLeaving: boolean;
}

export class DuplexStation extends Station {
  private readonly toRom: Emitter<Uint8Array>;
  private readonly mostBytes: number;
  private tenure?: Tenure;
  private hear?: (bytes: Uint8Array) => void;
  /** Operations wait here while the program is held for another. */
  private turn?: Promise<unknown>;
  /** The last package was given up, and may have the link still. */
  private isUnsure = false;

  constructor(line: Line, options: StationOptions = {}) {
    const toRom = new Emitter<Uint8Array>();
    super(receivingFrom(toRom, line), options);
    this.toRom = toRom;
    this.mostBytes = options.blockBytes ?? Infinity;
    line.received.on((bytes) => (this.hear ? this.hear(bytes) : toRom.emit(bytes)));
  }

  /** While the duplex package serves a program. */
  get duplex(): DuplexLink | undefined {
    return this.tenure?.isLeaving ? undefined : this.tenure?.link;
  }

  override get busy(): boolean {
    return this.duplex?.isBusy ?? super.busy;
  }

  /** Starts a package that is in memory. It holds the processor until the first `transfer`. */
  install(entries: DuplexEntries, isMasking: boolean): DuplexLink {
    const link = new DuplexLink(this.link, entries, isMasking);
    let settle!: (error?: unknown) => void;
    const over = new Promise<void>((resolve, reject) => {
      settle = (error) => (error ? reject(error) : resolve());
    });
    over.catch(() => {});
    const end = (error?: unknown): void => {
      if (this.tenure !== tenure) return;
      [this.tenure, this.hear, this.isUnsure] = [undefined, undefined, error !== undefined];
      if (!error) this.hasProgram = false;
      link.close(error ?? new SatelliteRestarted());
      settle(error);
    };
    const ended = super.whileHeld(() => {
      if (this.tenure === tenure) this.begin(tenure);
      return over;
    });
    const tenure: Tenure = (this.tenure = { link, entries, ended, end, isLeaving: false });
    ended.catch(end);
    link.failed.on(end);
    return link;
  }

  /** Has the package send what the program puts in a ring: see docs/duplex.md. */
  async followRing(
    address: number,
    listener: (bytes: Uint8Array) => void,
  ): Promise<Unsubscribe | undefined> {
    const { duplex: link, tenure } = this;
    if (!link) return undefined;
    const pointers = Buffer.from(await this.read(address + 2, 6));
    const [taken, start, end] = [0, 2, 4].map((offset) => pointers.readUInt16LE(offset));
    if (!(start <= taken && taken < end)) throw new UserError("the program's ring is damaged.");
    const ring = {
      address,
      reader: new RingReader(start, end - start, taken),
      listener,
      unfreed: 0,
    };
    const ringSent = tenure!.entries.sent + 2;
    link.ring = ring;
    await link.perform({ operations: [writeWords(ringSent, taken, address)] });
    return () => {
      if (link.ring !== ring) return;
      link.ring = undefined;
      const operations = [writeWords(ringSent + 2, 0), writeWords(address + 2, ring.reader.next)];
      // The program may have ended.
      link.perform({ operations }).catch(() => {});
    };
  }

  override read(address: number, count: number, longBlocks = false): Promise<Uint8Array> {
    return this.inTurn(
      (link) => this.readBy(link, address, count, longBlocks),
      () => super.read(address, count, longBlocks),
    );
  }

  override write(address: number, bytes: Uint8Array): Promise<void> {
    return this.inTurn(
      (link) => performEach(link, this.split([[address, bytes]])),
      () => super.write(address, bytes),
    );
  }

  override writeTogether(writes: Writes): Promise<void> {
    return this.inTurn(
      (link) => this.together(link, this.split(writes)),
      () => super.writeTogether(writes),
    );
  }

  override print(text: Uint8Array): Promise<void> {
    const operations = this.cut(text, PRINT_BYTES).map(([, bytes]): Operation => ({
      kind: 'print',
      bytes,
    }));
    return this.inTurn(
      (link) => performEach(link, operations),
      () => super.print(text),
    );
  }

  override whileHeld(work: (memory: HeldMemory) => Promise<void>): Promise<void> {
    return this.inTurn(
      (link) => {
        const { held } = this.tenure!.entries;
        const memory: HeldMemory = {
          read: (address, count) => this.readBy(link, address, count, true),
          write: (writes) => performEach(link, this.split(writes)),
        };
        const done = performEach(link, [writeWords(held, 1)])
          .then(() => work(memory))
          .finally(() => performEach(link, [writeWords(held, 0)]));
        const release = (): void => (this.turn = undefined);
        this.turn = done.then(release, release);
        return done;
      },
      () => super.whileHeld(work),
    );
  }

  /** With a duplex package, the only transfer that ends in `rest` is the ROM's restart. */
  override transfer(
    address: number,
    after: 'program' | 'rest',
    options: Parameters<Station['transfer']>[2] = {},
  ): Promise<void> {
    const byRom = async (): Promise<void> => {
      // A read takes the link from a package that has been given up.
      if (this.isUnsure) await super.read(address, 2);
      this.isUnsure = false;
      return super.transfer(address, after, options);
    };
    const unlessDead = (error: unknown): Promise<void> =>
      error instanceof LinkFailure ? Promise.reject(error) : byRom();
    const { writes = [], busyMs = 0 } = options;
    return this.inTurn(
      (link) => {
        if (after === 'rest') return this.leave(this.tenure!, busyMs).catch(unlessDead);
        const go = writeWords(this.tenure!.entries.held, 0, address);
        return this.together(link, [...this.split(writes), go], busyMs);
      },
      () => (this.tenure && after === 'rest' ? this.tenure.ended.catch(unlessDead) : byRom()),
    );
  }

  override close(): Promise<void> {
    this.tenure?.end(new UserError('the link was closed.'));
    return super.close();
  }

  private inTurn<T>(
    byPackage: (link: DuplexLink) => Promise<T>,
    byRom: () => Promise<T>,
  ): Promise<T> {
    if (this.turn) return this.turn.then(() => this.inTurn(byPackage, byRom));
    return this.duplex ? byPackage(this.duplex) : byRom();
  }

  private begin({ link, entries, end }: Tenure): void {
    const handover = new Handover(this.link, link, entries, (heard) => {
      end(heard ? undefined : new SatelliteRestarted());
      if (heard) this.toRom.emit(heard);
      else this.link.restarted.emit();
    });
    this.hasProgram = true;
    this.hear = (bytes) => handover.hear(bytes);
    link.open();
  }

  /** The package prints what it still has, and starts the ROM. */
  private leave(tenure: Tenure, busyMs: number): Promise<void> {
    const { link, entries } = tenure;
    tenure.isLeaving = true;
    const printingMs = bytesMs(this.link.line, 2 * PRINT_BYTES);
    const operations = [writeWords(entries.held, 0, entries.finish)];
    link.perform({ operations, busyMs: busyMs + printingMs }).catch(() => {});
    return tenure.ended;
  }

  private async readBy(
    link: DuplexLink,
    address: number,
    count: number,
    isLong: boolean,
  ): Promise<Uint8Array> {
    const into = new Uint8Array(count);
    const pieceBytes = isLong ? PIECE_BYTES.long : PIECE_BYTES.usual;
    if (count > 0) await link.perform({ operations: [], read: { address, into, pieceBytes } });
    return into;
  }

  /** What does not fit in one frame is done with the program held. */
  private async together(
    link: DuplexLink,
    operations: Operation[],
    busyMs?: number,
  ): Promise<void> {
    if (DuplexLink.fits(operations)) return link.perform({ operations, busyMs });
    const { held } = this.tenure!.entries;
    await Promise.all([
      performEach(link, [writeWords(held, 1), ...operations.slice(0, -1)]),
      link.perform({ operations: [writeWords(held, 0), operations.at(-1)!], busyMs }),
    ]);
  }

  private split(writes: Writes): Operation[] {
    return writes.flatMap(([address, all]) =>
      this.cut(all, WRITE_BYTES).map(([offset, bytes]): Operation => ({
        kind: 'write',
        address: address + offset,
        bytes,
      })),
    );
  }

  private cut(bytes: Uint8Array, most: number): [offset: number, bytes: Uint8Array][] {
    const size = Math.min(most, this.mostBytes, this.safeBlockBytes) & ~1;
    return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => [
      index * size,
      bytes.subarray(index * size, (index + 1) * size),
    ]);
  }
}

async function performEach(link: DuplexLink, operations: Operation[]): Promise<void> {
  await Promise.all(operations.map((operation) => link.perform({ operations: [operation] })));
}

/** The same line, but for where its bytes come from. */
function receivingFrom(received: Line['received'], line: Line): Line {
  return {
    received,
    get bytesPerSecond() {
      return line.bytesPerSecond;
    },
    get latencyMs() {
      return line.latencyMs;
    },
    write: (bytes) => line.write(bytes),
    after: (milliseconds, callback) => line.after(milliseconds, callback),
    close: () => line.close(),
  };
}
