/** A folder with no lab file through each face, and what the window's Run asks of the lab. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Lab } from '../../src/main/lab/lab';
import { createProject, rememberProject } from '../../src/main/lab/project/projects';
import type { BuiltSource } from '../../src/shared/api';
import { sps } from '../support/command';
import { Editor } from '../support/editor';
import { STEPS, THREE_FILES, WITH_MAKEFILE } from '../support/folders';
import { eventually, isolateUser, labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const satellite = 'sp1';

function labWith(files: Record<string, string>): Lab {
  isolateUser();
  const lab = new Lab(scratchFolder(files));
  onTestFinished(() => lab.close());
  return lab;
}

test('the shell, an editor, a script, the gauge and the check agree on a folder', async () => {
  const lab = labWith({ ...WITH_MAKEFILE, 'other.c': 'int main(void) { return 9; }' });
  const open = 'src/edge.c';
  const editor = new Editor(lab.folder);
  const [asked, chosen] = await Promise.all([
    sps(lab.folder, ['run']),
    sps(lab.folder, ['run', '--main', open]),
    editor.launched({ program: 'include/shapes.h', cwd: lab.folder }),
  ]);
  expect(asked).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('other.c, src/main.c. Add --main'),
  });
  expect(chosen).toMatchObject({ status: 0, stdout: '12 14\n' });
  await Promise.all([
    editor.assertOutput('stdout', '12 14', editor.defaultTimeout),
    editor.configurationDoneRequest(),
  ]);

  expect(await lab.call('build.plan', { satellite })).toEqual({
    files: [],
    choices: ['other.c', 'src/main.c'],
  });
  const { output } = await lab.call('program.execute', { satellite, open });
  expect(Buffer.from(output).toString()).toBe('12 14\n');
  expect((await lab.call('build.plan', { satellite, open })).memory?.text).toBeGreaterThan(0);
  expect(
    (await lab.call('build.check', { path: open, text: WITH_MAKEFILE[open] })).diagnostics,
  ).toEqual([]);
});

test('a file joins the sources that were found, and leaves again', async () => {
  const lab = labWith({ ...THREE_FILES, 'vectors.c': 'int unused;' });
  await lab.call('lab.join', { satellite, path: 'vectors.c' });
  expect(lab.file.project?.files?.toSorted()).toEqual(['area.c', 'edge.c', 'main.c', 'vectors.c']);
  await lab.call('lab.leaveOut', { path: 'vectors.c' });
  expect(lab.file.project?.files).toHaveLength(3);
  await expect(lab.call('lab.leaveOut', { path: '../x.c' })).rejects.toThrow('outside the project');
});

test("a launch saves every window's text, replaces the program, and keeps the text that it built", async () => {
  const lab = labWith({ 'steps.c': '', 'closed.txt': 'old' });
  const { revision } = await lab.call('files.read', { path: 'closed.txt' });
  await lab.call('drafts.keep', { path: 'closed.txt', text: 'new', revision });
  const save = (text: string) => lab.call('files.write', { path: 'steps.c', text });
  const stopSaving = lab.watch('drafts.wanted', {}, async () => void (await save(STEPS)));
  let sources: BuiltSource[] = [];
  lab.watch('debug.sources', { satellite }, (each) => void (sources = each));

  const request = {
    satellite,
    breakpoints: { 'steps.c': [{ line: 6 }], 'other.c': [{ line: 1 }] },
  };
  expect(await lab.call('program.launch', { ...request, debug: true })).toEqual({
    diagnostics: [],
    hasStarted: true,
  });
  expect(readFileSync(join(lab.folder, 'closed.txt'), 'utf8')).toBe('new');
  stopSaving();
  await save(`\n${STEPS}`);
  await eventually(() =>
    expect(sources).toEqual([{ path: 'steps.c', built: STEPS, saved: `\n${STEPS}` }]),
  );
  const code = await lab.call('debug.assembly', { satellite, path: 'steps.c' });
  expect(code.filter(({ sourceLine }) => sourceLine === 6)).toMatchObject([
    { text: expect.stringMatching(/add.*\$144/) },
  ]);

  const launches = await Promise.all([1, 2].map(() => lab.call('program.launch', request)));
  expect(launches[1].remark).toBe(
    'Run passes the breakpoint at steps.c:6. Press Debug to stop there.',
  );
  await eventually(() => expect(lab.state().satellites[0].program?.ending?.status).toBe(0));

  await lab.call('drafts.keep', { path: 'closed.txt', text: 'newer', revision });
  await expect(lab.call('program.launch', request)).rejects.toThrow(
    'closed.txt has changed on disk',
  );
});

test('no face that merely names a file runs make until that is allowed', async () => {
  const lab = labWith({
    ...THREE_FILES,
    Makefile: '$(shell touch ran)\n',
    ...labFile({ project: { makefile: 'Makefile' } }),
  });
  expect((await lab.call('program.launch', { satellite })).untrusted).toEqual(
    lab.state().untrusted,
  );
  await expect(lab.call('program.run', { satellite })).rejects.toThrow('Run make with Makefile');
  expect(await lab.call('build.measure', { satellite })).toBeUndefined();
  expect(await sps(lab.folder, ['run', '--main', 'main.c'])).toMatchObject({
    stdout: '12 14\n',
    stderr: expect.stringContaining('Makefile is not used until you allow it'),
  });
  expect(existsSync(join(lab.folder, 'ran'))).toBe(false);
});

test('the empty templates run, and are found again by browsing or as recent projects', async () => {
  const lab = labWith({ 'a.c': '', '.hidden/a': '', 'has file/sps.json': '' });
  for (const name of ['empty-c', 'empty-assembly']) {
    createProject(name, join(lab.folder, name));
    const file = `${name}/main.${name === 'empty-c' ? 'c' : 's'}`;
    expect((await lab.call('program.execute', { satellite, open: file })).status).toBe(0);
  }
  expect(await lab.call('lab.browse', { folder: `../${basename(lab.folder)}` })).toMatchObject({
    parent: dirname(lab.folder),
    folders: [
      { name: 'empty-assembly' },
      { isProject: false },
      { name: 'has file', isProject: true },
    ],
    sources: 1,
  });
  [join(lab.folder, 'empty-c'), lab.folder].forEach(rememberProject);
  expect(await lab.call('lab.recent', {})).toEqual([join(lab.folder, 'empty-c')]);
});
