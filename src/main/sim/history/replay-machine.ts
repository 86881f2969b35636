/** A processor and memory like a recorded one's, whose devices are only the record of them. */
import type { CodeRange, Moment } from '../../../shared/history';
import { Bus, type InterruptLine } from '../bus';
import { Processor } from '../cpu/processor';
import { attachProcessorRegisters } from '../cpu/processor-registers';
import { NOMINAL_TIME } from '../cpu/timing';
import { CHANGING_GUARDS, IO_PAGE, LAYOUT, Memory, PHYSICAL_SIZE } from '../memory';
import { Timeline } from '../timeline';
import { Translator, USUAL_TRANSLATION } from '../translate/translator';
import { createMemory } from '../translate/wasm';
import { type Checkpoint, Checkpoints } from './checkpoints';
import type { InputPosition } from './inputs';
import type { Recorder } from './recorder';

/** In instructions, which the timeline counts as microseconds. */
const LONGEST_STRETCH = 500_000;

/** Its interrupts come from the record, so none may be asked for. */
class ReplayBus extends Bus {
  override interruptLine(): InterruptLine {
    return { request: () => {} };
  }
}

export class ReplayMachine {
  readonly cpu: Processor;
  readonly memory: Memory;
  /** Its own checkpoints, which are of recent use and soon forgotten. */
  readonly checkpoints: Checkpoints;
  /** Told before each step that is interpreted, and before each that is no instruction. */
  beforeStep?: () => void;
  /** An instruction is in the middle of an access to a device. */
  isAccessing = false;

  private readonly translator?: Translator;
  private position!: InputPosition;
  /** The moment, less the processor's count of instructions. */
  private offset = 0;

  constructor(private readonly recorder: Recorder) {
    const { bus: recorded, traits } = recorder.cpu;
    const shared = createMemory(LAYOUT.end);
    this.memory = new Memory(recorded.memory.size, shared?.buffer);
    this.memory.guards.set(recorded.memory.guards.map((guard) => guard & ~CHANGING_GUARDS));
    const bus = new ReplayBus(this.memory, new Timeline());
    this.cpu = new Processor(traits, bus, undefined);
    attachProcessorRegisters(this.cpu);
    const write = (): void => {
      this.isAccessing = true;
      this.catchUpOnWrites(this.moment + 0.5);
      this.isAccessing = false;
    };
    const read = (): number => {
      write();
      return recorder.inputs.takeRead(this.position);
    };
    for (let address = IO_PAGE; address < PHYSICAL_SIZE; address += 2) {
      const isDevice = recorded.registerAt(address) && !bus.registerAt(address);
      if (isDevice) bus.attach(address, { kind: 'data', read, write });
    }
    this.checkpoints = new Checkpoints(this.cpu);
    this.translator = shared && new Translator(this.cpu, shared, USUAL_TRANSLATION);
    if (this.translator) this.translator.beforeStep = () => this.beforeStep?.();
    this.restore(recorder.checkpoints.all[0]);
  }

  get moment(): Moment {
    return this.cpu.executed + this.offset;
  }

  /** Whether the next step is an instruction. */
  get executes(): boolean {
    return this.recorder.inputs.nextEventMoment(this.position) > this.moment;
  }

  /** Has this code interpreted, so that `beforeStep` sees it. */
  expose(code: readonly CodeRange[]): void {
    this.translator?.cache.bar(code);
  }

  save(): void {
    this.checkpoints.take(this.moment, { ...this.position });
  }

  restore(checkpoint: Checkpoint): void {
    this.checkpoints.restore(checkpoint);
    this.position = { ...checkpoint.inputs };
    this.offset = checkpoint.moment - this.cpu.executed;
    this.catchUpOnWrites();
  }

  /** Runs on to a later moment. If `isDone` says so between two stretches, it stops there. */
  runTo(target: Moment, isDone?: () => boolean): void {
    const { cpu, recorder } = this;
    // It may have been left at what was then the present.
    this.catchUpOnWrites();
    while (this.moment < target && !isDone?.()) {
      // A `wait` or a `halt` lasted until the next step, which the record gives.
      cpu.state = 'running';
      const end = Math.min(target, Math.ceil(recorder.inputs.nextEventMoment(this.position)));
      if (end > this.moment) this.execute(Math.min(end - this.moment, LONGEST_STRETCH));
      else this.takeEvent();
      this.catchUpOnWrites();
    }
  }

  private execute(count: number): void {
    const { cpu, translator } = this;
    const { timeline } = cpu;
    timeline.beginStretch(timeline.now + count * NOMINAL_TIME);
    if (translator) return translator.run();
    while (timeline.remaining > 0) {
      this.beforeStep?.();
      cpu.step();
    }
  }

  private takeEvent(): void {
    const { inputs, checkpoints } = this.recorder;
    const event = inputs.nextEvent(this.position);
    this.beforeStep?.();
    if (event.kind !== 'interrupt')
      return this.restore(checkpoints.all.find(({ moment }) => moment === this.moment + 1)!);
    inputs.passEvent(this.position);
    this.cpu.interrupt(event.vector);
    this.offset++;
  }

  private catchUpOnWrites(until = this.moment): void {
    const { inputs } = this.recorder;
    while (inputs.nextEventMoment(this.position) <= until) {
      const event = inputs.nextEvent(this.position);
      if (event.kind !== 'write') return;
      inputs.passEvent(this.position);
      const { address, value, lanes } = event;
      if (this.cpu.bus.registerAt(address)?.kind !== 'data')
        this.cpu.bus.store(address, value, lanes);
    }
  }
}
