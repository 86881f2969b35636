import { RecordRing } from './record-ring';
import type { PacedMemory } from './paced-memory';
import { RecordDecoder, type TaskRecord } from './records';
import type { Replay } from './replay';
import { TICKS_A_SECOND } from './timeline';

/** Long enough for the tick at which a scheduler begins. */
const BEGIN_MS = 40;
/** A scheduler tells the time five times a second, so after this much silence its ring is read. */
const SILENCE_MS = 750;
/** Records that the link sends are stopped once they have run up this much rest. */
const MOST_DEBT_MS = 5000;
/** A meter's readings double the records, so they go first: at this debt, or with so many rows. */
const METER_LIMITS = { debtMs: 500, rows: 32 };
/** If they then fall behind again within this time, they are not asked for during as long. */
const HOLD_OFF_MS = 30_000;
/** After a gap, records count as the source again once they have lasted so long. */
const STEADY_TICKS = 120;

const msOf = (ticks: number): number => (1000 * ticks) / TICKS_A_SECOND;

export interface RecorderClient {
  idOfRow(index: number): number;
  begin(first: Extract<TaskRecord, { kind: 'begin' }>): Replay;
  end(replay: Replay): void;
}

/** Turns a scheduler's records on and off, and plays each unbroken stretch of them into a Replay. */
export class Recorder {
  /** Of the stretch that is under way. */
  replay?: Replay;
  /** The program measures time finely, but its records have been made to count ticks. */
  hasDroppedMeter = false;
  private readonly ring: RecordRing;
  /** There is one from the asking to the end of the stretch. */
  private decoder?: RecordDecoder;
  private heardAtMs = 0;
  private hasHeard = false;
  private hasHeardMeter = false;
  private hasFallenBehind = false;
  /** What records that come unasked have cost beyond their share. No rest of ours slows them. */
  private debtMs = 0;
  private notBeforeMs = 0;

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

  get mayStart(): boolean {
    return !this.isOn && this.memory.restedMs >= this.notBeforeMs;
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
    const { memory, ring } = this;
    if (!this.isOn) return;
    if (!memory.watch.isRunning()) return this.drain();
    const { lookMs, carriesRecords } = memory.watch.pace();
    if (!carriesRecords || this.debtMs > MOST_DEBT_MS) {
      this.fallBehind();
      return ring.stop();
    }
    if (this.hasHeardMeter && this.isStrained) {
      await ring.dropMeter();
      [this.hasDroppedMeter, this.hasHeardMeter] = [true, false];
    }
    if (this.hasHeard && ring.isFollowed) this.heardAtMs = memory.restedMs;
    this.hasHeard = false;
    const quietMs = memory.restedMs - this.heardAtMs;
    if (quietMs >= (ring.isFollowed ? SILENCE_MS : lookMs)) await this.drain();
  }

  async stop(): Promise<void> {
    if (!this.isOn) return;
    this.end();
    await this.ring.stop();
  }

  private get isStrained(): boolean {
    const rows = this.replay?.described.promised ?? 0;
    return this.debtMs > METER_LIMITS.debtMs || rows > METER_LIMITS.rows;
  }

  private async drain(): Promise<void> {
    this.heardAtMs = this.memory.restedMs;
    if (!(await this.ring.drain())) this.fallBehind();
  }

  private fallBehind(): void {
    const { memory } = this;
    const isAgain = this.hasFallenBehind && msOf(this.replay?.ticks ?? 0) < HOLD_OFF_MS;
    if (isAgain && memory.watch.pace().isDuplex) this.notBeforeMs = memory.restedMs + HOLD_OFF_MS;
    this.hasFallenBehind = true;
    this.end();
  }

  private end(): void {
    this.ring.stopFollowing();
    if (this.replay) this.client.end(this.replay);
    this.replay = this.decoder = undefined;
    this.debtMs = 0;
  }

  private hear(bytes: Uint8Array): void {
    const { memory } = this;
    const records = this.decoder?.decode(bytes) ?? [];
    this.hasHeard = true;
    if (!this.hasDroppedMeter) this.hasHeardMeter ||= records.some(({ kind }) => kind === 'fine');
    const ticks = this.replay?.ticks ?? 0;
    for (const record of records) {
      if (record.kind === 'begin') this.replay ??= this.client.begin(record);
      else this.replay?.play(record);
    }
    const { madeMs, sentMs, isDuplex } = memory.watch.pace();
    const made = madeMs(bytes.length, records.filter(({ kind }) => kind === 'switch').length);
    if (!isDuplex) return memory.owe(made);
    if (!this.replay || this.replay.described.isUnderWay) return;
    const passedMs = msOf(this.replay.ticks - ticks);
    this.debtMs = Math.max(0, this.debtMs + made + sentMs(bytes.length) - passedMs);
  }
}
