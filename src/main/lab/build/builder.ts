import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../../shared/errors';
import { PACKAGE_ROOT } from '../../host/installation';
import type { BuildJobs } from './jobs';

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
  private isClosed = false;

  run<Name extends keyof BuildJobs>(
    name: Name,
    params: Parameters<BuildJobs[Name]>[0],
  ): Promise<Awaited<ReturnType<BuildJobs[Name]>>> {
    const done = this.work.then(() => this.ask({ name, params }));
    this.work = done.catch(() => {});
    return done as never;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  private async ask(job: JobMessage): Promise<unknown> {
    if (this.isClosed) throw new UserError('The lab has closed.');
    const worker = (this.worker ??= startWorker());
    const timer = setTimeout(() => void worker.terminate(), LONGEST_JOB_MS);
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
    if ('failure' in reply) throw new UserError(reply.failure);
    return reply.result;
  }
}

function startWorker(): Worker {
  return new Worker(join(PACKAGE_ROOT, 'out', 'main', 'build-worker.js'));
}
