/**
 * Finds out why a line does not work. It only reads, so a running program goes on. Three faults
 * look alike at first, since each leaves a question unanswered:
 * - delay: the answer comes whole, but late. Its tag shows which question it belongs to;
 * - noise: the answer begins as it should, and is damaged further on;
 * - a wrong rate: nothing that comes is like an answer, and another rate draws one.
 */
import { EXIT_BAD_USAGE, UserError } from '../../../../../shared/errors';
import type { Line } from '../../../../../shared/satellite';
import { baudOf } from '../../../../link/baud';
import { ReportDecoder } from '../../../../link/decode';
import { Dialogue, GREETING_TAGS, QUESTION_BYTES } from '../../../../link/dialogue';
import { PREFIX, REPORT_CODES } from '../../../../link/protocol';
import { findPrompt } from '../consoles/consoles';
import { examinePackage, SPECIAL_BYTES, USUAL_RATES } from './examine-package';
import { FINDINGS, XON, type Finding } from './findings';

const TOP_BIT = 0o200;
const SEVEN_BITS = 0o177;
const EXPECTED_CODES = [...GREETING_TAGS, REPORT_CODES.started];
const TRIES = 3;
/** Once the package is known to be there. */
const NOISY_TRIES = 10;
/** Harmless to a console, and no greeting's. */
const SEARCH_TAG = 0o177;
/** The most that each rate is given, since there are many. */
const SEARCH_MS = 1200;
/** No console takes these for commands. They have both parities, with and without the top bit. */
const ECHO_PROBE = [0o56, 0o54, 0o256, 0o254];

/** Hears what the test is about to do. */
type OnStep = (step: string) => void;

/** Tells parity from a 7-bit line, given bytes that were changed in their top bits alone. */
const topBitFault = (bytes: readonly number[]): Finding =>
  bytes.some((byte) => byte & TOP_BIT) ? FINDINGS.parity : FINDINGS.sevenBits;

/** A frame of the package's that has lost its top bits: a prefix, a code, and an empty block. */
function mangledFrame(heard: readonly number[]): Finding | undefined {
  const low = heard.map((byte) => byte & SEVEN_BITS);
  const at = low.findIndex(
    (byte, index) =>
      byte === (PREFIX & SEVEN_BITS) &&
      EXPECTED_CODES.includes(low[index + 1]) &&
      low[index + 5] === 0 &&
      low[index + 6] === 0,
  );
  // A frame that noise has damaged keeps its prefix, and no parity would leave its zeros alone too.
  const keepsTopBits = heard[at] === PREFIX && heard[at + 1] === low[at + 1] && heard[at + 5] === 0;
  return at < 0 || keepsTopBits ? undefined : topBitFault(heard.slice(at));
}

/** A prefix and one of the package's codes. No echo has them together, and a wrong rate would garble them. */
function beginsAnswer(heard: readonly number[]): boolean {
  return heard.some((byte, index) => byte === PREFIX && EXPECTED_CODES.includes(heard[index + 1]));
}

function holdsFrame(heard: readonly number[]): boolean {
  let isFound = false;
  const decoder = new ReportDecoder({ report: () => (isFound = true) });
  decoder.push(Uint8Array.from(heard));
  return isFound;
}

/** What comes back for each byte when they are sent one by one, up to the first with no echo. */
async function echoesOf(dialogue: Dialogue, bytes: number[]): Promise<number[]> {
  const echoes: number[] = [];
  for (const byte of bytes) {
    const isEcho = (each: number): boolean => ((each ^ byte) & SEVEN_BITS) === 0;
    dialogue.send([byte]);
    if (!(await dialogue.until(() => dialogue.heard.some(isEcho), dialogue.timeFor(4)))) break;
    dialogue.noteEcho();
    echoes.push(dialogue.heard.find(isEcho)!);
    await dialogue.untilQuiet();
  }
  return echoes;
}

async function examineLoopback(dialogue: Dialogue): Promise<Finding> {
  const all = Array.from({ length: 256 }, (_, byte) => byte);
  const ordinary = all.filter((byte) => !SPECIAL_BYTES.includes(byte));
  dialogue.send([...ordinary, ...SPECIAL_BYTES]);
  await dialogue.until(() => dialogue.heard.length >= all.length, dialogue.timeFor(all.length));
  const missing = all.filter((byte) => !dialogue.heard.includes(byte));
  dialogue.send([XON]);
  return missing.length > 0 ? FINDINGS.lostBytes(missing) : FINDINGS.echo;
}

/** A console, a loopback plug or a terminal program: nothing if the far end does not echo. */
async function examineEcho(dialogue: Dialogue): Promise<Finding | undefined> {
  const echoes = await echoesOf(dialogue, ECHO_PROBE);
  if (echoes.length < ECHO_PROBE.length) return undefined;
  if (echoes.some((echo, index) => echo !== ECHO_PROBE[index])) return topBitFault(echoes);
  const prompt = await findPrompt(dialogue);
  if (!prompt) return dialogue.heard.length > 2 ? undefined : examineLoopback(dialogue);
  // Not XOFF, which is one of ODT's commands.
  const [xon] = await echoesOf(dialogue, [XON]);
  return xon === undefined ? FINDINGS.lostBytes([XON]) : FINDINGS.prompt(prompt);
}

