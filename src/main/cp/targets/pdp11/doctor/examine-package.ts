/** Tests a line on which the communication package has answered: its bytes, its noise and its rate. */
import { baudOf, BITS_PER_BYTE } from '../../../../link/baud';
import { HARMLESS_TAG, QUESTION_BYTES, type Dialogue } from '../../../../link/dialogue';
import { LONGEST_ROUND_TRIP_MS } from '../../../../link/round-trip';
import { FINDINGS, XON, type Finding } from './findings';

/** Bytes that drivers, servers and telnet intercept. XOFF is last: it may stop the line. */
export const SPECIAL_BYTES = [
  0o3,
  0o4,
  0o12,
  0o15,
  0o32,
  0o34,
  0o35,
  0o177,
  0o377,
  XON,
  0o221,
  0o23,
  0o223,
];
/** The likeliest first. */
export const USUAL_RATES = [9600, 19200, 38400, 4800, 2400, 1200, 300, 600, 57600, 115200];
const BYTE_TRIES = 6;
/** Between questions that do not wait for each other: the package is deaf while it answers. */
const SPACING_MS = 30;
const BLOCKS = 8;
const BLOCK_BYTES = 64;
const FIRST_BLOCK_TAG = 0o140;
/** A block's time at 300 baud, in case that is the true rate. */
const SLOW_BLOCK_MS = 2200;
/** The slowest processor needs this long for a block, on any line. */
const LEAST_BLOCK_MS = 16;
/** The next lower rate takes twice as long. */
const SLOWER_BY = 1.7;
const TIMING_ERROR_MS = 40;

async function succeeds(attempt: () => Promise<unknown>): Promise<boolean> {
  for (let tries = 0; tries < BYTE_TRIES; tries++) if (await attempt()) return true;
  return false;
}

async function alwaysSucceeds(attempt: () => Promise<unknown>): Promise<boolean> {
  return !(await succeeds(async () => !(await attempt())));
}

/** The tags that draw no answer. They share one wait, which counts on a line with a long delay. */
async function unanswered(dialogue: Dialogue, tags: readonly number[]): Promise<number[]> {
  const missing = (): number[] => tags.filter((tag) => !dialogue.answerTo(tag));
  dialogue.forget();
  for (const tag of tags) {
    dialogue.pose(tag);
    const isAnswered = (): boolean => dialogue.answerTo(tag) !== undefined;
    await dialogue.until(isAnswered, dialogue.bytesMs(QUESTION_BYTES) + SPACING_MS);
  }
  await dialogue.until(() => missing().length === 0, dialogue.timeFor(QUESTION_BYTES));
  return missing();
}

/** A read's tag comes back in its answer, so it tries one byte value in both directions. */
async function findLostByte(dialogue: Dialogue): Promise<number | undefined> {
  let suspects = SPECIAL_BYTES;
  for (let pass = 0; pass < BYTE_TRIES; pass++) suspects = await unanswered(dialogue, suspects);
  for (const byte of suspects) {
    if (await succeeds(() => dialogue.ask(byte))) continue;
    dialogue.send([XON]);
    // Blame the byte only if ordinary reads never fail. Otherwise noise may have hit every try.
    return (await alwaysSucceeds(() => dialogue.ask(HARMLESS_TAG))) ? byte : undefined;
  }
  return undefined;
}

/** The time of each read that was answered whole. Each has its own tag, so that none is mistaken. */
async function timeReads(
  dialogue: Dialogue,
  address: number,
  count: number,
  reads: number,
): Promise<number[]> {
  const times: number[] = [];
  for (let read = 0; read < reads; read++) {
    const began = dialogue.roundTrip.now();
    const usualMs = dialogue.timeFor(QUESTION_BYTES + count);
    const limitMs = usualMs + (times.at(-1) ?? (read < 2 ? SLOW_BLOCK_MS : 0));
    if (await dialogue.ask(FIRST_BLOCK_TAG + read, address + read * count, count, limitMs)) {
      times.push(dialogue.roundTrip.now() - began);
    }
  }
  return times;
}

/** A delay is the same for short and long answers. A lower rate than we think shows in long ones. */
async function slowerRate(
  dialogue: Dialogue,
  address: number,
  blockTimes: number[],
): Promise<number | undefined> {
  const expectedMs = Math.max(LEAST_BLOCK_MS, dialogue.bytesMs(BLOCK_BYTES));
  const tooLongMs = Math.max(SLOWER_BY * expectedMs, expectedMs + TIMING_ERROR_MS);
  const blockMs = Math.min(...blockTimes);
  if (dialogue.line.latencyMs === 0 || blockMs - dialogue.roundTrip.typicalMs < tooLongMs) {
    return undefined;
  }
  const dataMs = blockMs - Math.min(...(await timeReads(dialogue, address, 0, 3)));
  if (dataMs < tooLongMs) return undefined;
  const baud = (1000 * BITS_PER_BYTE * BLOCK_BYTES) / dataMs;
  const distance = (rate: number): number => Math.abs(Math.log(rate / baud));
  return USUAL_RATES.toSorted((a, b) => distance(a) - distance(b))[0];
}

export async function examinePackage(dialogue: Dialogue, address: number): Promise<Finding> {
  if (dialogue.roundTrip.typicalMs > LONGEST_ROUND_TRIP_MS) return FINDINGS.tooFar;
  const lostByte = await findLostByte(dialogue);
  if (lostByte !== undefined) return FINDINGS.lostBytes([lostByte]);
  const times = await timeReads(dialogue, address, BLOCK_BYTES, BLOCKS);
  if (times.length < BLOCKS) return FINDINGS.noisy(BLOCKS - times.length, BLOCKS);
  const rate = await slowerRate(dialogue, address, times);
  if (rate === undefined) return FINDINGS.package(address);
  return FINDINGS.slowerRate(baudOf(dialogue.line), rate);
}
