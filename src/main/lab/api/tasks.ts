import type { TasksView } from '../../../shared/api';
import type { Unsubscribe } from '../../../shared/emitter';
import { NO_TIMELINE } from '../../debug/tasks/timeline';
import { hasTaskTable } from '../../toolchain/ld/task-table';
import { TaskWatch } from '../instruments/task-watch';
import type { RunRecord } from '../satellite/connected-satellite';
import { poll, rest } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const NO_TABLE_MS = 200;
const watches = new WeakMap<RunRecord, TaskWatch>();

export const taskMethods = {
  async 'tasks.timeline'(lab, { satellite, from, to }) {
    const run = (await lab.connected(satellite)).latest;
    return (run && watches.get(run)?.timeline(from, to)) ?? NO_TIMELINE;
  },
} satisfies Partial<MethodHandlers>;

export const taskFeeds = {
  async tasks(lab, { satellite }, feed) {
    const connected = await lab.connected(satellite);
    let shown: RunRecord | undefined | null = null;
    let leave: Unsubscribe | undefined;
    const look = async (): Promise<TasksView> => {
      const run = connected.latest;
      const isFirstLook = run !== shown;
      shown = run;
      if (!run || !hasTaskTable(run.program.executable)) {
        if (!isFirstLook) await rest(feed, NO_TABLE_MS);
        return { status: 'none', tasks: [] };
      }
      const watch = watches.get(run) ?? new TaskWatch(connected, run);
      watches.set(run, watch);
      if (!isFirstLook) return watch.next();
      leave?.();
      leave = watch.join();
      return watch.latest;
    };
    await poll(feed, 0, look).finally(() => leave?.());
  },
} satisfies Partial<FeedHandlers>;
