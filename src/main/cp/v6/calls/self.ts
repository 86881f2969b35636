/** The system calls by which a process asks about itself, or changes itself. */

import { setTimeout as delay } from 'node:timers/promises';
import { signExtend, wordBytes } from '../../../pdp11/bytes';
import { CallError } from '../../call-error';
import type { Call } from '../call';
import { now, USER_ID } from '../inodes';
import { SIGNAL, SIGNAL_COUNT } from '../signals';
import { longWords } from '../structures';

export function nothing(): void {}

export function superUserOnly(): never {
  throw new CallError('EPERM');
}

export function badCall(call: Call): never {
  call.process.raise(SIGNAL.badCall);
  throw new CallError('EINVAL');
}

export function time({ program }: Call): number[] {
  return longWords(program.timeFor(now()));
}

export async function sleep(call: Call): Promise<void> {
  await call.block((signal) => delay(call.r0 * 1000, undefined, { signal }));
}

export async function setBreak(call: Call): Promise<void> {
  if (!(await call.program.memory.setBreak(call.args[0]))) throw new CallError('ENOMEM');
}

export function getpid(call: Call): number {
  return call.process.pid;
}

/** The real and the effective identity, of the user or the group. */
export function getId(): number {
  return USER_ID | (USER_ID << 8);
}

export function setId(call: Call): void {
  if ((call.r0 & 0xff) !== USER_ID) superUserOnly();
}

export function nice(call: Call): void {
  if (signExtend(call.r0) < 0) superUserOnly();
}

export async function getSwitches(call: Call): Promise<number> {
  return (await call.program.target.switchRegister()) ?? 0;
}

export async function times(call: Call): Promise<void> {
  const { user, system } = await call.process.ticks();
  const children = call.process.childTicks;
  const words = [user, system, ...longWords(children.user), ...longWords(children.system)];
  call.store(call.args[0], wordBytes(words));
}

export async function profil({ args, program }: Call): Promise<void> {
  const [start, bytes, offset, scale] = args;
  const address = start & ~1;
  if (scale <= 1) return program.target.setProfile(undefined);
  // The clock routine counts in the buffer without looking where that is.
  if (program.memory.writable(address) < bytes) throw program.refuseAddress(address);
  return program.target.setProfile({ address, bytes, offset, scale });
}

export function signal({ args: [number, action], process }: Call): number {
  if (number === 0 || number >= SIGNAL_COUNT || number === SIGNAL.kill) {
    throw new CallError('EINVAL');
  }
  return process.signals.set(number, action);
}
