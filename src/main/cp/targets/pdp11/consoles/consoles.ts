/** Typing at DEC's serial consoles, which have room for one key at a time. */
import { UserError } from '../../../../../shared/errors';
import { advice } from '../../../../../shared/remedies';
import type { ConsoleKind } from '../../../../../shared/satellite';
import type { Dialogue } from '../../../../link/dialogue';
import { wordAt } from '../../../../pdp11/bytes';
import type { Segment } from '../../../../pdp11/paper-tape';

/** The M9312's predecessor, the M9301, has the same commands and prompts with a dollar. */
const PROMPT = /[\r\n]\0*[@$] ?$/;
const CONTENTS = /[0-7]{6}/;
/** The emulator's commands are two keys long, and one may have been typed already. */
const RETURNS_TO_TRY = 3;
/** An echo usually comes at once, so a long timeout costs nothing. */
const ECHO_TIMEOUT_MS = 1500;
/** The M9312 resets the bus before it starts a program, and until that is over nobody listens. */
const RESET_MS = 200;
const LONGEST_ANSWER = 64;
const LONGEST_QUOTE = 40;

export const CONSOLE_NAMES: Record<ConsoleKind, string> = {
  odt: 'console ODT',
  m9312: 'the M9312 console emulator',
};

export class BootFailure extends UserError {}

export const quoted = (text: string): string => JSON.stringify(text.slice(-LONGEST_QUOTE));

/** Presses return until there is a prompt, and tells from its form which console it is. */
export async function findPrompt(dialogue: Dialogue): Promise<ConsoleKind | undefined> {
  for (let tries = 0; tries < RETURNS_TO_TRY; tries++) {
    dialogue.send([0o15]);
    await dialogue.untilAnswered();
    if (PROMPT.test(dialogue.text)) return /\n\0*@ ?$/.test(dialogue.text) ? 'odt' : 'm9312';
  }
  return undefined;
}

/** The lines to type, each with what the console prints at its end. The last key starts the code. */
function script(kind: ConsoleKind, { address, bytes }: Segment): [string, RegExp?][] {
  const octal = (number: number): string => number.toString(8);
  const words = Array.from({ length: bytes.length / 2 }, (_, index) => wordAt(bytes, 2 * index));
  if (kind === 'm9312') {
    const load = `L ${octal(address)}\r`;
    const lines = [load, ...words.map((word) => `D ${octal(word)}\r`), load];
    return [...lines.map((line): [string, RegExp] => [line, PROMPT]), ['S\r']];
  }
  const deposit = (place: string, word: number): [string, RegExp][] => [
    [`${place}/`, CONTENTS],
    [`${octal(word)}\r`, PROMPT],
  ];
  // G would start at priority 0, and on many an LSI-11 nothing can disable the clock.
  return [
    ...words.flatMap((word, index) => deposit(octal(address + 2 * index), word)),
    ...deposit('RS', 0o340),
    ...deposit('R7', address),
    ['P'],
  ];
}

/** Deposits code and starts it, at the pace of the echo. */
export async function typeIn(dialogue: Dialogue, kind: ConsoleKind, code: Segment): Promise<void> {
  await dialogue.untilQuiet();
  const found = await findPrompt(dialogue);
  if (!found) {
    throw new BootFailure(
      `there is no prompt from ${CONSOLE_NAMES[kind]}, and no communication package. ` +
        `${kind === 'odt' ? 'Halt' : 'Boot'} the processor, so that it prompts, and try again.`,
    );
  }
  if (found !== kind) {
    throw new BootFailure(
      `the prompt is that of ${CONSOLE_NAMES[found]}. ${advice('otherBoot', found)}`,
    );
  }
  for (const [keys, ending] of script(kind, code)) await typeLine(dialogue, kind, keys, ending);
}

/** Where a processor that is in ODT has halted. */
export async function readPc(dialogue: Dialogue): Promise<number> {
  await typeLine(dialogue, 'odt', 'R7/', CONTENTS);
  return parseInt(CONTENTS.exec(dialogue.text)![0], 8);
}

async function typeLine(
  dialogue: Dialogue,
  kind: ConsoleKind,
  keys: string,
  ending?: RegExp,
): Promise<void> {
  for (const [index, key] of [...keys].entries()) {
    dialogue.send([key.charCodeAt(0)]);
    const isLast = index === keys.length - 1;
    // The bus reset that goes with a start may cut the last echo short.
    if (isLast && !ending) return dialogue.pause(RESET_MS + dialogue.timeFor(2));
    const isAnswered = (): boolean =>
      isLast && ending ? ending.test(dialogue.text) : dialogue.text.includes(key);
    if (await dialogue.until(isAnswered, ECHO_TIMEOUT_MS + dialogue.timeFor(LONGEST_ANSWER))) {
      if (!isLast) dialogue.noteEcho();
      continue;
    }
    throw new BootFailure(
      `${CONSOLE_NAMES[kind]} answered ${quoted(keys.slice(0, index + 1))} with ` +
        `${quoted(dialogue.text)}. Check the line, and that there is memory at address 0.`,
    );
  }
}
