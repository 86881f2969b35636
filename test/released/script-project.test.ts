import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isolateUser, labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { labState, openLab, satelliteWhen, SP1, sps, until } from './support/script';

test('a script lists, searches, makes, saves and removes files', async () => {
  const folder = scratchFolder({ 'main.c': 'int main;\n', 'lib/find.c': '\nint needle;\n' });
  const lab = openLab(folder);
  expect(await lab.call('files.list', { path: '' })).toMatchObject([
    { name: 'lib', isFolder: true },
    { name: 'main.c', isFolder: false },
  ]);
  expect(await lab.call('files.search', { query: 'needle' })).toMatchObject([
    { path: 'lib/find.c', line: 2, column: 5, text: 'int needle;' },
  ]);

  const path = 'notes/today.txt';
  await lab.call('files.create', { path: 'notes', folder: true });
  await lab.call('files.create', { path, folder: false });
  await expect(lab.call('files.create', { path, folder: false })).rejects.toThrow(sps.UserError);
  expect((await lab.call('files.all', {})).sort()).toEqual(['lib/find.c', 'main.c', path]);

  const { revision } = await lab.call('files.read', { path });
  const noticed = until(lab, 'files', {}, (folders) => folders.includes('notes'));
  expect(await lab.call('files.write', { path, text: 'first', revision })).toMatchObject({
    saved: true,
  });
  expect(await lab.call('files.write', { path, text: 'stale', revision })).toMatchObject({
    saved: false,
  });
  expect(readFileSync(join(folder, path), 'utf8')).toBe('first');
  await noticed;

  await lab.call('files.remove', { path });
  expect(existsSync(join(folder, path))).toBe(false);

  writeFileSync(join(folder, 'log.csv'), 'seconds,volts\n0,1.5\n1,2.5\n');
  expect(await until(lab, 'plot', { path: 'log.csv' }, ({ rows }) => rows > 0)).toMatchObject({
    xName: 'seconds',
    series: [{ name: 'volts', x: [0, 1], y: [1.5, 2.5], latest: 2.5 }],
  });
});

test("unsaved text and preferences outlive a lab, and a project's stay its own", async () => {
  const [home, folder] = [isolateUser(), scratchFolder()];
  const first = openLab(folder, home);
  const draft = { path: 'kept.c', text: 'int unsaved;', revision: 'some' };
  await first.call('drafts.keep', draft);
  await first.call('drafts.keep', { ...draft, path: 'dropped.c' });
  await first.call('drafts.drop', { path: 'dropped.c' });
  await first.call('lab.prefer', { key: 'colour', value: 'red', forProject: false });
  await first.call('lab.prefer', { key: 'colour', value: ['blue'], forProject: true });

  const [same, other] = [openLab(folder, home), openLab(scratchFolder(), home)];
  expect(await same.call('drafts.all', {})).toMatchObject([draft]);
  expect(await same.call('lab.preferences', {})).toEqual({ colour: ['blue'] });
  expect(await other.call('drafts.all', {})).toEqual([]);
  expect(await other.call('lab.preferences', {})).toEqual({ colour: 'red' });
});

test('a script sets up the project, and restarts and removes satellites', async () => {
  const satellites = { sp1: { memory: '8K' }, spare: {} };
  const folder = scratchFolder({
    ...labFile({ satellites }),
    'table.c': 'char table[SIZE];\nint main(int n) { return table[n]; }',
  });
  const lab = openLab(folder);
  const written = () => JSON.parse(readFileSync(join(folder, 'sps.json'), 'utf8'));

  const project = { files: ['table.c'], flags: ['-DSIZE=1000'], satellite: 'spare' };
  await lab.call('lab.saveProject', { project });
  expect(written().project).toEqual(project);
  const small = (await lab.call('build.measure', SP1))!;
  await lab.call('lab.saveProject', { project: { ...project, flags: ['-DSIZE=3000'] } });
  expect(await lab.call('build.measure', SP1)).toEqual({ ...small, bss: small.bss + 2000 });
  expect(small.available).toBeGreaterThan(14 * 1024);
  expect(small.available).toBeLessThan(16 * 1024);

  await lab.call('satellite.remove', { satellite: 'spare' });
  expect(written().satellites).toEqual({ sp1: satellites.sp1 });
  expect(written().project.satellite).toBeUndefined();
  expect((await labState(lab)).satellites).toMatchObject([{ name: 'sp1' }]);

  const place = { ...SP1, address: 0o10000 };
  await lab.call('memory.write', { ...place, bytes: Uint8Array.of(1, 2) });
  const before = await satelliteWhen(lab, ({ connection }) => connection);
  await lab.call('satellite.restart', SP1);
  await satelliteWhen(lab, ({ connection }) => connection && connection !== before.connection);
  expect([...(await lab.call('memory.read', { ...place, count: 2 }))]).toEqual([0, 0]);
});

test('a script starts a project from an example, with no dialog to choose its folder', async () => {
  const folder = scratchFolder();
  const lab = openLab(folder);
  expect(await lab.call('lab.chooseFolder', {})).toBeUndefined();
  await expect(lab.call('lab.open', { folder: 'absent' })).rejects.toThrow(/no such folder/);

  const sieve = async () =>
    (await lab.call('lab.examples', {})).find(({ name }) => name === 'sieve')!;
  const { summary, freeFolder } = await sieve();
  expect(summary).toMatch(/prime/i);
  const request = { example: 'sieve', folder: freeFolder };
  await lab.call('lab.createProject', request);
  expect(existsSync(join(freeFolder, 'sieve.c'))).toBe(true);
  expect((await sieve()).freeFolder).not.toBe(freeFolder);
  await expect(lab.call('lab.createProject', request)).rejects.toThrow(/not empty/);
});

test("a script is given the computer's serial ports, or told that they cannot be listed", async () => {
  const { SerialPort } = createRequire(import.meta.url)('serialport');
  const list = vi.spyOn(SerialPort, 'list');
  onTestFinished(() => list.mockRestore());
  const lab = openLab(scratchFolder());

  list.mockResolvedValue([{ path: 'COM3', manufacturer: 'FTDI' }, { path: 'COM4' }]);
  expect(await lab.call('lab.serialPorts', {})).toMatchObject([
    { path: 'COM3', description: 'FTDI' },
    { path: 'COM4', description: '' },
  ]);
  list.mockRejectedValue(new Error('no udev'));
  await expect(lab.call('lab.serialPorts', {})).rejects.toThrow(sps.UserError);
});
