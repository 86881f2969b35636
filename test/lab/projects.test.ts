import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  chooseProject,
  createProject,
  examples,
  rememberProject,
} from '../../src/main/lab/project/projects';
import { isolateUser, labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';

describe('the examples', () => {
  it('are each summed up by the first sentence of their source', () => {
    isolateUser();
    const summaries = Object.fromEntries(examples().map(({ name, summary }) => [name, summary]));
    expect(summaries.workers).toBe('Counts primes on several satellites at once.');
    expect(summaries.wordfreq).toBe(
      'Prints the commonest words of some files, or of standard input.',
    );
  });
});

describe('the folder that opens', () => {
  it('is a copy of the first example on a first launch, then the last one used', () => {
    const home = isolateUser();
    const [elsewhere, used] = [scratchFolder({ a: '' }), scratchFolder({ 'a.c': '' })];
    expect(chooseProject(undefined, elsewhere)).toBe(join(home, 'SPS', 'hello'));
    expect(readdirSync(join(home, 'SPS', 'hello'))).toContain('hello.c');
    rememberProject(used);
    expect(chooseProject(undefined, elsewhere)).toBe(used);
    expect(readdirSync(used)).toEqual(['a.c']);
  });

  it('is the current one if that has a lab file', () => {
    isolateUser();
    const folder = scratchFolder(labFile({}));
    expect(chooseProject(undefined, folder)).toBe(folder);
  });

  it('must be a folder, and a new project needs an empty one', () => {
    isolateUser();
    const folder = scratchFolder({ 'a.c': '' });
    expect(() => chooseProject('nowhere', folder)).toThrow('there is no such folder');
    expect(() => chooseProject('a.c', folder)).toThrow('give the folder that holds it');
    expect(() => createProject('hello', folder)).toThrow('is not empty');
    expect(() => createProject('../include', join(folder, 'new'))).toThrow('no example');
  });
});
