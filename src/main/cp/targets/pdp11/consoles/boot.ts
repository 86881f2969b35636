/**
 * Installs the communication package in a satellite that has no ROM, in three stages. A seven-word
 * loader is typed at the console, or has been toggled in. It reads the installer from the line, and
 * the installer answers with the size of memory and a sum of itself. The package is then built for
 * that size, and sent with a sum. The installer starts it if the sum is right, and otherwise
 * answers as before, so that it is sent again.
 */

import type { LinkChoice } from '../../../../../shared/link-devices';
import type { BootMethod, Line } from '../../../../../shared/satellite';
import { Dialogue } from '../../../../link/dialogue';
import { buildInstaller, buildLoader } from '../../../../toolchain/bootstrap';
import { buildRom } from '../../../../toolchain/rom';
import { BootFailure, typeIn } from './consoles';

/** As in resources/firmware/boot/installer.s. */
const HELLO = 0o245;
/** The mark, the high byte of the size of memory, and the installer's sum. */
const HELLO_BYTES = 4;
const LEAST_WORDS = 4 * 1024;
const MOST_WORDS = 28 * 1024;
/** A bus reset and the search of memory, with time to spare. */
const START_MS = 1000;
const PACKAGE_TRIES = 8;

/** The second of Adler's sums, modulo 65536. */
function sumOf(bytes: Uint8Array): number {
  let first = 1;
  return bytes.reduce((second, byte) => second + (first += byte), 0) & 0xffff;
}

/** The size of memory in words, if the installer has reported it and its own sum is right. */
function helloIn(heard: number[], code: Uint8Array): number | undefined {
  const [mark, size, low, high] = heard.slice(-HELLO_BYTES);
  return mark === HELLO && (low | (high << 8)) === sumOf(code) ? (size << 8) / 2 : undefined;
}

async function install(dialogue: Dialogue, method: BootMethod, choice: LinkChoice): Promise<void> {
  const packageBytes = buildRom({ ...choice, memoryWords: MOST_WORDS }).bytes.length;
  const { code, stream } = buildInstaller(choice, packageBytes);
  if (method !== 'toggled') await typeIn(dialogue, method, buildLoader(choice));
  // A loader that was running all along has stored our greeting already.
  dialogue.send(stream.subarray(method === 'toggled' ? dialogue.bytesSent : 0));
  const saysHello = (): boolean => helloIn(dialogue.heard, code) !== undefined;
  // The package may have been there all along, behind a long delay.
  const isThere = (): boolean => dialogue.greeted !== undefined;
  await dialogue.until(() => saysHello() || isThere(), START_MS + dialogue.timeFor(stream.length));
  if (isThere()) return;

  const memoryWords = helloIn(dialogue.heard, code);
  if (memoryWords === undefined) {
    const again =
      method === 'toggled' ? 'Check its words, and start it afresh' : 'Restart the console';
    throw new BootFailure(
      `the loader did not answer. ${again}. The line must pass all eight bits, with no flow control.`,
    );
  }
  if (memoryWords < LEAST_WORDS) {
    throw new BootFailure(`memory ends after ${memoryWords / 1024}K words. A satellite needs 4K.`);
  }

  const { bytes } = buildRom({ ...choice, memoryWords });
  const check = -sumOf(bytes);
  const message = [HELLO, ...bytes, check & 0xff, (check >> 8) & 0xff];
  const hasStarted = (): boolean => dialogue.reports.length > 0;
  const isOver = (): boolean => hasStarted() || saysHello();
  for (let tries = 0; tries < PACKAGE_TRIES; tries++) {
    dialogue.send(message);
    await dialogue.until(isOver, START_MS + dialogue.timeFor(message.length));
    if (hasStarted()) return;
    if (saysHello()) continue;
    if (await dialogue.greet()) return;
    // Bytes were lost, and the installer still waits for them.
    dialogue.send(new Uint8Array(message.length));
    await dialogue.pause(dialogue.timeFor(message.length + HELLO_BYTES));
  }
  throw new BootFailure('the package never arrived whole. Check the line, and the top of memory.');
}

/** Leaves the package running. One that answers already is left as it is. */
export async function boot(line: Line, method: BootMethod, choice: LinkChoice): Promise<void> {
  const dialogue = new Dialogue(line);
  try {
    if (!(await dialogue.greet())) await install(dialogue, method, choice);
  } catch (error) {
    // The first greeting may only have been lost.
    if (!(error instanceof BootFailure) || !(await dialogue.greet())) throw error;
  } finally {
    dialogue.close();
  }
}
