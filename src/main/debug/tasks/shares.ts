import type { TaskView, Turn } from '../../../shared/api';
import type { Layout } from '../../toolchain/ld/task-table';
import type { Row } from './table';

/** Shares are of about this much of the past, or of the time between two sweeps if that is more. */
export const SHARES_SECONDS = 2;
const WINDOW_MS = 1000 * SHARES_SECONDS;
const MOST_SAMPLES = 200;

export type Share = Pick<TaskView, 'share' | 'isBrief'>;

/** Each task's share of these turns. */
export function sharesOfTurns(turns: Turn[]): (id: number) => Share {
  const amounts = new Map<number | undefined, number>();
  for (const { task, from, to } of turns) amounts.set(task, (amounts.get(task) ?? 0) + to - from);
  const total = [...amounts.values()].reduce((sum, amount) => sum + amount, 0);
  return (id) => ({
    share: total ? (amounts.get(id) ?? 0) / total : undefined,
    isBrief: amounts.get(id) === 0,
  });
}

/** Each task's share of the processor: by the table's counts, or else by who was seen to run. */
export class Shares {
  private readonly sweeps: { at: number; rows: Map<number, Row> }[] = [];
  private readonly samples: number[] = [];

  constructor(private readonly layout: Layout) {}

  sample(current: number): void {
    if (this.samples.push(current) > MOST_SAMPLES) this.samples.shift();
  }

  /** The shares after a sweep made at time `at`. Without `at`, they are of the whole run. */
  after(rows: Row[], at?: number): Map<number, Share> {
    const earlier = at === undefined ? undefined : this.windowTo(rows, at);
    const amounts = rows.map((row) => this.amountOf(row, earlier?.get(row.id)));
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    return new Map(
      rows.map(({ id, turns = 0 }, index) => {
        const isBrief = amounts[index] === 0 && turns !== (earlier?.get(id)?.turns ?? 0);
        return [id, { share: total ? amounts[index] / total : undefined, isBrief }];
      }),
    );
  }

  /** Notes this sweep, and gives the one at the far end of the window. */
  private windowTo(rows: Row[], at: number): Map<number, Row> | undefined {
    const { sweeps } = this;
    while (sweeps.length > 1 && at - sweeps[1].at >= WINDOW_MS) sweeps.shift();
    const earliest = sweeps.at(0);
    sweeps.push({ at, rows: new Map(rows.map((row) => [row.id, row])) });
    return earliest?.rows;
  }

  private amountOf({ id, timeUsed }: Row, earlier?: Row): number {
    if (timeUsed === undefined) return this.samples.filter((sample) => sample === id).length;
    const wrap = 256 ** this.layout.fields.timeUsed!.size;
    const gained = (timeUsed - (earlier?.timeUsed ?? 0) + wrap) % wrap;
    // A count that has gone back is a new task's, in an old row.
    return gained < wrap / 2 ? gained : timeUsed;
  }
}
