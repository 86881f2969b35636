import { describe, expect, test } from 'vitest';
import { sps } from '../support/command';
import { v1Bytes, v1Programs } from './support/fixtures';
import {
  fromEprom,
  fromEpromPair,
  fromIntelHex,
  fromSimhCommands,
  fromTape,
} from './support/rom-images';
import { satelliteWithRom } from './support/rom-satellite';

const stored = (name: string) => v1Bytes(`rom/${name}`);

const COPY = ['text', 'capitals'];
const COPIED = { status: 0, stdout: 'typed\n6 bytes, 0.75 blocks, signal 2\n', stderr: '' };

describe("version 1's ROM", () => {
  // The DH11's is the DL11's.
  test.each([
    ['dl11', 'rom.lda'],
    ['console', 'rom-console.lda'],
    ['loop', 'rom-loop.lda'],
    ['dr11c', 'rom-dr11c.lda'],
    ['dma', 'rom-dma.lda'],
  ] as const)('serves a program that is built today, over %s', async (link, tape) => {
    const sp = await satelliteWithRom(fromTape(stored(tape)), link);
    const args = ['run', '--sp', sp, '--link', link, 'copy.c', '--', ...COPY];
    expect(await sps(v1Programs({ text: 'quiet\n' }), args, 'typed\n')).toMatchObject(COPIED);
  });

  test("serves today's debugger, and gives a core file, from a pair of EPROMs", async () => {
    const sp = await satelliteWithRom(fromEpromPair(stored('rom-low.bin'), stored('rom-high.bin')));
    const folder = v1Programs();
    await sps(folder, ['cc', '-g', '-o', 'new', 'ledger.c']);
    const commands = 'break sum if depth == 2\nrun\nnext\nprint here\n';
    expect((await sps(folder, ['db', '--sp', sp, 'new'], commands)).stdout).toContain('$1 = 70000');
    expect((await sps(folder, ['l11', '--sp', sp, 'new', 'crash'])).status).toBe(138);
    expect((await sps(folder, ['db', 'new', 'core'], 'print depth\n')).stdout).toContain('$1 = 3');
  });

  test('is the same in each format, so that one run speaks for all', () => {
    const rom = fromTape(stored('rom.lda'));
    expect(fromEprom(stored('rom.bin'))).toEqual(rom);
    expect(fromIntelHex(stored('rom.hex'))).toEqual(rom);
    expect(fromSimhCommands(stored('rom.simh'))).toEqual(rom);
  });
});

test("today's ROM comes in version 1's formats, and serves its executable", async () => {
  const folder = v1Programs({ text: 'quiet\n' });
  const written = async (...options: string[]) => (await sps(folder, ['rom', ...options])).bytes;
  const rom = fromTape(await written());
  expect(fromEprom(await written('--format', 'bin'))).toEqual(rom);
  expect(fromIntelHex(await written('--format', 'ihex'))).toEqual(rom);
  expect(fromSimhCommands(await written('--format', 'simh'))).toEqual(rom);
  const lane = (byte: string) => written('--format', 'bin', '--byte', byte);
  expect(fromEpromPair(await lane('low'), await lane('high'))).toEqual(rom);

  const args = ['l11', '--sp', await satelliteWithRom(rom), 'copy', ...COPY];
  expect(await sps(folder, args, 'typed\n')).toMatchObject(COPIED);
});
