import { Socket } from 'node:net';
import { EXIT_SPS_FAILED } from '../../../shared/errors';
import { writeAll } from '../../host/atomic';
import { codeOf, failureOf } from '../../host/errors';
import { say } from './tell';

/** A reader that has seen enough, as `head` has, is no failure of ours. Windows's code is EOF. */
const READER_HAS_LEFT = ['EPIPE', 'ECONNRESET', 'EOF', 'ERR_STREAM_DESTROYED'];

/** Node writes to a file once and ignores a short count, which is how a disk begins to fill. */
function finishShortWrites(stream: NodeJS.WriteStream & { fd: number }): void {
  // Terminals and pipes are sockets.
  if ((stream as unknown) instanceof Socket) return;
  stream._write = (chunk: Buffer, _, done) => {
    try {
      writeAll(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

/** A write to standard output or error that fails fails the command, whoever made it. */
export function reportFailedWrites(): void {
  let hasFailed = false;
  for (const stream of [process.stdout, process.stderr]) {
    finishShortWrites(stream);
    stream.on('error', (error) => {
      if (hasFailed || READER_HAS_LEFT.includes(codeOf(error) ?? '')) return;
      hasFailed = true;
      if (stream === process.stdout) say(`cannot write to standard output: ${failureOf(error)}.`);
    });
  }
  process.on('exit', () => {
    if (hasFailed) process.exitCode ||= EXIT_SPS_FAILED;
  });
}
