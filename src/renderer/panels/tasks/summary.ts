import type { TasksView } from '../../../shared/api';
import { counted, grouped } from '../../ui/numbers';

/** Such as `100 tasks`, or `7 of 100 read` until all are. The idle task is not counted. */
export function countOf({ tasks, rows }: TasksView): string {
  const own = tasks.filter(({ isIdle }) => !isIdle);
  if (rows && rows.read < rows.total) {
    const idle = tasks.length - own.length;
    return `${grouped(rows.read - idle)} of ${grouped(rows.total - idle)} read`;
  }
  return counted(own.filter(({ state }) => state !== 'ended').length, 'task');
}

export function freshnessOf({ status, source, refreshSeconds, rows }: TasksView): string {
  if (status === 'ended') return 'at the end';
  if (status === 'paused') return 'stopped';
  if (rows && rows.read < rows.total) return 'still reading';
  if (source === 'records') return 'live';
  if (refreshSeconds === undefined) return 'reading the table';
  return `read every ${refreshSeconds.toFixed(refreshSeconds < 10 ? 1 : 0)} s`;
}
