import {
  chmodSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ProjectFiles } from '../../src/main/lab/project/project-files';
import { scratchFolder } from '../support/scratch';

function project(files: Record<string, string | Uint8Array> = {}) {
  const folder = scratchFolder(files);
  return { folder, files: new ProjectFiles(folder) };
}

describe("a project's files", () => {
  it.each([
    ['UTF-8, LF', (text: string) => Buffer.from(text)],
    [
      'UTF-8 with BOM, CRLF',
      (text: string) => Buffer.from('\ufeff' + text.replaceAll('\n', '\r\n')),
    ],
    ['Latin-1, CR', (text: string) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
    ['UTF-16LE with BOM, LF', (text: string) => Buffer.from('\ufeff' + text, 'utf16le')],
  ])('keep their format when saved: %s', (format, encode) => {
    const { folder, files } = project({ 'a é.c': encode('/* café */\nint a;\n') });
    const { text, revision, ...rest } = files.read('a é.c');
    expect([text, rest.format]).toEqual(['/* café */\nint a;\n', format]);
    expect(files.write('a é.c', text + 'int b;\n', revision).saved).toBe(true);
    expect(readFileSync(join(folder, 'a é.c'))).toEqual(encode('/* café */\nint a;\nint b;\n'));
    expect(readdirSync(folder)).toEqual(['a é.c']);
  });

  it('keep their mode', () => {
    const { folder, files } = project({ run: 'true\n' });
    chmodSync(join(folder, 'run'), 0o750);
    const { mode } = statSync(join(folder, 'run'));
    files.write('run', 'false\n');
    expect(statSync(join(folder, 'run')).mode).toBe(mode);
  });

  it('are not saved over a change on disk', () => {
    const { folder, files } = project({ 'a.c': 'one' });
    const { revision } = files.read('a.c');
    writeFileSync(join(folder, 'a.c'), 'theirs');
    expect(files.write('a.c', 'mine', revision)).toEqual({ saved: false });
    expect(files.read('a.c').text).toBe('theirs');
  });

  it('refuse what is not text, is too big, or would be lost', () => {
    const { files } = project({
      'a.out': Buffer.of(7, 1, 0, 0, 0, 0, 9, 9, 9),
      big: 'x'.repeat(3 << 20),
      'd/a': '',
    });
    expect(() => files.read('a.out')).toThrow('it is not text');
    expect(() => files.read('big')).toThrow('up to 2 MB');
    expect(() => files.create('big', false)).toThrow('that name is taken');
    expect(() => files.rename('a.out', 'big')).toThrow('big exists');
    expect(() => files.remove('d')).toThrow('the folder is not empty');
    expect(() => files.remove('')).toThrow('the project folder itself');
  });

  it('cannot be left by any path or link', () => {
    const outer = scratchFolder({ secret: 'kept', 'project/a.c': '', 'project-2/b.c': '' });
    const files = new ProjectFiles(join(outer, 'project'));
    symlinkSync(outer, join(outer, 'project/up'));
    symlinkSync(join(outer, 'secret'), join(outer, 'project/link'));
    symlinkSync(join(outer, 'absent'), join(outer, 'project/dangling'));
    const paths = [
      '../secret',
      join(outer, 'secret'),
      'x/../../secret',
      '../project-2/b.c',
      'up/secret',
      'up/new/file',
      'link',
      'a\0',
    ];
    for (const path of paths) {
      for (const attempt of [
        () => files.read(path),
        () => files.list(path),
        () => files.write(path, 'lost'),
        () => files.create(path, true),
        () => files.rename('a.c', path),
        () => files.rename(path, 'b.c'),
        () => files.remove(path),
      ]) {
        expect(attempt).toThrow('is outside the project folder');
      }
    }
    expect(() => files.write('dangling', 'lost')).toThrow('no such file');
    expect(readdirSync(outer).sort()).toEqual(['project', 'project-2', 'secret']);
    expect(readFileSync(join(outer, 'secret'), 'utf8')).toBe('kept');
  });
});
