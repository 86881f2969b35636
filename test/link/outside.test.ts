/** The command line against satellites in other processes, as an owner has them. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sps, startSps } from '../support/command';
import { eventually } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { exercise, EXERCISE_FILES } from './exercise';

const socat = findPeer('socat');

const FILES = {
  ...EXERCISE_FILES,
  'cat.c': `#include <unistd.h>
    int main(void) { char c; while (read(0, &c, 1) == 1) write(1, &c, 1); return 7; }`,
};

async function served(cwd: string, ...options: string[]) {
  const { soFar } = startSps(cwd, ['satellite', '--listen', '0', '--memory', '8K', ...options]);
  await eventually(() => expect(soFar().stderr).toMatch(/listening on tcp:\/\/127\.0\.0\.1:\d+\n/));
  return /127\.0\.0\.1:\d+/.exec(soFar().stderr)[0];
}

/** A serial device whose cable leads to the satellite. Killing socat takes the device away. */
async function plugIn(device: string, satellite: string) {
  const child = spawn(socat, [`pty,raw,echo=0,link=${device}`, `tcp:${satellite},nodelay`]);
  onTestFinished(() => void child.kill());
  await eventually(() => expect(existsSync(device)).toBe(true));
  return child;
}

async function echoes(run: ReturnType<typeof startSps>, text: string) {
  run.child.stdin.write(text);
  await eventually(() => expect(run.soFar().stdout).toContain(text));
}

describe.skipIf(!socat)('through a serial device', () => {
  test('a bare LSI-11 is booted by ODT, and runs files, a signal and a core dump', async () => {
    const cwd = scratchFolder(FILES);
    await plugIn(join(cwd, 'tty'), await served(cwd, '--model', 'lsi-11', '--boot', 'odt'));
    const run = startSps(cwd, 'run --sp serial:tty --boot odt prog.c -- bytes'.split(' '));
    await exercise(cwd, () => run);
    expect(readFileSync(join(cwd, 'core'))).toHaveLength(1024 + 16384);
  });

  test('an adapter that is pulled out is reported, and the program goes on', async () => {
    const cwd = scratchFolder(FILES);
    const satellite = await served(cwd);
    const adapter = await plugIn(join(cwd, 'tty'), satellite);
    const run = startSps(cwd, ['run', '--sp', 'serial:tty', 'cat.c']);
    await echoes(run, 'a');
    const busy = await sps(cwd, ['doctor', '--sp', 'serial:tty']);
    expect(busy).toMatchObject({ status: 125, stdout: expect.stringContaining('port is busy') });
    adapter.kill();
    run.child.stdin.end('bc');
    await eventually(() => expect(run.soFar().stderr).toContain('the line is down'));
    await plugIn(join(cwd, 'tty'), satellite);
    expect(await run.result).toMatchObject({ status: 7, stdout: 'abc' });
    expect(run.soFar().stderr).toContain('answers again');
  });
});

test('after a killed CP, the doctor finds the satellite sound and a new CP regains it', async () => {
  const cwd = scratchFolder(FILES);
  const line = ['--sp', `tcp://${await served(cwd)}`];
  const first = startSps(cwd, ['run', ...line, 'cat.c']);
  await echoes(first, 'a');
  first.child.kill('SIGKILL');
  expect(await sps(cwd, ['doctor', ...line])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Tools\n[^]*Serial ports\n[^]*answers from 36000/),
  });
  expect(await sps(cwd, ['run', ...line, 'cat.c'], 'b')).toMatchObject({ status: 7, stdout: 'b' });
});

test('a port that is in use, and one that is not there, are named', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const cwd = scratchFolder();
  const port = String((server.address() as AddressInfo).port);
  expect((await sps(cwd, ['satellite', '--listen', port])).stderr).toContain('port is in use');
  expect((await sps(cwd, ['doctor', '--sp', 'serial:tty'])).stdout).toContain('no such port');
});

test('the doctor sends BREAK only where a line can carry it', async () => {
  const cwd = scratchFolder();
  const raw = await sps(cwd, ['doctor', '--break', '--sp', `tcp://${await served(cwd)}`]);
  expect(raw).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot carry BREAK') });
});
