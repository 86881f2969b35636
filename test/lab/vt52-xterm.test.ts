import fc from 'fast-check';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { Vt52 } from '../../src/main/lab/instruments/vt52';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const SCREENS = 100;
const checksumOf = (rectangle: string) => `\x1b[1;1;${rectangle}*y`;
const QUESTIONS = [
  ...Array.from({ length: 24 }, (_, row) => checksumOf(`${row + 1};1;${row + 1};80`)),
  ...Array.from({ length: 80 }, (_, column) => checksumOf(`1;${column + 1};24;${column + 1}`)),
];
const ANSWER_BYTES = 11;
/** Marks the cursor's place, asks as a VT420 for each row's and each column's checksum, and clears. */
const READ_SCREEN = `@\x1b[64;1"p${QUESTIONS.join('')}\x1b[H\x1b[2J`;

/** The checksums of each screen that xterm is asked about. */
async function screensOf(sent: Uint8Array): Promise<string[]> {
  const cwd = scratchFolder({ sent });
  const screenBytes = QUESTIONS.length * ANSWER_BYTES;
  const script = `stty raw -echo; cat sent & head -c ${SCREENS * screenBytes} >answers`;
  const settings = ['-geometry', '80x24', '-ti', 'vt420', '-xrm', 'XTerm*allowWindowOps: true'];
  const xterm = ['xterm', ...settings, '-e', 'sh', '-c', script];
  await promisify(execFile)('xvfb-run', ['-a', ...xterm], { cwd, timeout: 25_000 });
  const answers = readFileSync(join(cwd, 'answers'), 'latin1');
  return Array.from({ length: SCREENS }, (_, index) =>
    answers.slice(index * screenBytes, (index + 1) * screenBytes),
  );
}

it.skipIf(!findPeer('xterm') || !findPeer('xvfb-run'))(
  "the translation of a VT52's codes draws what xterm's own VT52 mode does",
  async () => {
    const address = fc
      .tuple(fc.nat(23), fc.nat(79))
      .map(([row, column]) => `\x1bY${String.fromCharCode(32 + row, 32 + column)}`);
    const step = fc.oneof(
      address,
      fc.constantFrom(...'ABCDHIJK').map((letter) => `\x1b${letter}`),
      fc.constantFrom('a', 'word', 'a longer run of text', '\r', '\n', '\t', '\b'),
    );
    const drawings = fc.sample(fc.array(step, { minLength: 30, maxLength: 80 }), {
      seed: 52,
      numRuns: SCREENS,
    });
    const sent = Buffer.from(
      drawings.map((steps) => `\x1b[?2l${steps.join('')}\x1b<${READ_SCREEN}`).join(''),
    );
    // The request for VT52 mode passes through, since xterm.js ignores it. xterm would not.
    const translated = Buffer.from(new Vt52(() => {}).translate(sent)).toString();
    const inAnsi = Buffer.from(translated.replaceAll('\x1b[?2l', ''));
    const [ours, theirs] = [await screensOf(inAnsi), await screensOf(sent)];
    expect(new Set(theirs).size).toBe(SCREENS);
    expect(drawings.filter((_, index) => ours[index] !== theirs[index])).toEqual([]);
  },
);
