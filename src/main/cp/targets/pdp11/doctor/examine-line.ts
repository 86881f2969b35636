/** Finds out why a line does not work. It only reads, so a running program goes on. */
import type { Line } from '../../../../../shared/satellite';
import { Dialogue, HARMLESS_TAG } from '../../../../link/dialogue';
import { PREFIX, REPORT_CODES } from '../../../../link/protocol';
import { findPrompt } from '../consoles/consoles';
import { FINDINGS, XON, type Finding } from './findings';

const TOP_BIT = 0o200;
const SEVEN_BITS = 0o177;
/** Bytes that drivers, servers and telnet intercept. XOFF is last: it may stop the line. */
const SPECIAL_BYTES = [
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
const TRIES = 3;
const BYTE_TRIES = 6;
const NOISE_BLOCKS = 8;
const NOISE_BLOCK_BYTES = 64;
/** The likeliest first. */
const USUAL_RATES = [9600, 19200, 38400, 4800, 2400, 1200, 300, 600, 57600, 115200];
/** No console takes these for commands. They have both parities, with and without the top bit. */
const ECHO_PROBE = [0o56, 0o54, 0o256, 0o254];

export interface Examination {
  baud: number;
  open(baud: number): Promise<Line>;
  /** Whether opening at another rate changes the line's, as on a serial port. */
  setsRate: boolean;
  /** How long to listen first, for what a satellite sends as it starts. */
  waitMs?: number;
}

async function succeeds(attempt: () => Promise<unknown>): Promise<boolean> {
  for (let tries = 0; tries < BYTE_TRIES; tries++) if (await attempt()) return true;
  return false;
}

async function alwaysSucceeds(attempt: () => Promise<unknown>): Promise<boolean> {
  return !(await succeeds(async () => !(await attempt())));
}

/** A read's tag comes back in its answer, so it tries one byte value in both directions. */
async function examinePackage(dialogue: Dialogue, address: number): Promise<Finding> {
  let lostByte: number | undefined;
  for (const byte of SPECIAL_BYTES) {
    if (await succeeds(() => dialogue.ask(byte))) continue;
    dialogue.send([XON]);
    lostByte = byte;
    break;
  }
  // Blame the byte only if ordinary reads never fail. Otherwise noise may have hit every try.
  if (lostByte !== undefined && (await alwaysSucceeds(() => dialogue.ask()))) {
    return FINDINGS.lostBytes([lostByte]);
  }
  let lost = 0;
  for (let block = 0; block < NOISE_BLOCKS; block++) {
    const at = address + block * NOISE_BLOCK_BYTES;
    if (!(await dialogue.ask(HARMLESS_TAG - (block % 2), at, NOISE_BLOCK_BYTES))) lost++;
  }
  return lost > 0 ? FINDINGS.noisy(lost, NOISE_BLOCKS) : FINDINGS.package(address);
}

/** Tells parity from a 7-bit line, given bytes that were changed in their top bits alone. */
const topBitFault = (bytes: readonly number[]): Finding =>
  bytes.some((byte) => byte & TOP_BIT) ? FINDINGS.parity : FINDINGS.sevenBits;

/** A frame of the package's that has lost its top bits: a prefix, a code, and an empty block. */
function mangledFrame(heard: readonly number[]): Finding | undefined {
  const low = heard.map((byte) => byte & SEVEN_BITS);
  const at = low.findIndex(
    (byte, index) =>
      byte === (PREFIX & SEVEN_BITS) &&
      [HARMLESS_TAG, REPORT_CODES.started].includes(low[index + 1]) &&
      low[index + 5] === 0 &&
      low[index + 6] === 0,
  );
  // A frame that noise has damaged keeps its prefix, and no parity would leave its zeros alone too.
  const keepsTopBits = heard[at] === PREFIX && heard[at + 1] === low[at + 1] && heard[at + 5] === 0;
  return at < 0 || keepsTopBits ? undefined : topBitFault(heard.slice(at));
}

/** What comes back for each byte when they are sent one by one, as a console needs. */
async function echoesOf(dialogue: Dialogue, bytes: number[]): Promise<(number | undefined)[]> {
  const echoes: (number | undefined)[] = [];
  for (const byte of bytes) {
    dialogue.send([byte]);
    await dialogue.untilQuiet();
    echoes.push(dialogue.heard.find((each) => ((each ^ byte) & SEVEN_BITS) === 0));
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
  if (!echoes.every((echo) => echo !== undefined)) return undefined;
  if (echoes.some((echo, index) => echo !== ECHO_PROBE[index])) return topBitFault(echoes);
  const prompt = await findPrompt(dialogue);
  if (!prompt) return dialogue.heard.length > 2 ? undefined : examineLoopback(dialogue);
  // Not XOFF, which is one of ODT's commands.
  const [xon] = await echoesOf(dialogue, [XON]);
  return xon === undefined ? FINDINGS.lostBytes([XON]) : FINDINGS.prompt(prompt);
}

/** Gives no finding if nothing that makes sense is there; `heard` collects what did come. */
async function examine(dialogue: Dialogue, heard: number[]): Promise<Finding | undefined> {
  const hasSpoken = dialogue.reports.length > 0;
  heard.push(...dialogue.heard);
  for (let tries = 0; tries < TRIES; tries++) {
    const answer = await dialogue.greet();
    // An echo of the question is no frame, so this is the package.
    if (answer) return examinePackage(dialogue, answer.address);
    heard.push(...dialogue.heard);
  }
  if (hasSpoken) return FINDINGS.deaf;
  const mangled = mangledFrame(heard);
  if (mangled) return mangled;
  dialogue.send([0o15]);
  await dialogue.untilQuiet();
  heard.push(...dialogue.heard);
  return heard.length > 0 ? examineEcho(dialogue) : undefined;
}

async function withDialogue<T>(line: Line, use: (dialogue: Dialogue) => Promise<T>): Promise<T> {
  try {
    return await use(new Dialogue(line));
  } finally {
    await line.close();
  }
}

async function rateThatWorks({ baud, open }: Examination): Promise<number | undefined> {
  for (const rate of USUAL_RATES.filter((each) => each !== baud)) {
    const answers = await withDialogue(await open(rate), async (dialogue) => {
      if (await dialogue.greet()) return true;
      return dialogue.heard.length > 0 && (await findPrompt(dialogue)) !== undefined;
    });
    if (answers) return rate;
  }
  return undefined;
}

function isText(bytes: readonly number[]): boolean {
  const readable = bytes.filter((byte) => /[\t\n\r -~]/.test(String.fromCharCode(byte)));
  return readable.length >= 0.9 * bytes.length;
}

/** A line that cannot be opened is a `UserError` that says why. */
export async function examineLine(examination: Examination): Promise<Finding> {
  const { baud, open, setsRate, waitMs = 0 } = examination;
  const heard: number[] = [];
  const finding = await withDialogue(await open(baud), async (dialogue) => {
    if (await dialogue.until(() => dialogue.heard.length > 0, waitMs)) await dialogue.untilQuiet();
    return examine(dialogue, heard);
  });
  if (finding) return finding;
  const rate = setsRate ? await rateThatWorks(examination) : undefined;
  if (rate !== undefined) return FINDINGS.otherRate(baud, rate);
  if (heard.length === 0) return FINDINGS.silence;
  return isText(heard)
    ? FINDINGS.stranger(Buffer.from(heard).toString('latin1'))
    : FINDINGS.garbage;
}
