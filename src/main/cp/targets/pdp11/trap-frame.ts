import { UserError } from '../../../../shared/errors';
import { wordBytes, wordsOf } from '../../../pdp11/bytes';
import type { CallResult, Registers } from '../../target';

/** Offsets in the frame that the trap handler builds on the program's stack. */
const STATUS = 0o2;
const R0 = 0o4;
const SAVED_SP = 0o20;
const PC = 0o26;
export const FRAME_BYTES = 0o32;
/** What the handler and an interrupt push below the frame while it waits. */
const WAITING_BYTES = 0o20;

const ANSWERED = 0o400;
const RESUME_AS_IS = 0o100000;

export type Write = [address: number, bytes: Uint8Array];

export function registersIn(frameBytes: Uint8Array): Registers {
  const words = wordsOf(frameBytes);
  const general = [...words.slice(R0 / 2, R0 / 2 + 6), words[SAVED_SP / 2] + 4, words[PC / 2]];
  return { general, ps: words[PC / 2 + 1] };
}

export function answerWrites(frame: number, result: CallResult, oldR0: number): Write[] {
  const words = [ANSWERED | (2 * result.skipWords) | (result.failed ? 1 : 0), result.r0 ?? oldR0];
  if (result.r1 !== undefined) words.push(result.r1);
  return [[frame + STATUS, wordBytes(words)]];
}

export function releaseWrites(frame: number): Write[] {
  return [[frame + STATUS, wordBytes([RESUME_AS_IS])]];
}

/**
 * Resumes with other registers, and with `push` on the stack, its last word on top. If the frame's
 * bytes are `known`, registers that stay the same need not be written.
 */
export function resumeWrites(
  frame: number,
  { general, ps }: Registers,
  push: readonly number[],
  memoryTop: number,
  known?: Uint8Array,
): Write[] {
  const [sp, pc] = general.slice(6);
  const tail = wordBytes([pc, ps, ...push.toReversed()]);
  const tailAt = sp - tail.length;
  const overlapsFrame = sp > frame - WAITING_BYTES && tailAt <= frame + SAVED_SP;
  if (sp % 2 !== 0 || sp > memoryTop || tailAt < 0o400 || overlapsFrame) {
    throw new UserError(`the program cannot go on with its sp at ${sp.toString(8)}.`);
  }
  const words = [RESUME_AS_IS, ...general.slice(0, 6), tailAt];
  const old = wordsOf(known?.subarray(STATUS) ?? new Uint8Array());
  const last = words.findLastIndex((word, index) => index === 0 || word !== old[index]);
  return [
    [tailAt, tail],
    [frame + STATUS, wordBytes(words.slice(0, last + 1))],
  ];
}
