import type { LinkActivity, TracedCall } from '../../../shared/api';
import { poll, type Feed } from '../api/feed';
import type { Progress } from '../../cp/targets/pdp11/link-target';
import type { Session } from '../satellite/session';

const KEPT_CALLS = 300;
const REFRESH_MS = 200;
/** Rates are taken over this many looks. */
const RATE_LOOKS = 5;

/** What crosses a satellite's link: the latest system calls, and counts. */
export class LinkMonitor {
  private calls: TracedCall[] = [];
  private count = 0;
  private transfer?: Progress;

  constructor(private readonly session: Session) {
    session.progress.on((progress) => {
      this.transfer = progress.doneBytes < progress.totalBytes ? progress : undefined;
    });
    session.stateChanged.on(() => (this.transfer = undefined));
  }

  record(text: string): void {
    this.calls.push({ number: ++this.count, text });
    if (this.calls.length === 2 * KEPT_CALLS) this.calls = this.calls.slice(KEPT_CALLS);
  }

  watch(feed: Feed<LinkActivity>): Promise<never> {
    const looks: { seconds: number; toSp: number; fromSp: number }[] = [];
    let sent = 0;
    return poll(feed, REFRESH_MS, async () => {
      const statistics = await this.session.statistics();
      const now = {
        seconds: performance.now() / 1000,
        toSp: statistics.bytesToSp,
        fromSp: statistics.bytesFromSp,
      };
      if (looks.push(now) > RATE_LOOKS + 1) looks.shift();
      const rate = (way: 'toSp' | 'fromSp'): number =>
        (now[way] - looks[0][way]) / (now.seconds - looks[0].seconds) || 0;
      const calls = this.calls.filter(({ number }) => number > sent).slice(-KEPT_CALLS);
      sent = this.count;
      const bytesPerSecond = { toSp: rate('toSp'), fromSp: rate('fromSp') };
      return { statistics, bytesPerSecond, transfer: this.transfer, calls };
    });
  }
}
