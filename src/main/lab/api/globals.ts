import { UserError } from '../../../shared/errors';
import { suggestGlobals } from '../../debug/globals/suggest';
import { GlobalWatch } from '../instruments/global-watch';
import type { RunRecord } from '../satellite/connected-satellite';
import { rest, whileWatched } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const MOST_SUGGESTIONS = 200;
/** Globals are not read more often than this, however cheap that is. */
const LEAST_INTERVAL_MS = 50;
const watches = new WeakMap<RunRecord, GlobalWatch>();

export const globalMethods = {
  async 'globals.suggest'(lab, { satellite, text }) {
    const { latest } = await lab.connected(satellite);
    if (!latest) throw new UserError('Run a program first, and its globals are listed here.');
    const all = await suggestGlobals(latest.program.debugSymbols, text.trim());
    return { suggestions: all.slice(0, MOST_SUGGESTIONS), total: all.length };
  },
} satisfies Partial<MethodHandlers>;

export const globalFeeds = {
  async globals(lab, { satellite, expressions }, feed) {
    const connected = await lab.connected(satellite);
    if (expressions.length === 0) return;
    // A program that stands still is read once, and again if the debugger may have changed it.
    let hasChanged = true;
    const noteChange = (): void => void (hasChanged = true);
    whileWatched(feed, connected.session.stateChanged, noteChange);
    whileWatched(feed, connected.debugSession.changed, noteChange);

    for (; ; await rest(feed, LEAST_INTERVAL_MS)) {
      const run = connected.latest;
      if (!run) continue;
      const watch = watches.get(run) ?? new GlobalWatch(connected, run);
      watches.set(run, watch);
      const sample = watch.sampler(feed.stopped);
      const isReadable = (): boolean => connected.latest === run && watch.isReadable;
      for (; connected.latest === run; await rest(feed, LEAST_INTERVAL_MS)) {
        if (!isReadable() || !(watch.isRunning || hasChanged)) continue;
        hasChanged = false;
        const taken = await sample(expressions);
        if (isReadable()) await feed.send(taken);
        else hasChanged = true;
      }
    }
  },
} satisfies Partial<FeedHandlers>;
