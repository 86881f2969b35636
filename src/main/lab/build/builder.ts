import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../../shared/errors';
import { PACKAGE_ROOT } from '../../host/installation';
import type { BuildJob, BuildOutcome } from './build-project';
import type { BuildJobs } from './jobs';
import type { MakeWatcher } from './make/run-make';

/** A compiler that has gone into a loop must not take the lab's builds with it. */
const LONGEST_JOB_MS = 120_000;

export interface JobMessage {
  name: keyof BuildJobs;
  params: unknown;
}

export type JobReply = { result: unknown } | { failure: string };

/** Compiles and links in a thread of its own, which stays warm, one job at a time. */
export class Builder {
  private worker?: Worker;
  private work: Promise<unknown> = Promise.resolve();
  private making: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** Rejects with the signal's reason as soon as that is aborted. */
  run<Name extends keyof BuildJobs>(
    name: Name,
    params: Parameters<BuildJobs[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<BuildJobs[Name]>>> {
    const done = this.work.then(() => this.ask({ name, params }, signal));
    this.work = done.catch(() => {});
    return unlessAborted(done, signal) as never;
  }

  /** Make works in the project's folder, so builds for two satellites must take turns. */
  make(job: BuildJob, watcher: Required<MakeWatcher>): Promise<BuildOutcome> {
    const turn = unlessAborted(this.making, watcher.signal);
    const done = turn.then(async () =>
      (await import('./make/build-by-make')).buildByMake(job, watcher),
    );
    this.making = Promise.allSettled([this.making, done]).then(() => {});
    return done;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  private async ask(job: JobMessage, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    if (this.isClosed) throw new UserError('The lab has closed.');
    const worker = (this.worker ??= startWorker());
    const abandon = (): void => void worker.terminate();
    const timer = setTimeout(abandon, LONGEST_JOB_MS);
    signal?.addEventListener('abort', abandon);
    const reply = await new Promise<JobReply>((resolve) => {
      const lose = (why: string): void => {
        this.worker = undefined;
        resolve({ failure: `The build was abandoned: ${why}.` });
      };
      worker.removeAllListeners('message').removeAllListeners('error').removeAllListeners('exit');
      worker.on('message', resolve).on('error', (error) => lose(error.message));
      worker.on('exit', () => this.worker === worker && lose('it took more than two minutes'));
      worker.postMessage(job);
    });
    clearTimeout(timer);
    signal?.removeEventListener('abort', abandon);
    // It may have answered just before it was ended.
    if (signal?.aborted) this.worker = undefined;
    if ('failure' in reply) throw new UserError(reply.failure);
    return reply.result;
  }
}

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) reject(signal.reason);
    signal?.addEventListener('abort', () => reject(signal.reason));
    work.then(resolve, reject);
  });
}

function startWorker(): Worker {
  return new Worker(join(PACKAGE_ROOT, 'out', 'main', 'build-worker.js'));
}
