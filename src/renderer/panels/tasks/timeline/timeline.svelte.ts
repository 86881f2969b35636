import { lab } from '../../../app/lab';
import { TimelineCache } from './cache';
import { NOTHING_KEPT, widened, type Range } from './range';
import { fixedLanesOf, type FixedLane } from './scene';
import * as viewports from './viewport';

/** Nothing touches this, so the answer has only the bounds of what is kept. */
const BEYOND_ALL = { from: Number.MAX_SAFE_INTEGER };
/** The recent past is fetched again once in so many refreshes. */
const REFRESHES_A_REVIEW = 20;
/** This share of the width is fetched beyond each edge, so that a pan finds something there. */
const MARGIN = 0.25;

/** One run's timeline as a panel shows it: where the user looks, and what has been fetched for that. */
export class Timeline {
  readonly cache = new TimelineCache();
  viewport = $state.raw(viewports.FIRST_VIEWPORT);
  kept = $state.raw(NOTHING_KEPT);
  fixedLanes = $state.raw<FixedLane[]>(['Processor']);
  /** Rises whenever the cache has changed. */
  revision = $state(0);
  readonly range = $derived(viewports.rangeOf(this.viewport, this.kept));
  readonly isFollowing = $derived(this.viewport.end === undefined);
  private isFetching = false;
  private isStale = false;
  private refreshes = 0;
  private lastAnswer = '';

  constructor(private readonly satellite: string) {}

  togglePause(): void {
    const { viewport, kept } = this;
    this.viewport = this.isFollowing
      ? viewports.paused(viewport, kept)
      : { seconds: viewport.seconds };
  }

  pan(share: number): void {
    this.viewport = viewports.panned(this.viewport, this.kept, share);
  }

  zoom(factor: number, anchor?: number): void {
    this.viewport = viewports.zoomed(this.viewport, this.kept, factor, anchor);
  }

  show(time: number): void {
    this.viewport = viewports.showing(this.viewport, this.kept, time);
  }

  showAll(): void {
    this.viewport = viewports.showingAll(this.kept);
  }

  /** Fetches what is new, and what is missing of the view. Calls that come meanwhile count as one. */
  async refresh(): Promise<void> {
    this.isStale = true;
    if (this.isFetching) return;
    this.isFetching = true;
    try {
      while (this.isStale) {
        this.isStale = false;
        await this.fetch();
      }
    } catch {
      // The `tasks` feed fails for the same reason, and the panel shows that.
    } finally {
      this.isFetching = false;
    }
  }

  private async fetch(): Promise<void> {
    const { cache, satellite } = this;
    const wanted = (): Range =>
      widened(viewports.rangeOf(this.viewport, cache.kept), MARGIN * this.viewport.seconds);
    const take = async (piece: Range): Promise<void> => {
      cache.take(piece, await lab.call('tasks.timeline', { satellite, ...piece }));
      this.publish();
    };

    const news = cache.news(wanted());
    const answer = await lab.call('tasks.timeline', { satellite, ...(news ?? BEYOND_ALL) });
    if (news) cache.take(news, answer);
    cache.noteBounds(answer);
    if (++this.refreshes % REFRESHES_A_REVIEW === 0 && cache.recent) await take(cache.recent);
    for (let piece; (piece = cache.missing(wanted()));) await take(piece);
    cache.trim(wanted());
    // Records come less often than they are asked for, and drawing is the dear part.
    const text = JSON.stringify(answer);
    if (text !== this.lastAnswer) this.publish();
    this.lastAnswer = text;
  }

  private publish(): void {
    this.kept = this.cache.kept;
    this.fixedLanes = fixedLanesOf(this.cache);
    this.revision++;
  }
}
