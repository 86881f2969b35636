import type { LoggedProcess } from '../../../shared/api';
import type { CpProcess, ProcessSummary } from '../../cp/process';

/** The oldest of the processes that have ended are forgotten beyond this many. */
const MOST_ENDED = 50;

/** The processes of the latest job, with those that have ended: many live too briefly to be seen. */
export class ProcessLog {
  private entries: LoggedProcess[] = [];

  get all(): LoggedProcess[] {
    return this.entries;
  }

  /** Forgets the last job. `onFork` is told of the new one's first child. */
  follow({ processes }: Pick<CpProcess, 'processes'>, onFork: () => void): void {
    this.entries = [];
    processes.on((living) => {
      const wasAlone = this.entries.length <= 1;
      this.take(living);
      if (wasAlone && this.entries.length > 1) onFork();
    });
  }

  private take(living: ProcessSummary[]): void {
    const unseen = new Map(living.map((process) => [process.pid, process]));
    const known = this.entries.map((entry) => {
      const now = unseen.get(entry.pid);
      unseen.delete(entry.pid);
      return now ? { ...now, hasEnded: false } : { ...entry, hasEnded: true };
    });
    const forgotten = known.filter(({ hasEnded }) => hasEnded).slice(0, -MOST_ENDED);
    this.entries = [
      ...known.filter((entry) => !forgotten.includes(entry)),
      ...[...unseen.values()].map((process) => ({ ...process, hasEnded: false })),
    ];
  }
}
