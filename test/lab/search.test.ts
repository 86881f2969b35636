import { expect, it, onTestFinished } from 'vitest';
import { Lab } from '../../src/main/lab/lab';
import { ProjectFiles } from '../../src/main/lab/project/project-files';
import { listProject } from '../../src/main/lab/project/search';
import { isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

function labWith(files: Record<string, string>) {
  isolateUser();
  const lab = new Lab(scratchFolder(files));
  onTestFinished(() => lab.close());
  return lab;
}

const many = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`d${index % 7}/f${index}.c`, '']),
  );

it('a search passes over hidden folders and binary files', async () => {
  const lab = labWith({
    'src/a.c': 'int x;\n  int Needle;\n',
    '.git/a': 'needle',
    'b.o': 'needle\0\0\0',
  });
  expect(await lab.call('files.findText', { query: 'needle' })).toEqual({
    found: [{ path: 'src/a.c', line: 2, column: 7, text: 'int Needle;' }],
  });
});

it('a search reaches the last of 5,200 files', async () => {
  const lab = labWith({ ...many(5200), 'z/deep/last.c': 'needle' });
  expect(await lab.call('files.search', { query: 'needle' })).toMatchObject([
    { path: 'z/deep/last.c' },
  ]);
  expect(await lab.call('files.findNames', { query: 'deep LAST' })).toEqual({
    found: ['z/deep/last.c'],
  });
  const { found, shortfall } = await lab.call('files.findNames', { query: '.c' });
  expect([found.length, shortfall]).toEqual([200, expect.stringContaining('first 200 of 5,201')]);
});

it('a search that leaves something out says what', async () => {
  const lab = labWith({
    'big.c': 'x\n'.repeat(1_100_000),
    'exact.c': 'hay\n'.repeat(200),
    'more.c': 'straw\n'.repeat(201),
  });
  const shortfallOf = async (query: string) =>
    (await lab.call('files.findText', { query })).shortfall;
  expect(await shortfallOf('hay')).toBe('Not searched, being over 2 MB: big.c.');
  expect(await shortfallOf('straw')).toContain('Stopped after 200 lines, in more.c.');
  const project = new ProjectFiles(scratchFolder(many(30)));
  expect(listProject(project, 20).shortfall).toMatch(/^Only the first 20 files .* up to d\d\/f/);
  expect(listProject(project, 37).shortfall).toBeUndefined();
});
