import { Emitter } from '../../shared/emitter';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { Bus } from './bus';
import { PC } from './cpu/architecture';
import { Processor } from './cpu/processor';
import { attachProcessorRegisters } from './cpu/processor-registers';
import { periodTiming } from './cpu/timing';
import { attachLineClock } from './devices/line-clock';
import { SwitchRegister } from './devices/switch-register';
import { IdleDetector } from './idle';
import { LampSampler } from './lamps';
import { IO_PAGE, LAYOUT, Memory, UNMAPPED_IO_PAGE } from './memory';
import { MODEL_TRAITS } from './model';
import type { SimulatedOptions } from './satellite';
import { SECOND, Timeline } from './timeline';
import { type TranslationPolicy, Translator } from './translate/translator';
import { createMemory } from './translate/wasm';

export type MachineOptions = Pick<SimulatedOptions, 'model'> &
  Partial<Pick<SimulatedOptions, 'memoryWords' | 'speed' | 'rom' | 'preloaded' | 'clock'>> & {
    /** Translates hot code, at full speed. Change memory then only by `load` or over the bus. */
    translation?: TranslationPolicy;
  };

const WORDS_PER_K = 1024;

export function checkMemorySize({ model, memoryWords = 0 }: MachineOptions): void {
  const mostWords = (MODEL_TRAITS[model].memoryManagement ? IO_PAGE : UNMAPPED_IO_PAGE) / 2;
  if (memoryWords <= mostWords) return;
  const message = `An ${model} takes at most ${mostWords / WORDS_PER_K}K words of memory.`;
  throw new UserError(message, EXIT_BAD_USAGE);
}

/**
 * A processor with its memory, clock and switches, which runs only when it is called. With no ROM
 * it begins halted: load `memory`, `start` it, and `runToHalt`. Devices attach to `bus`.
 */
export class Machine {
  readonly timeline = new Timeline();
  readonly memory: Memory;
  readonly bus: Bus;
  readonly cpu: Processor;
  readonly switchRegister = new SwitchRegister();
  readonly lamps = new LampSampler();
  /** The processor has halted by itself, with this PC. */
  readonly halted = new Emitter<number>();
  translator?: Translator;
  /** Told between instructions, every few thousand. */
  afterStretch?: () => void;

  private readonly idle: IdleDetector;
  private isPolling = false;
  private readonly warmUp: number = Infinity;
  private readonly createTranslator?: () => Translator;

  constructor(options: MachineOptions) {
    const { model, memoryWords = UNMAPPED_IO_PAGE / 2, speed, rom, clock = true } = options;
    const traits = MODEL_TRAITS[model];
    checkMemorySize(options);
    const policy = speed === 'period' ? undefined : options.translation;
    const shared = policy && createMemory(LAYOUT.end);
    this.memory = new Memory(2 * memoryWords, shared?.buffer);
    this.bus = new Bus(this.memory, this.timeline);
    this.cpu = new Processor(
      traits,
      this.bus,
      speed === 'period' ? periodTiming(model) : undefined,
    );
    if (policy && shared) {
      this.warmUp = policy.warmUp;
      this.createTranslator = () => new Translator(this.cpu, shared, policy);
    }
    this.idle = new IdleDetector(this.cpu, () => this.executeOne());
    attachProcessorRegisters(this.cpu);
    if (clock) attachLineClock(this.bus, model !== 'lsi-11');
    if (traits.hasSwitchRegister) this.switchRegister.attachTo(this.bus);
    const image = rom ?? options.preloaded;
    if (image) {
      this.memory.load(image.address, image.bytes);
      if (rom) this.memory.makeReadOnly(rom.address, rom.bytes.length);
      this.start(image.address);
    }
  }

  get instructions(): number {
    return this.cpu.executed;
  }

  get seconds(): number {
    return this.timeline.now / SECOND;
  }

  /** Nothing will happen until a timed event or input from outside. */
  get isAsleep(): boolean {
    const { state, needsService } = this.cpu;
    return state === 'halted' || this.isPolling || (state === 'waiting' && !needsService);
  }

  get seemsIdle(): boolean {
    return this.idle.isSuspicious;
  }

  start(address: number): void {
    this.cpu.start(address);
    this.cpu.recorder?.noteIntervention();
    this.wake();
  }

  /** To be called when something outside has changed a device or memory. */
  wake(): void {
    this.isPolling = false;
    this.idle.expectPolling();
  }

  /** Executes instructions one at a time, even if the processor was halted, until it halts. */
  step(count: number = 1): void {
    const { cpu } = this;
    this.isPolling = false;
    if (cpu.state === 'halted') cpu.state = 'running';
    for (let done = 0; done < count; done++) {
      this.timeline.fireDueEvents();
      if (cpu.needsService) cpu.service();
      if (cpu.state === 'running') this.executeOne();
    }
  }

  /**
   * Runs until the time `limit`, the next timed event or sleep, whichever comes first. While
   * `awaitsAnswer` is true, it stops at the first sign of polling and does not probe for idleness.
   */
  advance(limit: number, awaitsAnswer?: () => boolean): void {
    const { cpu, timeline } = this;
    if (!this.isAsleep) {
      if (cpu.needsService) cpu.service();
      timeline.beginStretch(limit);
      if (cpu.state === 'running') this.execute();
      this.lamps.sample(cpu);
      this.afterStretch?.();
      cpu.recorder?.noteStretch();
      if (this.seemsIdle && !awaitsAnswer?.()) this.isPolling = this.idle.probe(limit);
      if (cpu.state === 'halted') this.halted.emit(cpu.registers[PC]);
    }
    if (timeline.fireDueEvents()) this.isPolling = false;
  }

  /** Runs, skipping the time that it sleeps. Returns whether it halted within `seconds`. */
  runToHalt(seconds: number = 60): boolean {
    const { cpu, timeline } = this;
    const limit = timeline.now + seconds * SECOND;
    while (cpu.state !== 'halted' && timeline.now < limit) {
      if (this.isAsleep) timeline.skipTo(limit);
      this.advance(limit);
    }
    return cpu.state === 'halted';
  }

  private execute(): void {
    const { cpu, timeline } = this;
    const { warmUp } = this;
    while (timeline.remaining > 0 && cpu.executed < warmUp) cpu.step();
    if (timeline.remaining > 0) (this.translator ??= this.createTranslator!()).run();
  }

  private executeOne(): void {
    this.cpu.step();
    this.lamps.sample(this.cpu);
  }
}
