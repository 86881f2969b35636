/**
 * Liveness and the interference graph, for the register allocator and for leaving SSA form.
 *
 * The variables that are live at the end of each block are found first, by walking back from each
 * use until an assignment is met. Each block is then scanned backwards, and a variable that is
 * written interferes with all that are live at that point, except the source of a copy, which holds
 * the same value. Variables that do not interfere can be merged: a union-find forest names the
 * leader of each group, and the leader has the edges of all its members.
 */

/** What one instruction does to variables, which are numbers: temporaries or registers. */
export interface Step {
  reads: number[];
  writes: number[];
  /** It only copies `reads[0]`, so the two may share a home. */
  isCopy: boolean;
  /** It may go if nothing reads what it writes; `isDead` is then set. */
  isRemovable: boolean;
  isDead?: boolean;
}

/** A basic block. */
export interface Region {
  steps: Step[];
  /** Indexes of regions. */
  successors: number[];
}

/** Walks up from each use, so the cost is the total length of the live ranges. */
export function findLiveOut(regions: Region[], count: number): number[][] {
  const predecessors = regions.map((): number[] => []);
  const exposedIn: number[][] = new Array(count);
  const writtenIn: number[][] = new Array(count);
  regions.forEach(({ steps, successors }, index) => {
    for (const successor of successors) predecessors[successor].push(index);
    for (const { reads, writes } of steps) {
      for (const read of reads)
        if (writtenIn[read]?.at(-1) !== index) (exposedIn[read] ??= []).push(index);
      for (const write of writes) (writtenIn[write] ??= []).push(index);
    }
  });
  const liveOut = regions.map((): number[] => []);
  const lastWritten = new Int32Array(regions.length).fill(-1);
  const lastLiveIn = new Int32Array(regions.length).fill(-1);
  exposedIn.forEach((pending, variable) => {
    for (const index of writtenIn[variable] ?? []) lastWritten[index] = variable;
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (lastLiveIn[index] === variable) continue;
      lastLiveIn[index] = variable;
      for (const predecessor of predecessors[index]) {
        if (liveOut[predecessor].at(-1) !== variable) liveOut[predecessor].push(variable);
        if (lastWritten[predecessor] !== variable) pending.push(predecessor);
      }
    }
  });
  return liveOut;
}

/** With more variables live than this, the graph would grow as their square. */
const MOST_LIVE = 100;

const NONE: ReadonlySet<number> = new Set();

/** Which variables hold different values at one time. Those that do not can be merged. */
export class Interference {
  /** Long-lived variables that were left out, to keep the graph small: they share with none. */
  readonly crowdedOut = new Set<number>();
  private readonly edges: (Set<number> | undefined)[];
  private readonly leaders: Int32Array;

  /** Variables below `firstOrdinary` are never crowded out. */
  constructor(
    regions: Region[],
    count: number,
    private readonly firstOrdinary = 0,
  ) {
    this.edges = new Array(count);
    this.leaders = new Int32Array(count).map((_, index) => index);
    findLiveOut(regions, count).forEach((live, index) => this.scan(regions[index].steps, live));
  }

  /** The variable that stands for all that were merged with this one. */
  leader(variable: number): number {
    const { leaders } = this;
    while (leaders[variable] !== variable)
      variable = leaders[variable] = leaders[leaders[variable]];
    return variable;
  }

  neighbours(leader: number): ReadonlySet<number> {
    return this.edges[leader] ?? NONE;
  }

  /** Does nothing if they interfere. */
  merge(a: number, b: number): void {
    let [kept, lost] = [this.leader(a), this.leader(b)];
    if (kept === lost || this.neighbours(kept).has(lost)) return;
    if (this.crowdedOut.has(kept) || this.crowdedOut.has(lost)) return;
    if (this.neighbours(kept).size < this.neighbours(lost).size) [kept, lost] = [lost, kept];
    for (const neighbour of this.neighbours(lost)) {
      this.edges[neighbour]!.delete(lost);
      this.connect(kept, neighbour);
    }
    this.edges[lost] = undefined;
    this.leaders[lost] = kept;
  }

  private scan(steps: Step[], liveOut: number[]): void {
    const live = new Set<number>();
    for (const variable of liveOut) this.admit(variable, live);
    for (let index = steps.length - 1; index >= 0; index--) {
      const step = steps[index];
      const { reads, writes } = step;
      step.isDead =
        step.isRemovable && !writes.some((write) => live.has(write) || this.crowdedOut.has(write));
      if (step.isDead) continue;
      const source = step.isCopy ? reads[0] : -1;
      for (const write of writes) {
        for (const other of live)
          if (other !== write && other !== source) this.connect(write, other);
      }
      for (const write of writes) live.delete(write);
      for (const read of reads) this.admit(read, live);
    }
  }

  private admit(variable: number, live: Set<number>): void {
    if (!this.crowdedOut.has(variable)) live.add(variable);
    if (live.size <= MOST_LIVE) return;
    for (const oldest of live) {
      if (oldest < this.firstOrdinary) continue;
      live.delete(oldest);
      this.crowdedOut.add(oldest);
      return;
    }
  }

  private connect(a: number, b: number): void {
    (this.edges[a] ??= new Set()).add(b);
    (this.edges[b] ??= new Set()).add(a);
  }
}
