/**
 * The dynamic translator, which runs hot PDP-11 code as WebAssembly.
 * 1. `run` interprets, and counts how often each address is reached.
 * 2. At an address whose count reaches the threshold, discover.ts gathers a region of the code that
 *    has run from there, and translates each instruction into a `Site` (site.ts).
 * 3. region.ts joins the sites into one function, and region-cache.ts compiles and keeps it.
 * 4. When the PC is at a block of some region, `enter` runs translated code, from region to region,
 *    with a budget: the number of instructions until the timeline's stretch ends.
 *
 * Translated code returns only between instructions: on reaching code with no translation, when the
 * next block does not fit the budget, or when an instruction refuses (it would trap, say) before
 * changing anything. The interpreter executes that instruction. So the results are the
 * interpreter's to the last bit, and so is the instruction at which an interrupt comes.
 */
import { C, KERNEL, N, PC, V, YELLOW_ZONE_TOP, Z } from '../cpu/architecture';
import { FPS } from '../cpu/fp11';
import type { Processor } from '../cpu/processor';
import { NOMINAL_TIME } from '../cpu/timing';
import { LAYOUT } from '../memory';
import { discover, type Profile } from './discover';
import { type DeviceAccess, EXIT, HANDOVER } from './frame';
import { placeOf, PLACES, RegionCache } from './region-cache';
import type { WasmMemory } from './wasm';

export interface TranslationPolicy {
  /** Instructions before the translator starts, so that a short program never pays for it. */
  warmUp: number;
  /** How often code is interpreted before it is translated. */
  threshold: number;
  /** Each translation adds this to the threshold: in a sprawling program, few would pay. */
  thresholdStep?: number;
}

export const USUAL_TRANSLATION: TranslationPolicy = {
  warmUp: 150_000,
  threshold: 1000,
  thresholdStep: 500,
};
const HIGHEST_THRESHOLD = 20_000;
/** A routine whose count is this share of the threshold is translated along with its caller. */
const WARM_SHARE = 1 / 8;

const FLOAT_MODES = FPS.double | FPS.long | FPS.truncate;
const HAS_RUN = 1;

export class Translator {
  /** How many instructions have run as WebAssembly. */
  translated = 0;
  /** Told before each instruction that is interpreted. */
  beforeStep?: () => void;
  readonly cache: RegionCache;

  private readonly handover: Int32Array;
  /** By `placeOf`: how often the address has been reached with no translation to enter. */
  private readonly heat = new Uint16Array(PLACES);
  /** By `placeOf`: whether the instruction has been interpreted, and in which FP11 modes last. */
  private readonly history = new Uint8Array(PLACES);
  private readonly profile: Profile;
  /** The budget of the running code when its time was last counted. */
  private budget = 0;
  private droppedAtEntry = 0;
  private threshold: number;

  constructor(
    private readonly cpu: Processor,
    shared: WasmMemory,
    private readonly policy: TranslationPolicy,
  ) {
    this.threshold = policy.threshold;
    const { heat, history } = this;
    const cache = (this.cache = new RegionCache(cpu, shared, this.reachDevice));
    this.handover = new Int32Array(shared.buffer, LAYOUT.handover, Object.keys(HANDOVER).length);
    const at = (address: number): number => placeOf(cpu, address);
    this.profile = {
      wordAt: (address) => cache.wordAt(address),
      hasRun: (address) => history[at(address)] !== 0 || cache.coverage[at(address)] > 0,
      isWarm: (address) =>
        heat[at(address)] >= WARM_SHARE * policy.threshold || cache.entries[at(address)] !== 0,
      floatModeAt: (address) => history[at(address)] || cpu.fpu.status,
    };
  }

  /** Runs to the end of the timeline's stretch. */
  run(): void {
    const { cpu, cache, heat, history } = this;
    const { timeline, registers } = cpu;
    // An address inside a region gains heat only when translated code has just stopped there, or
    // just before it.
    let wantsEntry = false;
    while (timeline.remaining > 0) {
      let place = placeOf(cpu, registers[PC]);
      if (cache.entries[place] !== 0 && !cpu.needsService) {
        const exit = this.enter();
        if (exit === EXIT.left) this.checkLastReturn();
        if (cpu.needsService) cpu.service();
        if (timeline.remaining <= 0) break;
        place = placeOf(cpu, registers[PC]);
        if (exit === EXIT.left && ++heat[place] >= this.threshold) this.translateHere();
        wantsEntry = exit !== EXIT.outOfTime;
      } else if (!cpu.needsService) {
        const counts = wantsEntry || cache.coverage[place] === 0;
        if (counts && ++heat[place] >= this.threshold) this.translateHere();
        wantsEntry = false;
      }
      history[place] = HAS_RUN | (cpu.fpu.status & FLOAT_MODES);
      this.beforeStep?.();
      cpu.step();
    }
  }

