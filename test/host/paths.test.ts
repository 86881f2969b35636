import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { AtomicFile, fillFolderAtomically } from '../../src/main/host/atomic';
import { expandWildcards } from '../../src/main/host/wildcards';
import { Lab } from '../../src/main/lab/lab';
import { sps } from '../support/command';
import { Editor } from '../support/editor';
import { isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const PROGRAM = 'int main(void)\n{\n    int n = 6;\n    return n - 6;\n}\n';

/** A project, and another way to it. */
function linkedProject(files: Record<string, string>) {
  const real = scratchFolder(files);
  const link = join(scratchFolder(), 'link');
  fs.symlinkSync(real, link);
  return { real, link };
}

describe('paths that name one file are one file', () => {
  it("for an editor's breakpoints, which come back under the editor's path", async () => {
    const { real, link } = linkedProject({ 'prog.c': PROGRAM });
    const editor = new Editor(real);
    await editor.launched({ program: join(real, 'prog.c') });
    const path = join(link, 'prog.c');
    const set = (path: string, line: number) =>
      editor.setBreakpointsRequest({ source: { path }, breakpoints: [{ line }] });
    await set(join(real, 'prog.c'), 3);
    expect((await set(path, 4)).body.breakpoints).toMatchObject([{ verified: true }]);
    const [frame] = await editor.after(editor.configurationDoneRequest(), 'breakpoint');
    expect(frame).toMatchObject({ line: 4, source: { path } });
  });

  it("for the window's editor", async () => {
    isolateUser();
    const { real, link } = linkedProject({ 'src/prog.c': PROGRAM });
    fs.symlinkSync('src/prog.c', join(real, 'alias.c'));
    const lab = new Lab(link);
    onTestFinished(() => lab.close());
    for (const path of ['alias.c', './src/../src/prog.c', join(link, 'src/prog.c')]) {
      expect(await lab.call('files.read', { path })).toMatchObject({ path: 'src/prog.c' });
    }
  });

  it('for #pragma once, and for an output that is an input', async () => {
    const { real, link } = linkedProject({ 'a.h': '#pragma once\nint once = 1;\n' });
    fs.writeFileSync(join(real, 'x.c'), `#include "a.h"\n#include "${link}/a.h"\n${PROGRAM}`);
    expect(await sps(real, ['cc', '-c', 'x.c'])).toMatchObject({ status: 0 });
    const { stderr } = await sps(real, ['ldm', '-m', '-o', join(link, 'x.o'), 'x.o']);
    expect(stderr).toContain('would overwrite this input');
  });
});

it("wildcards are expanded on Windows, whose shells don't", () => {
  const folder = scratchFolder({ 'a.c': '', 'B.C': '', '.x.c': '', 'a+c': '', 'lib/m.c': '' });
  const expand = (pattern: string, platform: NodeJS.Platform = 'win32') =>
    expandWildcards([`${folder}/${pattern}`], platform).map((path) =>
      path.slice(folder.length + 1),
    );
  expect(expand('*.c')).toEqual(['B.C', 'a.c']);
  expect(expand('*/?.c')).toEqual(['lib/m.c']);
  expect(expand('*.s')).toEqual(['*.s']);
  expect(expand('*.c', 'linux')).toEqual(['*.c']);
});

describe('until writing is finished', () => {
  it('a file has its old contents, and afterwards its old mode', () => {
    const path = join(scratchFolder({ file: 'old' }), 'file');
    fs.chmodSync(path, 0o640);
    const file = new AtomicFile(path);
    file.write('new');
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    file.commit();
    expect([fs.readFileSync(path, 'utf8'), fs.statSync(path).mode & 0o777]).toEqual(['new', 0o640]);
  });

  it('a new folder is not there, and a failure leaves nothing', () => {
    const outer = scratchFolder();
    const fill = (into: string) => {
      fs.writeFileSync(join(into, 'half'), '');
      expect(fs.existsSync(join(outer, 'new'))).toBe(false);
      throw new Error('full');
    };
    expect(() => fillFolderAtomically(join(outer, 'new'), fill)).toThrow('full');
    expect(fs.readdirSync(outer)).toEqual([]);
  });
});
