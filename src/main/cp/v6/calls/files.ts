/** The system calls on open files. */

import { signExtend, wordBytes, wordsOf } from '../../../pdp11/bytes';
import { CallError } from '../../call-error';
import type { OpenFile } from '../../files/open-file';
import { PipeEnd } from '../../files/pipe';
import { TerminalFile } from '../../files/streams';
import type { Terminal } from '../../files/terminal';
import type { Call } from '../call';
import { gatherWrites } from '../gathering';
import { BLOCK_BYTES, longWords } from '../structures';

const TERMINAL_MODE_BYTES = 6;
/** `seek` counts from the start, from here or from the end: in bytes, or, 3 higher, in blocks. */
const FROM_START = 0;
const FROM_HERE = 1;
const IN_BLOCKS = 3;

/** As in V6, a count that reaches past memory does no harm until the data does. */
export async function read(call: Call): Promise<number> {
  const [address, count] = call.args;
  const file = call.file('read');
  if (count === 0) return 0;
  const room = call.program.memory.writable(address);
  call.data = await holding(file, () => file.read(Math.min(count, room + 1), call.block));
  call.store(address, call.data);
  return call.data.length;
}

export async function write(call: Call): Promise<number> {
  const [address, count] = call.args;
  call.data = call.trap.written;
  const file = call.file('write');
  if (count === 0) return 0;
  return holding(file, async () => {
    call.data ??= await call.fetch(address, count);
    const written = await file.write(call.data, call.block);
    gatherWrites(call, file);
    return written;
  });
}

/** Keeps a file open for a transfer, during which an interrupt handler might close it. */
async function holding<T>(file: OpenFile, transfer: () => T | Promise<T>): Promise<T> {
  file.hold();
  try {
    return await transfer();
  } finally {
    file.release();
  }
}

export function close(call: Call): void {
  const wasPipe = call.file() instanceof PipeEnd;
  call.process.files.close(call.r0);
  call.program.target.stopGathering?.(call.r0);
  if (wasPipe) call.process.job.announceProcesses();
}

export function dup(call: Call): number {
  return call.process.files.add(call.file());
}

export function pipe({ process }: Call): number[] {
  process.files.needFree(2);
  const { reader, writer } = process.job.makePipe();
  const descriptors = [process.files.add(reader), process.files.add(writer)];
  process.job.announceProcesses();
  return descriptors;
}

function seekable(call: Call): OpenFile {
  const file = call.file();
  if (!file.canSeek) throw new CallError('ESPIPE');
  return file;
}

/** An offset may go below zero for a while, since a long seek is made as two. */
export function seek(call: Call): void {
  const [amount, how] = call.args;
  const file = seekable(call);
  const from = how >= IN_BLOCKS ? how - IN_BLOCKS : how;
  const unit = how >= IN_BLOCKS ? BLOCK_BYTES : 1;
  if (from === FROM_START) file.offset = amount * unit;
  else
    file.offset =
      (from === FROM_HERE ? file.offset : file.status().size) + signExtend(amount) * unit;
}

export function tell(call: Call): number[] {
  return longWords(seekable(call).offset);
}

export function fstat(call: Call): void {
  call.storeStatus(call.args[0], call.file().status());
}

function requireTerminal(call: Call): Terminal {
  const file = call.file();
  if (!(file instanceof TerminalFile)) throw new CallError('ENOTTY');
  return file.terminal;
}

export async function stty(call: Call): Promise<void> {
  const terminal = requireTerminal(call);
  const words = wordsOf(await call.fetch(call.args[0], TERMINAL_MODE_BYTES));
  call.process.job.terminalModes.set(terminal, words);
}

export function gtty(call: Call): void {
  requireTerminal(call);
  call.store(call.args[0], wordBytes(call.process.job.terminalModes.words));
}
