import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sps } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { definedNames, programUsing } from './support/c-names';
import { REPOSITORY, v1Json } from './support/fixtures';

test('each header of version 1 gives, by itself, every name that it gave', async () => {
  const programs = Object.entries<string[]>(v1Json('names/headers.json')).map(([header, names]) => [
    `${header.replace('/', '-')}.c`,
    programUsing(header, names),
  ]);
  const folder = scratchFolder(Object.fromEntries(programs));
  const { status, stderr } = await sps(folder, [
    'cc',
    '-S',
    '-w',
    ...programs.map(([file]) => file),
  ]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test.each(Object.entries<string[]>(v1Json('names/libraries.json')))(
  '%s defines every name that an object of version 1 may want of it',
  async (library, names) => {
    const { stdout } = await sps(scratchFolder(), [
      'nm',
      '-g',
      join(REPOSITORY, 'out/lib', library),
    ]);
    const today = definedNames(stdout);
    expect(names.filter((name) => !today.includes(name))).toEqual([]);
  },
);
