/**
 * Records a run so that any moment of it can be made again (replay.ts).
 *
 * A processor is deterministic but for its inputs: the words that it reads from devices, the moments
 * at which interrupts come, and what DMA and the console write. Those are logged, and the processor
 * and memory are copied every million steps. No device's state is needed, since a replay has none.
 *
 * Memory is bounded in two ways. Past a number or a size of checkpoints, each new one costs the one whose loss
 * leaves the smallest gap for its age, so the gaps grow in proportion to their distance from the
 * present. Past a size of the logs, the oldest checkpoint goes, and history begins later.
 *
 * Each checkpoint also keeps the set of addresses that may have been executed until the next. A search
 * for code that ran seldom can then pass over most of a long run without replaying it.
 */
import type { Moment } from '../../../shared/history';
import { PC } from '../cpu/architecture';
import type { InputRecorder } from '../cpu/observers';
import type { Processor } from '../cpu/processor';
import { AddressSet } from './address-set';
import { Checkpoints } from './checkpoints';
import { Inputs } from './inputs';

export interface RecordingLimits {
  /** In steps. */
  interval: number;
  mostCheckpoints: number;
  checkpointBytes: number;
  logBytes: number;
}

const MEGABYTE = 1024 * 1024;

export const USUAL_LIMITS: RecordingLimits = {
  interval: 1_000_000,
  mostCheckpoints: 1000,
  checkpointBytes: 64 * MEGABYTE,
  logBytes: 48 * MEGABYTE,
};

export class Recorder implements InputRecorder {
  readonly inputs = new Inputs();
  readonly checkpoints: Checkpoints;
  isAccessing = false;
  /** The present, less the processor's count of instructions. */
  private offset: number;
  private nextCheckpoint = 0;
  /** For each checkpoint, the code that may have run after it. The last is `visiting`. */
  private readonly visited: AddressSet[] = [];
  private visiting!: AddressSet;
  private readonly translated = new AddressSet();

  /** The processor must have no translated code yet. */
  constructor(
    readonly cpu: Processor,
    private readonly limits: RecordingLimits = USUAL_LIMITS,
  ) {
    const { bus } = cpu;
    this.offset = -cpu.executed;
    this.checkpoints = new Checkpoints(cpu);
    this.takeCheckpoint();
    cpu.recorder = this;
    // What a device writes in answer to an instruction falls between two moments.
    bus.onOutsideWrite = (address, value, lanes) =>
      this.inputs.addWrite(this.now + (this.isAccessing ? 0.5 : 0), address, value, lanes);
  }

  get first(): Moment {
    return this.checkpoints.all[0].moment;
  }

  get now(): Moment {
    return this.cpu.executed + this.offset;
  }

  stop(): void {
    this.cpu.recorder = this.cpu.bus.onOutsideWrite = undefined;
  }

  noteRead(physical: number, word: number): void {
    const kind = this.cpu.bus.registerAt(physical)?.kind;
    if (kind && kind !== 'processor') this.inputs.addRead(word);
  }

  /** The part of a span that is left once each end is rid of the stretches that ran none of this code. */
  narrow(start: Moment, end: Moment, code: AddressSet): [start: Moment, end: Moment] {
    const { all } = this.checkpoints;
    const mayHaveRun = (_: unknown, index: number): boolean =>
      all[index].moment < end &&
      (all[index + 1]?.moment ?? Infinity) > start &&
      code.meets(this.visited[index]);
    const [first, last] = [all.findIndex(mayHaveRun), all.findLastIndex(mayHaveRun)];
    if (first < 0) return [start, start];
    return [Math.max(start, all[first].moment), Math.min(end, all[last + 1]?.moment ?? end)];
  }

  noteInterpreted(address: number): void {
    this.visiting.add(address);
  }

  noteTranslated(address: number): void {
    this.visiting.add(address);
    this.translated.add(address);
  }

  noteInterrupt(vector: number): void {
    this.visiting.add(this.cpu.registers[PC]);
    this.inputs.addInterrupt(this.now, vector);
    this.offset++;
  }

  noteIntervention(): void {
    this.inputs.addIntervention(this.now);
    this.offset++;
    this.takeCheckpoint(true);
  }

  noteRefusal(): void {
    this.offset--;
    this.inputs.undoStep(this.now, this.checkpoints.all.at(-1)!.inputs);
    this.noteIntervention();
  }

  noteStretch(): void {
    if (this.now >= this.nextCheckpoint) this.takeCheckpoint();
  }

  private takeCheckpoint(isPinned = false): void {
    const { checkpoints, inputs, limits } = this;
    checkpoints.take(this.now, inputs.mark(), isPinned);
    this.visited.push((this.visiting = new AddressSet()));
    this.visiting.addAll(this.translated);
    this.nextCheckpoint = this.now + limits.interval;
    while (
      checkpoints.all.length > limits.mostCheckpoints ||
      checkpoints.bytes > limits.checkpointBytes
    )
      this.remove(this.leastMissed());
    inputs.cutBefore(checkpoints.all[0].inputs);
    while (inputs.bytes > limits.logBytes && checkpoints.all.length > 1) {
      this.remove(0);
      inputs.cutBefore(checkpoints.all[0].inputs);
    }
  }

  private remove(index: number): void {
    this.checkpoints.remove(index);
    const [after] = this.visited.splice(index, 1);
    this.visited[index - 1]?.addAll(after);
  }

  /** The oldest, if all the others are pinned. */
  private leastMissed(): number {
    const { now } = this;
    const { all } = this.checkpoints;
    let [best, leastLoss] = [0, Infinity];
    for (let index = 1; index < all.length - 1; index++) {
      const loss = (all[index + 1].moment - all[index - 1].moment) / (now - all[index].moment);
      if (all[index].isPinned || loss >= leastLoss) continue;
      best = index;
      leastLoss = loss;
    }
    return best;
  }
}