  /** A return to code that is translated has been made often, so only the others are checked. */
  private checkLastReturn(): void {
    const { cpu } = this;
    const noted = this.handover[HANDOVER.lastReturn];
    if (noted && (noted & 0xffff) === cpu.registers[PC]) cpu.guard?.checkReturn(noted >>> 16);
  }

  private enter(): number {
    const { cpu, cache, handover } = this;
    const { flags, fpu } = cpu;
    const checksStack = cpu.mode === KERNEL && cpu.traits.stackLimit !== undefined;
    cache.followMapping();
    this.droppedAtEntry = cache.dropped;
    this.grant(this.instructionsLeft);
    handover[HANDOVER.nz] = (flags & N ? 0x10000 : 0) | (flags & Z ? 0 : 1);
    handover[HANDOVER.overflow] = flags & V ? 0x8000 : 0;
    handover[HANDOVER.carry] = flags & C;
    handover[HANDOVER.floatStatus] = fpu.status;
    handover[HANDOVER.stackFloor] = checksStack ? cpu.stackLimit + YELLOW_ZONE_TOP : 0;
    handover[HANDOVER.guardFloor] = cpu.guard?.stackFloor ?? 0;
    handover[HANDOVER.lastReturn] = 0;

    const exit = cache.dispatch(cache.currentEntries);

    const nz = handover[HANDOVER.nz];
    const signAndZero = (nz >= 0x8000 ? N : 0) | (nz & 0xffff ? 0 : Z);
    cpu.flags =
      signAndZero | (handover[HANDOVER.overflow] & 0x8000 ? V : 0) | handover[HANDOVER.carry];
    fpu.status = handover[HANDOVER.floatStatus];
    this.countTime(handover[HANDOVER.budget]);
    return exit;
  }

  /** The device sees the exact time. If it interrupts or overwrites code, this instruction is the last. */
  private readonly reachDevice: DeviceAccess = (physical, value, lanes, budget) => {
    const { cpu } = this;
    this.countTime(budget);
    let answer: number;
    if (physical === cpu.taskWord) answer = this.reachTaskWord(value, lanes);
    else answer = lanes ? +cpu.writePhysical(physical, value, lanes) : cpu.readPhysical(physical);
    const mustStop = cpu.needsService || this.cache.dropped !== this.droppedAtEntry;
    this.grant(mustStop ? 1 : Math.max(1, this.instructionsLeft));
    return answer;
  };

  /** It is plain memory, so a recorder is not told. */
  private reachTaskWord(value: number, lanes: number): number {
    const { bus, guard, taskWord } = this.cpu;
    if (!lanes) return bus.read(taskWord);
    guard?.followTask(value & 0xffff);
    this.handover[HANDOVER.guardFloor] = guard?.stackFloor ?? 0;
    return +bus.store(taskWord, value, lanes);
  }

  private get instructionsLeft(): number {
    return ((this.cpu.timeline.remaining + NOMINAL_TIME - 1) / NOMINAL_TIME) | 0;
  }

  private grant(budget: number): void {
    this.handover[HANDOVER.budget] = this.budget = budget;
  }

  private countTime(budgetLeft: number): void {
    const executed = this.budget - budgetLeft;
    this.cpu.timeline.remaining -= executed * NOMINAL_TIME;
    this.cpu.executed += executed;
    this.translated += executed;
  }

  private translateHere(): void {
    const { cpu, cache, heat, profile } = this;
    const pc = cpu.registers[PC];
    heat[placeOf(cpu, pc)] = 0;
    const blocks = discover(cpu, profile, pc);
    if (blocks.length === 0) return;
    cache.followMapping();
    cache.add(blocks);
    this.threshold = Math.min(this.threshold + (this.policy.thresholdStep ?? 0), HIGHEST_THRESHOLD);
    for (const { address } of blocks.flat()) heat[placeOf(cpu, address)] = 0;
  }
}
