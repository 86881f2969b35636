import { WORD_MASK } from '../../pdp11/bytes';
import type { Header, TaskTable } from './table';
import type { Timeline } from './timeline';

/** Damaged records may have put the timeline ahead of the scheduler, which is no wrap of its clock. */
const MOST_AHEAD_TICKS = 1024;

/** Which task ran when, pieced together from successive reads of the scheduler's history ring. */
export class History {
  private historyCount = 0;

  constructor(
    private readonly table: TaskTable,
    private readonly timeline: Timeline,
  ) {}

  /** Reads at most `mostEntries` of what is new. The header must be fresh. */
  async update(header: Header, mostEntries: number): Promise<void> {
    const { table, timeline } = this;
    const fresh = (header.historyCount! - this.historyCount) & WORD_MASK;
    const count = Math.min(fresh, mostEntries, table.layout.historyLength);
    const entries = await table.history(header, count);
    const before = Math.floor(timeline.now);
    const passed = (header.tick! - before) & WORD_MASK;
    const now = before + (passed > WORD_MASK - MOST_AHEAD_TICKS && timeline.hasBegun ? 0 : passed);
    const starts = entries.map(({ task, tick }) => ({
      task,
      from: now - ((header.tick! - tick) & WORD_MASK),
    }));
    // An entry is out of order if it was overwritten while it was read, or left out for a record.
    const lastBad = starts.findLastIndex(
      ({ from }, index) => from < before || from > (starts[index + 1]?.from ?? now),
    );
    const known = starts.slice(lastBad + 1);
    if (known.length < fresh) timeline.skipTo(known.at(0)?.from ?? now);
    for (const { task, from } of known) {
      timeline.advance(from);
      timeline.run(task);
    }
    if (timeline.running === undefined) timeline.run(header.current);
    timeline.advance(now);
    this.historyCount = header.historyCount!;
  }
}
