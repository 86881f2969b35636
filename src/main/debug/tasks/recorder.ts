import { RecordRing } from './record-ring';
import type { PacedMemory } from './paced-memory';
import { RecordDecoder, type TaskRecord } from './records';
import type { Replay } from './replay';

/** Long enough for the tick at which a scheduler begins. */
const BEGIN_MS = 40;
/** A scheduler tells the time five times a second, so after this much silence its ring is read. */
const SILENCE_MS = 750;
/** Records that the link sends are stopped once they have run up this much rest. */
const MOST_OWED_MS = 5000;
/** After a gap, records count as the source again once they have lasted so long. */
const STEADY_TICKS = 120;

export interface RecorderClient {
  idOfRow(index: number): number;
  begin(first: Extract<TaskRecord, { kind: 'begin' }>): Replay;
  end(replay: Replay): void;
}

/** Turns a scheduler's records on and off, and plays each unbroken stretch of them into a Replay. */
export class Recorder {
  /** Of the stretch that is under way. */
  replay?: Replay;
  private readonly ring: RecordRing;
  /** There is one from the asking to the end of the stretch. */
  private decoder?: RecordDecoder;
  private heardAtMs = 0;
  private hasFallenBehind = false;

  constructor(
    private readonly memory: PacedMemory,
    address: number,
    private readonly client: RecorderClient,
  ) {
    this.ring = new RecordRing(memory, address, (bytes) => this.hear(bytes));
  }

  get isOn(): boolean {
    return this.decoder !== undefined;
  }

  /** The link sends the records unasked. */
  get isFollowed(): boolean {
    return this.ring.isFollowed;
  }

  /** The stretch that is under way, unless records have lately come too fast. */
  get steadyReplay(): Replay | undefined {
    const { replay } = this;
    return this.hasFallenBehind && replay && replay.ticks < STEADY_TICKS ? undefined : replay;
  }

  /** Asks for records, and waits for the first unless the scheduler's clock has yet to start. */
  async start(): Promise<void> {
    const { memory, ring } = this;
    this.decoder = new RecordDecoder(this.client.idOfRow);
    if (!(await ring.start())) return this.end();
    this.heardAtMs = memory.restedMs;
    if (!ring.isFollowed) {
      await memory.rest(BEGIN_MS);
      return this.drain();
    }
    for (let ms = 0; ms < SILENCE_MS && !this.replay; ms += BEGIN_MS) await memory.rest(BEGIN_MS);
  }

  /** For a program that has no tasks yet. It must not be attended to until it has. */
  async startEarly(): Promise<void> {
    this.decoder = new RecordDecoder(this.client.idOfRow);
    this.heardAtMs = -Infinity;
    if (!(await this.ring.startEarly())) this.end();
  }

  /** Does whatever is due to keep the records coming. */
  async attend(): Promise<void> {
    const { memory, decoder, isFollowed } = this;
    if (!decoder) return;
    const pace = memory.watch.pace();
    const isDue = memory.restedMs - this.heardAtMs >= (isFollowed ? SILENCE_MS : pace.lookMs);
    if (!memory.watch.isRunning()) return this.drain();
    if (!pace.carriesRecords || (isFollowed && memory.owedMs > MOST_OWED_MS)) {
      await this.stop();
      this.hasFallenBehind = true;
    } else if (isDue) await this.drain();
  }

  async stop(): Promise<void> {
    if (!this.isOn) return;
    this.end();
    await this.ring.stop();
  }

  private async drain(): Promise<void> {
    this.heardAtMs = this.memory.restedMs;
    if (await this.ring.drain()) return;
    this.end();
    this.hasFallenBehind = true;
  }

  private end(): void {
    this.ring.stopFollowing();
    if (this.replay) this.client.end(this.replay);
    this.replay = this.decoder = undefined;
  }

  private hear(bytes: Uint8Array): void {
    const { memory } = this;
    this.heardAtMs = memory.restedMs;
    const records = this.decoder?.decode(bytes) ?? [];
    const switches = records.filter(({ kind }) => kind === 'switch').length;
    memory.owe(memory.watch.pace().madeMs(bytes.length, switches));
    for (const record of records) {
      if (record.kind === 'begin') this.replay ??= this.client.begin(record);
      else this.replay?.play(record);
    }
  }
}
