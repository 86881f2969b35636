/** The system calls that make, replace, signal and end processes. */

import { wordsOf } from '../../../pdp11/bytes';
import { CallError } from '../../call-error';
import { asText } from '../../files/root-folder';
import type { Call } from '../call';
import { readProgramFile } from '../program';
import { SIGNAL_COUNT } from '../signals';

/** V6's limit on the strings of `exec`, each with its zero. */
const MOST_ARGUMENT_BYTES = 510;
const POINTERS_AT_ONCE = 8;
const STOPPED = 0o177;

export function exit(call: Call): void {
  call.process.exit(call.r0 & 0xff);
}

/** The child goes on at the word after the call, and the parent steps over that word. */
export async function fork(call: Call): Promise<number> {
  const childSkips = call.result.skipWords++;
  return (await call.process.fork(call.trap, childSkips)).pid;
}

export async function wait(call: Call): Promise<number[]> {
  const { process } = call;
  for (;;) {
    const children = process.job.childrenOf(process);
    if (children.length === 0) throw new CallError('ECHILD');
    for (const child of children) {
      if (child.waitStatus !== undefined) {
        process.job.reap(child, process);
        return [child.pid, child.waitStatus];
      }
      if (child.traceStop?.isReported === false) {
        child.traceStop.isReported = true;
        return [child.pid, (child.traceStop.signal << 8) | STOPPED];
      }
    }
    await process.childChanged.wait(call.block);
  }
}

export function kill({ process, r0: pid, args: [signal] }: Call): void {
  const chosen = process.job.all.filter((other) => (pid ? other.pid === pid : other !== process));
  if (chosen.length === 0) throw new CallError('ESRCH');
  if (signal === 0 || signal >= SIGNAL_COUNT) return;
  for (const other of chosen) {
    if (other === process) other.raise(signal);
    else other.post(signal);
  }
}

export async function exec(call: Call): Promise<void> {
  const path = await call.path(0);
  const hostPath = call.fileSystem.executable(path, call.process.folder);
  const args = await fetchArguments(call, call.args[1]);
  const file = readProgramFile(hostPath, asText(path));
  await call.process.exec(
    file,
    args.map((arg) => Buffer.from(arg, 'latin1')),
  );
}

async function fetchArguments(call: Call, list: number): Promise<string[]> {
  const args: string[] = [];
  let room = MOST_ARGUMENT_BYTES;
  for (;;) {
    const next = list + 2 * args.length;
    const readable = Math.max(1, call.program.memory.readable(next) >> 1);
    const pointers = wordsOf(await call.fetch(next, 2 * Math.min(POINTERS_AT_ONCE, readable)));
    for (const pointer of pointers) {
      if (pointer === 0) return args;
      const arg = await call.string(pointer, room - 1);
      if (arg === undefined) throw new CallError('E2BIG');
      room -= arg.length + 1;
      args.push(arg);
    }
  }
}
