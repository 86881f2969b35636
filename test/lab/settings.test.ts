/** Options and the lab file mean the same through every face, and none is dropped in silence. */
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openLab } from '../../src/main/lab';
import { compilerRequests, Trust } from '../../src/main/lab/project/trust';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { serveWorkstation } from '../../src/main/server/server';
import { sps } from '../support/command';
import { Editor } from '../support/editor';
import { isolateUser, labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const CLOCK = `#include <pdp11.h>
int main(void) { return device_exists((void *)0177546) ? 60 : 0; }`;
const SECOND_LINE = `#include <pdp11.h>
int main(void) { return device_exists((void *)0176510) ? 1 : 0; }`;
const WARNS = '#warning beware\nint main(void) { return 0; }';

async function statusInEditor(cwd: string, settings: object): Promise<number> {
  const editor = new Editor(cwd);
  await editor.launched(settings);
  const [exited] = await Promise.all([
    editor.waitForEvent('exited', editor.defaultTimeout),
    editor.configurationDoneRequest(),
  ]);
  return exited.body.exitCode;
}

describe("in the window's terminal", () => {
  async function terminal(files: Record<string, string>) {
    isolateUser();
    const cwd = scratchFolder(files);
    const workstation = await serveWorkstation(cwd);
    onTestFinished(() => workstation.close());
    vi.stubEnv('SPS_LAB', workstation.lab.host.address);
    vi.stubEnv('SPS_SATELLITE', 'sp1');
    const hasRunThere = () => workstation.lab.state().satellites[0].program !== undefined;
    return { run: (...args: string[]) => sps(cwd, ['run', ...args]), hasRunThere };
  }

  test('an option that describes a machine gets that machine', async () => {
    const { run, hasRunThere } = await terminal({ 'clock.c': CLOCK, 'line.c': SECOND_LINE });
    const stderr = expect.stringContaining('does not run on sp1');
    expect(await run('--no-clock', 'clock.c')).toMatchObject({ status: 0, stderr });
    expect(await run('--csr', '176510', 'line.c')).toMatchObject({ status: 1, stderr });
    expect(await run('--vector', '310', 'line.c')).toMatchObject({ status: 0, stderr });
    expect(await run('--block', '8', 'line.c')).toMatchObject({ status: 0, stderr });
    expect(hasRunThere()).toBe(false);
    expect(await run('clock.c')).toMatchObject({ status: 60, stderr: '' });
    expect(hasRunThere()).toBe(true);
  });
});

test('an option that can do nothing is remarked on', async () => {
  const machine = await serveSatellite({}, 0);
  onTestFinished(() => machine.close());
  const args = ['--sp', `tcp://127.0.0.1:${machine.port}`, '--no-clock', '--seed', '3', 'clock.c'];
  expect(await sps(scratchFolder({ 'clock.c': CLOCK }), ['run', ...args])).toMatchObject({
    status: 60,
    stderr: expect.stringMatching(/--no-clock is for a simulated[^]*--seed does nothing/),
  });
});

test("the project's -w silences the shell, as it does the window", async () => {
  const run = async (flags: string[]) => {
    const files = { 'w.c': WARNS, ...labFile({ project: { files: ['w.c'], flags } }) };
    return (await sps(scratchFolder(files), ['run'])).stderr;
  };
  expect(await run([])).toMatch('beware');
  expect(await run(['-w'])).toBe('');
});

test("an editor's settings reach the machine, and a project's file brings the others", async () => {
  const cwd = scratchFolder({
    'clock.c': CLOCK,
    'main.c': 'int level(void); int main(void) { return level(); }',
    'level.c': 'int level(void) { return LEVEL; }',
    ...labFile({ project: { files: ['level.c', 'main.c'], flags: ['-DLEVEL=2'] } }),
  });
  expect(await statusInEditor(cwd, { program: 'clock.c', clock: false })).toBe(0);
  expect(await statusInEditor(cwd, { program: 'clock.c', clock: true })).toBe(60);
  expect(await statusInEditor(scratchFolder(), { program: join(cwd, 'main.c') })).toBe(2);
});

test.skipIf(process.platform === 'win32')(
  "naming a file does not run the lab file's own compiler until that is allowed",
  async () => {
    const project = { compiler: 'gcc', compilerPath: './their-gcc' } as const;
    const cwd = scratchFolder({
      'three.c': 'int main(void) { return 3; }',
      'their-gcc': '#!/bin/sh\ntouch "$(dirname "$0")/ran"\nexit 1\n',
      ...labFile({ project }),
    });
    chmodSync(join(cwd, 'their-gcc'), 0o755);
    const stderr = expect.stringContaining('is not used until you allow it');
    expect(await sps(cwd, ['run', 'three.c'])).toMatchObject({ status: 3, stderr });
    expect(await statusInEditor(cwd, { program: 'three.c' })).toBe(3);
    expect(existsSync(join(cwd, 'ran'))).toBe(false);

    isolateUser();
    vi.stubEnv('SPS_HOME', join(cwd, '.home'));
    new Trust(cwd).grant(compilerRequests({ version: 1, project }));
    await sps(cwd, ['run', 'three.c']);
    expect(existsSync(join(cwd, 'ran'))).toBe(true);
  },
);

test('the lab knows a language by its extension in either letter case', async () => {
  isolateUser();
  const lab = openLab(scratchFolder({ 'OLD.C': 'int main(void) { return 4; }' }));
  onTestFinished(() => lab.close());
  const mistakes = async (path: string, text: string) =>
    (await lab.call('build.check', { path, text })).diagnostics.length;
  expect(await mistakes('OLD.C', 'int x = ;')).toBe(1);
  expect(await mistakes('OLD.H', 'int x = ;')).toBe(1);
  expect(await mistakes('OLD.S', 'mov r0,')).toBe(1);
  expect(await mistakes('notes.txt', 'int x = ;')).toBe(0);
  const run = { satellite: 'sp1', file: 'OLD.C' };
  expect((await lab.call('program.execute', run)).status).toBe(4);
});
