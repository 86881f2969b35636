import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sps, startSps } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { v1Bytes, v1Programs } from './support/fixtures';

const BUILT = `#include <stdio.h>
#include <word.h>
int swap(int);

int main(int argc, char **argv)
{
#ifdef __OPTIMIZE__
    printf("optimised ");
#endif
    printf("%s %.1f %x\\n", WORD, LEVEL / (double)argc, swap(0x1234));
    return 0;
}`;

const FITTINGS = `#include <pdp11.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    int children = 0, pid, ends[2];

    /* Each child keeps its satellite until the parent has gone. */
    pipe(ends);
    while (children < 3 && (pid = fork()) > 0)
        children++;
    if (pid == 0)
        return close(ends[1]) + read(ends[0], &pid, 1);
    printf("clock %d, children %d\\n", device_exists(&CLOCK_CSR), children);
    return 0;
}`;

const WORD = { 'built.c': BUILT, 'headers/word.h': '#define WORD "included"' };

describe('options for building', () => {
  test("run's long names", async () => {
    const folder = v1Programs(WORD);
    const options = ['--define', 'LEVEL=2', '--include', 'headers', '--library', 'tally'];
    const keeping = ['--debug', '--profile', '--output', 'kept'];
    const { stdout } = await sps(folder, ['run', ...options, ...keeping, 'built.c']);
    expect(stdout).toBe('included 2.0 3412\n');
    expect((await sps(folder, ['prof', 'kept'])).stdout).toMatch(/\bmain\b/);
  });

  test("cc's -D, -U and -L, ldm's -L, -e and -f, and nm's -u", async () => {
    const folder = scratchFolder({ ...WORD, 'shelf/libtally.a': v1Bytes('programs/libtally.a') });
    const macros = ['-O', '-I', 'headers', '-D', 'LEVEL=3', '-U', '__OPTIMIZE__'];
    const library = ['-L', 'shelf', '-l', 'tally'];
    await sps(folder, ['cc', ...macros, ...library, '-o', 'whole', 'built.c']);
    expect((await sps(folder, ['l11', 'whole'])).stdout).toBe('included 3.0 3412\n');

    await sps(folder, ['cc', ...macros, '-c', 'built.c']);
    const { stdout } = await sps(folder, ['nm', '-u', 'built.o']);
    expect(stdout).toContain('_swap');
    expect(stdout).not.toContain('_main');

    await sps(folder, ['ldm', '-m', '-e', '-f', ...library, 'built.o']);
    const emulated = await sps(folder, ['l11', '--model', '11/20', 'a.out']);
    expect(emulated.stdout).toBe('included 3.0 3412\n');
  });

  test.each(['run', 'cc'])("%s's --toolchain turns to GCC", async (command) => {
    const folder = v1Programs();
    const paths = process.env.PATH!.split(delimiter);
    vi.stubEnv(
      'PATH',
      paths.filter((path) => !existsSync(join(path, 'pdp11-aout-gcc'))).join(delimiter),
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await sps(folder, [command, '--toolchain', 'gcc', 'ledger.c'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot find pdp11-aout-gcc'),
    });
  });
});

describe('options for the satellite', () => {
  async function countsWith(...options: string[]) {
    const folder = v1Programs({ text: 'quiet\n'.repeat(100) });
    const args = [
      'l11',
      '--virtual-time',
      '--stats',
      'counts',
      ...options,
      'copy',
      'text',
      'capitals',
    ];
    expect((await sps(folder, args)).status).toBe(0);
    expect(readFileSync(join(folder, 'capitals'), 'utf8')).toBe('QUIET\n'.repeat(100));
    const { bytesToSp, bytesFromSp, retries } = JSON.parse(
      readFileSync(join(folder, 'counts'), 'utf8'),
    );
    return { bytesToSp, bytesFromSp, retries };
  }

  test('--no-clock and --pool', async () => {
    const folder = scratchFolder({ 'fittings.c': FITTINGS });
    const { stdout } = await sps(folder, ['run', '--no-clock', '--pool', '1', 'fittings.c']);
    expect(stdout).toBe('clock 0, children 1\n');
  });

  test('--line-errors damages bytes, as --seed decides', async () => {
    const noisy = (seed: string) => countsWith('--line-errors', '0.002', '--seed', seed);
    const first = await noisy('1');
    expect(first.retries).toBeGreaterThan(0);
    expect(await noisy('1')).toEqual(first);
    expect(await noisy('2')).not.toEqual(first);
  });

  test('a smaller --block takes more frames to move the same data', async () => {
    const [small, large] = [await countsWith('--block', '8'), await countsWith('--block', '512')];
    expect(small.bytesFromSp).toBeGreaterThan(large.bytesFromSp + 600 / 8);
  });
});

describe('options for a line', () => {
  test("satellite's --terminal joins its standard streams to the line", async () => {
    const { child, soFar } = startSps(scratchFolder(), [
      'satellite',
      '--terminal',
      '--listen',
      '0',
    ]);
    let address;
    while (!(address = /tcp:\/\/(.+):(\d+)\n/.exec(soFar().stderr)))
      await once(child.stderr, 'data');
    const line = connect(Number(address[2]), address[1]);
    onTestFinished(() => void line.destroy());
    let heard = '';
    line.on('data', (bytes) => (heard += bytes));

    line.write('to the screen');
    while (!soFar().stdout.includes('to the screen')) await once(child.stdout, 'data');
    child.stdin.write('keys');
    while (!heard.includes('keys')) await once(line, 'data');
    expect(soFar().stdout).toBe('to the screen');
  });

  test("doctor's --wait listens before it speaks", async () => {
    const server = createServer();
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const sp = `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const began = performance.now();
    const { soFar } = startSps(scratchFolder(), ['doctor', '--sp', sp, '--wait', '2']);
    const [socket] = await once(server, 'connection');
    await once(socket, 'data');
    socket.destroy();
    // A slow machine only makes this longer.
    expect(performance.now() - began).toBeGreaterThan(2000);
    expect(soFar().stdout).toContain('within 2 s');
  });
});

test('-h is --help', async () => {
  expect((await sps(scratchFolder(), ['nm', '-h'])).stdout).toMatch(/^Usage: sps nm /);
});
