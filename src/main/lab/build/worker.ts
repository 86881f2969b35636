import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors';
import type { JobMessage, JobReply } from './builder';
import { BUILD_JOBS } from './jobs';

async function perform({ name, params }: JobMessage): Promise<JobReply> {
  try {
    return { result: await BUILD_JOBS[name](params as never) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

parentPort?.on('message', async (job) => parentPort?.postMessage(await perform(job)));