/** Gives no finding if the package does not answer; `heard` collects what did come. */
async function greetPackage(dialogue: Dialogue, heard: number[]): Promise<Finding | undefined> {
  const triesToMake = (): number =>
    beginsAnswer(heard) || holdsFrame(heard) ? NOISY_TRIES : TRIES;
  for (let tries = 0; tries < triesToMake() && !dialogue.greeted; tries++) {
    await dialogue.greet();
    heard.push(...dialogue.heard);
  }
  // An echo of the question is no frame, so this is the package.
  if (dialogue.greeted) return examinePackage(dialogue, dialogue.greeted.address);
  if (holdsFrame(heard)) return FINDINGS.deaf;
  return mangledFrame(heard) ?? (beginsAnswer(heard) ? FINDINGS.tooNoisy : undefined);
}

async function greetConsole(dialogue: Dialogue, heard: number[]): Promise<Finding | undefined> {
  dialogue.send([0o15]);
  await dialogue.untilAnswered();
  heard.push(...dialogue.heard);
  return heard.length > 0 && !dialogue.greeted ? examineEcho(dialogue) : undefined;
}

async function answersAt(dialogue: Dialogue, baud: number): Promise<boolean> {
  try {
    await dialogue.line.setBaud?.(baud);
  } catch (error) {
    // The port does not have this rate.
    if (error instanceof UserError) return false;
    throw error;
  }
  await dialogue.wake();
  const limitMs = Math.min(dialogue.timeFor(0), SEARCH_MS) + dialogue.bytesMs(QUESTION_BYTES);
  if (await dialogue.ask(SEARCH_TAG, 0, 0, limitMs)) return true;
  return dialogue.heard.length > 0 && (await findPrompt(dialogue)) !== undefined;
}

/** It leaves the line at the rate that it had. */
async function rateThatWorks(dialogue: Dialogue, onStep: OnStep): Promise<number | undefined> {
  const { line } = dialogue;
  if (!line.setBaud) return undefined;
  const given = baudOf(line);
  try {
    for (const baud of USUAL_RATES.filter((each) => each !== given)) {
      if (dialogue.greeted) break;
      onStep(`Trying ${baud} baud`);
      if (await answersAt(dialogue, baud)) return baud;
    }
    return undefined;
  } finally {
    await line.setBaud(given);
  }
}

function isText(bytes: readonly number[]): boolean {
  const readable = bytes.filter((byte) => /[\t\n\r -~]/.test(String.fromCharCode(byte)));
  return readable.length >= 0.9 * bytes.length;
}

async function examine(dialogue: Dialogue, onStep: OnStep): Promise<Finding> {
  const heard = [...dialogue.heard];
  onStep(`Asking for a communication package at ${baudOf(dialogue.line)} baud`);
  const finding = await greetPackage(dialogue, heard);
  if (finding) return finding;
  onStep("Looking for a console's prompt");
  const echo = await greetConsole(dialogue, heard);
  if (echo) return echo;
  const rate = await rateThatWorks(dialogue, onStep);
  onStep('Asking once more');
  // Delay or noise may have kept the first answers away, and a pseudo-terminal works at any rate.
  const second = await greetPackage(dialogue, heard);
  if (second) return second;
  if (rate !== undefined) return FINDINGS.otherRate(baudOf(dialogue.line), rate);
  if (heard.length === 0) return FINDINGS.silence;
  return isText(heard)
    ? FINDINGS.stranger(Buffer.from(heard).toString('latin1'))
    : FINDINGS.garbage;
}

export async function sendBreak(line: Line): Promise<void> {
  if (!line.sendBreak) {
    throw new UserError(
      "a raw TCP line cannot carry BREAK. Use the server's telnet port, with telnet://.",
      EXIT_BAD_USAGE,
    );
  }
  await line.sendBreak();
}

/** `waitMs` is how long to listen first, for what a satellite sends as it starts. */
export async function examineLine(
  line: Line,
  waitMs = 0,
  onStep: OnStep = () => {},
): Promise<Finding> {
  const dialogue = new Dialogue(line);
  try {
    if (waitMs > 0) onStep(`Listening for ${waitMs / 1000} seconds: restart the machine now`);
    if (await dialogue.until(() => dialogue.heard.length > 0, waitMs)) await dialogue.untilQuiet();
    const finding = await examine(dialogue, onStep);
    const { isKnown, typicalMs } = dialogue.roundTrip;
    return isKnown ? { roundTripMs: typicalMs, ...finding } : finding;
  } finally {
    dialogue.close();
  }
}
