import { isatty } from 'node:tty';
import type { Progress } from '../../cp/targets/pdp11/link-target';
import { stepSeconds } from '../../cp/targets/pdp11/steps';
import { say, showStatus } from './tell';

const QUIET_MS = 1000;
const REDRAW_MS = 250;
const VERBS = { load: 'loading', dump: 'dumping' } as const;

/** Shows a load or dump once it has taken a second. */
export class ProgressDisplay {
  private latest: (Progress & { at: number }) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private shownBytes = 0;

  /** The line's rate, if it has one, fills in the time between two steps. */
  constructor(
    private bytesPerSecond: number = Infinity,
    private readonly roundTripMs = 0,
  ) {}

  readonly update = (progress: Progress, bytesPerSecond = this.bytesPerSecond): void => {
    this.bytesPerSecond = bytesPerSecond;
    if (progress.doneBytes >= progress.totalBytes) return this.close();
    this.latest = { ...progress, at: Date.now() };
    this.timer ??= setTimeout(() => this.draw(), QUIET_MS).unref();
  };

  readonly close = (): void => {
    clearTimeout(this.timer);
    this.timer = this.latest = undefined;
    this.shownBytes = 0;
    showStatus('');
  };

  private draw(): void {
    if (!this.latest) return;
    const { what, doneBytes, totalBytes, at } = this.latest;
    if (!isatty(2)) return say(`${VERBS[what]} ${totalBytes} bytes`);
    const rate = Number.isFinite(this.bytesPerSecond) ? this.bytesPerSecond : 0;
    const guess =
      doneBytes + rate * Math.min(stepSeconds(this.roundTripMs), (Date.now() - at) / 1000);
    this.shownBytes = Math.min(totalBytes - 1, Math.max(this.shownBytes, guess));
    const share = Math.floor((100 * this.shownBytes) / totalBytes);
    const left = rate > 0 ? `, ${Math.ceil((totalBytes - this.shownBytes) / rate)} s left` : '';
    showStatus(`${VERBS[what]} ${share}%${left} (control-C cancels)`);
    this.timer = setTimeout(() => this.draw(), REDRAW_MS).unref();
  }
}
