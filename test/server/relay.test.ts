import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { serveWorkstation } from '../../src/main/server/server';
import { withoutProgress } from '../support/command';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const COPY = `#include <unistd.h>
int main(void) {
  char bytes[100];
  int count;
  write(2, "on\\n", 3);
  while ((count = read(0, bytes, sizeof bytes)) > 0) write(1, bytes, count);
  return 7;
}`;

async function shellOfSatellite() {
  isolateUser();
  const cwd = scratchFolder({ 'copy.c': COPY });
  const workstation = await serveWorkstation(cwd);
  onTestFinished(() => workstation.close());
  const { lab } = workstation;
  const env = { ...process.env, SPS_LAB: lab.host.address, SPS_SATELLITE: 'sp1' };
  function sps(...args: string[]) {
    const child = spawn(process.execPath, [join(PACKAGE_ROOT, 'bin/sps.js'), ...args], {
      cwd,
      env,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const result = Promise.all([
      child.stdout.toArray(),
      child.stderr.toArray(),
      once(child, 'close'),
    ]).then(([output, error, [status]]) => ({
      output: Buffer.concat(output),
      error: withoutProgress(error.join('')),
      status,
    }));
    return { child, result };
  }
  return { sps, lab, satellite: () => lab.state().satellites[0] };
}

describe("a command in a satellite's shell", () => {
  it("debugs on the lab's satellite, where the window sees the same stop", async () => {
    const { sps, satellite, lab } = await shellOfSatellite();
    await sps('cc', '-g', 'copy.c').result;
    let state;
    lab.watch('debug', { satellite: 'sp1' }, (value) => void (state = value));
    const { child, result } = sps('db', 'a.out');
    child.stdin.write('break 7\nrun\n');
    await eventually(() => expect(state.stop.frame.source).toEqual({ path: 'copy.c', line: 7 }));
    child.stdin.end('print count\ncontinue\n');
    const { output, error, status } = await result;
    expect({ error, status }).toEqual({ error: 'on\n', status: 7 });
    expect(output.toString()).toMatch(/\$1 = 0\n.*exit status 7/);
    await eventually(() => expect([state.status, satellite().state]).toEqual(['none', 'terminal']));
  });

  it("runs on the lab's satellite, with every byte, its trace and its status", async () => {
    const { sps, satellite } = await shellOfSatellite();
    const bytes = Buffer.from(Array.from({ length: 1024 }, (_, index) => index % 256));
    const { child, result } = sps('run', '--trace', 'copy.c');
    child.stdin.end(bytes);
    expect(await result).toEqual({
      output: bytes,
      error: expect.stringMatching(/^on$[^]*read\(0/m),
      status: 7,
    });
    expect(satellite().program?.ending?.status).toBe(7);
  });

  it('is refused while the satellite is busy, and frees it when it is killed', async () => {
    const { sps, satellite } = await shellOfSatellite();
    const first = sps('run', 'copy.c');
    await eventually(() => expect(satellite().state).toBe('running'));
    expect(await sps('run', 'copy.c').result).toMatchObject({
      status: 125,
      error: expect.stringContaining('sp1 is busy'),
    });
    first.child.kill('SIGKILL');
    await eventually(() => expect(satellite().state).toBe('terminal'));
  });
});
