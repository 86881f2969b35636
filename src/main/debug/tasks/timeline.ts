import type { TaskTimeline, Turn } from '../../../shared/api';
import { WORD_MASK } from '../../pdp11/bytes';
import type { Header, TaskTable } from './table';

/** What is kept: this many ticks, and no more than this many turns. */
const SPAN_TICKS = 600;
const MOST_TURNS = 1000;

export const NO_TIMELINE: TaskTimeline = {
  from: 0,
  to: 0,
  resolution: 1 / 60,
  tasks: [],
  spans: [],
  moments: [],
  gaps: [],
};

/** Which task ran when, pieced together from successive reads of the scheduler's history ring. */
export class Timeline {
  turns: Turn[] = [];
  /** Ticks, counted on past 16 bits. */
  private now = 0;
  private historyCount = 0;

  /** Reads at most `mostEntries` of what is new. The header must be fresh. */
  async update(table: TaskTable, header: Header, mostEntries: number): Promise<void> {
    const fresh = (header.historyCount! - this.historyCount) & WORD_MASK;
    const count = Math.min(fresh, mostEntries, table.layout.historyLength);
    const entries = await table.history(header, count);
    const before = this.now;
    const now = before + ((header.tick! - before) & WORD_MASK);
    const starts = entries.map(({ task, tick }) => ({
      task,
      from: now - ((header.tick! - tick) & WORD_MASK),
    }));
    // An entry that was overwritten while it was read is out of order.
    const lastBad = starts.findLastIndex(
      ({ from }, index) => from < before || from > (starts[index + 1]?.from ?? now),
    );
    const known = starts.slice(lastBad + 1);
    if (known.length < fresh) this.begin({ from: before });
    known.forEach((start) => this.begin(start));
    if (this.turns.length === 0) this.begin({ task: header.current, from: before });
    this.turns.at(-1)!.to = now;
    this.turns = this.turns.filter(({ to }) => to >= now - SPAN_TICKS).slice(-MOST_TURNS);
    this.turns[0].from = Math.max(this.turns[0].from, now - SPAN_TICKS);
    [this.now, this.historyCount] = [now, header.historyCount!];
  }

  private begin({ task, from }: Omit<Turn, 'to'>): void {
    const last = this.turns.at(-1);
    if (last) last.to = from;
    this.turns.push({ task, from, to: from });
  }
}
