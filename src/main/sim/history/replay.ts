/**
 * Makes any recorded moment again, and searches among them, on a machine of its own.
 *
 * To reach a moment, it restores the last checkpoint before it and runs on. On the way it takes
 * checkpoints of its own, ever closer together, since the next moment that is wanted is most often
 * a little earlier. A search runs through a span with the code of interest interpreted and the data
 * watched; the rest is translated. Backwards, it takes spans that grow as they recede from the
 * start, and gives the last find in the first span that has any.
 */
import { performance } from 'node:perf_hooks';
import type { HistorySearch, Moment, PastState, SearchResult } from '../../../shared/history';
import { PC, USER } from '../cpu/architecture';
import { UNMAPPED_SPACE } from '../cpu/mmu';
import { GUARD } from '../memory';
import { AddressSet } from './address-set';
import type { Recorder } from './recorder';
import { ReplayMachine } from './replay-machine';

/** In steps. Each span, and each distance between the replay's checkpoints, is `GROWTH` times the last. */
const SHORTEST_SPAN = 512;
const LONGEST_SPAN = 8 * 1024 * 1024;
const GROWTH = 4;
const MOST_OWN_CHECKPOINTS = 40;
/** A search gives up the thread after so long, since other satellites may share it. */
const SLICE_MS = 50;

type Find = { kind: 'code' | 'data'; moment: Moment };

export class Replay {
  private readonly machine: ReplayMachine;

  constructor(
    private readonly recorder: Recorder,
    private readonly isUserMode: boolean,
  ) {
    this.machine = new ReplayMachine(recorder);
  }

  /** A moment that is no longer kept stands for the first that is. */
  stateAt(moment: Moment): PastState {
    const { cpu, memory, executes, moment: reached } = this.seek(moment);
    const general = [...cpu.registers];
    const physical = cpu.mmu.physicalOf(general[PC] | cpu.instructionSpace) ?? 0;
    return {
      moment: reached,
      general,
      ps: cpu.status,
      instruction: memory.words[physical >> 1],
      executes,
    };
  }

  read(moment: Moment, address: number, count: number): Uint8Array {
    const { bytes } = this.seek(moment).memory;
    return new Uint8Array(count).map((_, offset) => bytes[this.physicalOf(address + offset) ?? -1]);
  }

  accumulators(moment: Moment): number[][] {
    return Array.from(this.seek(moment).cpu.fpu.accumulators, (value) =>
      [48n, 32n, 16n, 0n].map((shift) => Number(BigInt.asUintN(16, value >> shift))),
    );
  }

  search(search: HistorySearch): SearchResult {
    const { first, now } = this.recorder;
    const { low, high, isBackwards } = search;
    let [start, end] = [Math.max(low, first), Math.min(high + 1, now)];
    const deadline = performance.now() + SLICE_MS;
    const wanted = AddressSet.of(search.code);

    for (let span = SHORTEST_SPAN; ; span = Math.min(span * GROWTH, LONGEST_SPAN)) {
      if (search.data.length === 0) [start, end] = this.recorder.narrow(start, end, wanted);
      if (start >= end) return { kind: 'nothing' };
      if (performance.now() > deadline)
        return { kind: 'unfinished', next: isBackwards ? end - 1 : start };
      const [from, to] = isBackwards
        ? [Math.max(start, end - span), end]
        : [start, Math.min(end, start + span)];
      const found = this.scan(from, to, search, wanted);
      if (found) return { kind: found.kind, state: this.stateAt(found.moment) };
      [start, end] = isBackwards ? [start, from] : [to, end];
    }
  }

  private physicalOf(address: number): number | undefined {
    const { mmu } = this.machine.cpu;
    return mmu.physicalOf(address | (this.isUserMode ? mmu.spaceOf(USER, true) : UNMAPPED_SPACE));
  }

  private seek(wanted: Moment): ReplayMachine {
    const { machine, recorder } = this;
    const { first } = recorder;
    const target = Math.max(first, Math.min(wanted, recorder.now));
    const isOnTheWay = (moment: Moment): boolean => moment >= first && moment <= target;
    const nearest = [...recorder.checkpoints.all, ...machine.checkpoints.all]
      .filter(({ moment }) => isOnTheWay(moment))
      .reduce((best, each) => (each.moment > best.moment ? each : best));
    const isAhead = isOnTheWay(machine.moment) && machine.moment >= nearest.moment;
    if (!isAhead) machine.restore(nearest);

    let distance = SHORTEST_SPAN;
    while (distance * GROWTH < target - machine.moment) distance *= GROWTH;
    for (; distance >= SHORTEST_SPAN; distance /= GROWTH) {
      if (target - distance <= machine.moment) continue;
      machine.runTo(target - distance);
      if (machine.checkpoints.all.length >= MOST_OWN_CHECKPOINTS) machine.checkpoints.remove(0);
      machine.save();
    }
    machine.runTo(target);
    return machine;
  }

  /** The first find from `start` up to `end`, or the last. */
  private scan(
    start: Moment,
    end: Moment,
    { code, data, isBackwards: wantsLast }: HistorySearch,
    wanted: AddressSet,
  ): Find | undefined {
    const { isUserMode } = this;
    // Where the data lies is known best at the end that the search came from.
    const machine = this.seek(isUserMode && wantsLast && data.length > 0 ? end : start);
    const watched = data.flatMap(({ address, count }) =>
      Array.from({ length: count }, (_, offset) => this.physicalOf(address + offset) ?? []).flat(),
    );
    const { cpu, memory } = this.seek(start);
    const { registers } = cpu;
    let found: Find | undefined;
    let stepping = start;
    const note = (kind: Find['kind']): void => {
      if (wantsLast || !found) found = { kind, moment: stepping };
    };
    // A store of a word tests the guard of its first byte alone.
    const watch = (isSet: boolean): void =>
      watched.forEach((address) =>
        memory.setGuard(GUARD.watched, address & ~1, address + 1, isSet),
      );

    watch(true);
    memory.onWatchedChange = (address) => {
      if (!watched.includes(address)) return;
      // A write by DMA may follow translated code, which has not been seen step by step.
      stepping = Math.max(stepping, machine.moment - (machine.isAccessing ? 0 : 1));
      note('data');
    };
    machine.expose(code);
    machine.beforeStep = () => {
      const pc = registers[PC];
      stepping = machine.moment;
      if (!wanted.has(pc) || (isUserMode && cpu.mode !== USER)) return;
      const isFound = code.some(
        ({ start, end, register }) =>
          pc >= start && pc < end && (!register || registers[register.number] === register.value),
      );
      if (isFound) note('code');
    };
    machine.runTo(end, () => !wantsLast && found !== undefined);
    machine.beforeStep = memory.onWatchedChange = undefined;
    machine.expose([]);
    watch(false);
    return found;
  }
}
