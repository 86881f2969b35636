/**
 * Detects polling loops, so that a satellite that only waits for a device can sleep.
 *
 * The bus counts reads of status registers since a device last did any work. When there have been
 * enough, `probe` notes the registers and single-steps, with a journal of the memory that is
 * written. If the program reads a status register and comes back to the same PC, with the same
 * registers, status and memory, it is at a fixed point. A status register changes only by a write,
 * a timed event or input from outside, so the loop must repeat until one of those, and the time
 * between can be skipped.
 */
import { PC } from './cpu/architecture';
import type { Processor } from './cpu/processor';
import { LAYOUT } from './memory';

/** Status reads in a row that start a probe. One that runs its full length doubles the number. */
const FEWEST_POLLS = 6;
const MOST_POLLS = 4096;
/** In instructions. */
const LONGEST_LOOP = 128;

export class IdleDetector {
  /** The floating accumulators and the general registers, which lie side by side. */
  private readonly allRegisters: Int32Array;
  private readonly registersBefore: Int32Array;

  constructor(
    private readonly cpu: Processor,
    private readonly step: () => void,
  ) {
    const { accumulators, handover } = LAYOUT;
    this.allRegisters = new Int32Array(
      cpu.bus.memory.buffer,
      accumulators,
      (handover - accumulators) / 4,
    );
    this.registersBefore = this.allRegisters.slice();
    cpu.bus.pollLimit = FEWEST_POLLS;
  }

  /** Called after input from outside, so that the next polling loop is probed promptly. */
  expectPolling(): void {
    this.cpu.bus.polls = 0;
    this.cpu.bus.pollLimit = FEWEST_POLLS;
  }

  get isSuspicious(): boolean {
    return this.cpu.bus.polls >= this.cpu.bus.pollLimit;
  }

  /** Whether the program is idle. Runs one pass of its loop, up to `limit` or the next event. */
  probe(limit: number): boolean {
    const { cpu } = this;
    const { bus, timeline, status, fpu, registers } = cpu;
    const { polls, pollLimit } = bus;
    const pc = registers[PC];
    const floatStatus = fpu.status;
    this.registersBefore.set(this.allRegisters);
    const journal = (cpu.journal = new Map<number, number>());

    let steps = 0;
    let isIdle = false;
    while (!isIdle && steps < LONGEST_LOOP && bus.polls >= polls && cpu.state === 'running') {
      if (timeline.now >= Math.min(limit, timeline.nextEventTime)) break;
      this.step();
      steps++;
      if (registers[PC] !== pc || bus.polls <= polls) continue;
      isIdle = cpu.status === status && fpu.status === floatStatus && this.isAsBefore(journal);
    }

    cpu.journal = undefined;
    bus.polls = 0;
    if (isIdle) bus.pollLimit = FEWEST_POLLS;
    else if (steps === LONGEST_LOOP) bus.pollLimit = Math.min(2 * pollLimit, MOST_POLLS);
    return isIdle;
  }

  private isAsBefore(journal: Map<number, number>): boolean {
    const { allRegisters, registersBefore } = this;
    const { words } = this.cpu.bus.memory;
    for (const [index, value] of journal) if (value !== words[index]) return false;
    for (let index = 0; index < allRegisters.length; index++) {
      if (allRegisters[index] !== registersBefore[index]) return false;
    }
    return true;
  }
}
