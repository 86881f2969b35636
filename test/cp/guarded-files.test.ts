import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sps } from '../support/command';
import { labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { holds as checksHold, main } from './job';

const FILES = {
  ...labFile({}),
  '.git/config': 'kept',
  '.git/hooks/sample': 'kept',
  '.hg/hgrc': 'kept',
  'sub/a': 'a',
  mine: 'mine',
};

const tree = (folder: string) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => {
    const { mode, size, ino } = fs.lstatSync(join(folder, String(name)));
    return { name, mode, size, ino };
  });

const holds = (body: string, options = {}) => checksHold(main(body), { files: FILES, ...options });

describe("version control's files and the lab file", () => {
  it('can be read by a program, and changed by no call and under no name', async () => {
    let before;
    const { folder, warnings } = await holds(
      `CHECK(open(".git/config", O_RDONLY) >= 0 && open("sps.json", O_RDONLY) >= 0);
      FAILS(creat(".git/hooks/pre-commit", 0755), EACCES);
      FAILS(open(".git/config", O_WRONLY), EACCES);
      FAILS(open("sps.json", O_RDWR), EACCES);
      FAILS(creat(".hg/hgrc", 0644), EACCES);
      FAILS(chmod(".git/hooks/sample", 0755), EACCES);
      FAILS(unlink("sps.json"), EACCES);
      FAILS(link(".git/config", "alias"), EACCES);
      FAILS(link("mine", ".git/hooks/pre-push"), EACCES);
      FAILS(rename("mine", "sps.json"), EACCES);
      FAILS(rename(".git", "free"), EACCES);
      FAILS(rename("sub", ".svn"), EACCES);
      FAILS(mkdir("sub/.git", 0755), EACCES);
      FAILS(creat("sub/.git", 0644), EACCES);
      FAILS(creat("sub/SPS.JSON", 0644), EACCES);
      FAILS(creat("sub/sps.json.", 0644), EACCES);
      FAILS(mkdir("sub/GIT~1", 0755), EACCES);
      FAILS(creat("way/pre-commit", 0755), EACCES);
      FAILS(creat("twin", 0644), EACCES);
      CHECK(chdir(".git") == 0); FAILS(creat("config", 0644), EACCES);`,
      {
        prepare(folder: string) {
          fs.symlinkSync('.git/hooks', join(folder, 'way'));
          fs.linkSync(join(folder, 'sps.json'), join(folder, 'twin'));
          before = tree(folder);
        },
      },
    );
    expect(tree(folder)).toEqual(before);
    expect(warnings[0]).toContain('may not change /.git/hooks/pre-commit');
    expect(warnings).toHaveLength(5);
  });

  it('include the folder that the hooks are a link to', () =>
    holds(
      `FAILS(creat("tools/hooks/pre-commit", 0755), EACCES);
      FAILS(rename("tools", "old"), EACCES);
      CHECK(creat("tools/other", 0644) >= 0 && creat(".gitignore", 0644) >= 0);`,
      {
        files: { '.git/config': '', 'tools/hooks/a': '' },
        prepare: (folder: string) => fs.symlinkSync('../tools/hooks', join(folder, '.git/hooks')),
      },
    ));

  it('are not offered to a program as a diskette or a peripheral', async () => {
    const drives = [{ image: '.git/hooks/pre-commit' }];
    const cwd = scratchFolder({
      ...FILES,
      ...labFile({
        satellites: {
          floppy: { devices: [{ type: 'rx11', drives }] },
          text: { devices: [{ type: 'rx11', drives: [{ image: 'notes' }] }] },
        },
        peripherals: { lp: '.git/config' },
      }),
      notes: 'one sector long\n'.repeat(8),
      'x.c': main('FAILS(open("/dev/lp", O_WRONLY), EACCES);').text,
    });
    expect((await sps(cwd, ['run', '--sp', 'floppy', 'x.c'])).stderr).toContain('cannot use .git');
    expect((await sps(cwd, ['run', '--sp', 'text', 'x.c'])).stderr).toContain('is a text file');
    expect(await sps(cwd, ['run', 'x.c'])).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('on a disk with no hard links, such as FAT', () => {
  it('rename works, and so do link and unlink, which older programs use for it', async () => {
    const refusal = Object.assign(new Error('EPERM'), { code: 'EPERM' });
    const spy = vi.spyOn(fs, 'linkSync').mockImplementation(() => {
      throw refusal;
    });
    onTestFinished(() => spy.mockRestore());
    const { folder } = await holds(
      `CHECK(rename("mine", "sub/a") == 0 && rename("sub", "dir") == 0);
      CHECK(link("dir/a", "last") == 0 && unlink("dir/a") == 0);`,
    );
    expect(spy).toHaveBeenCalledOnce();
    expect(fs.readFileSync(join(folder, 'last'), 'utf8')).toBe('mine');
    expect(fs.readdirSync(join(folder, 'dir'))).toEqual([]);
  });
});

it('rename does not take a name of 14 letters for a longer one', async () => {
  const { folder } = await holds('CHECK(rename("mine", "fourteen-bytes") == 0);', {
    files: { mine: 'mine', 'fourteen-bytes-and-more': 'kept' },
  });
  expect(fs.readdirSync(folder).sort()).toEqual(['fourteen-bytes', 'fourteen-bytes-and-more']);
});

it('/tmp is made when a program wants it, and stays only if it holds something', async () => {
  const make = 'CHECK(creat("/tmp/scratch", 0644) >= 0);';
  const kept = await holds(make, { files: {} });
  expect(fs.readdirSync(join(kept.folder, 'tmp'))).toEqual(['scratch']);
  const tidy = await holds(`${make} CHECK(unlink("/tmp/scratch") == 0);`, { files: {} });
  expect(fs.readdirSync(tidy.folder)).toEqual([]);
});
