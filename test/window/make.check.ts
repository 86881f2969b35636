/** Makefiles as they are found, through the lab that the window uses. Each step starts a process, so these are slow. */
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { Lab } from '../../src/main/lab/lab';
import { sps } from '../support/command';
import { eventually, isolateUser, labFile } from '../support/lab';
import { requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const satellite = 'sp1';

async function labWith(files: Record<string, string>, content: object = {}) {
  requirePeer('make');
  isolateUser();
  const lab = new Lab(
    scratchFolder({ ...files, ...labFile({ project: { makefile: 'Makefile' }, ...content }) }),
  );
  onTestFinished(() => lab.close());
  await lab.call('lab.trust', { requests: lab.state().untrusted });
  const write = (name: string, text: string): void => writeFileSync(join(lab.folder, name), text);
  const read = (name: string): string => readFileSync(join(lab.folder, name), 'latin1');
  return { lab, write, read };
}

test("make starts afresh after the host's build, for another processor and for a header, and else not", async () => {
  const source =
    '#include "n.h"\nint main(void) { return N + LEVEL\n#ifdef __SPS_EIS__\n+ 100\n#endif\n; }';
  const { lab, write, read } = await labWith(
    {
      Makefile:
        'CC = /usr/bin/gcc -DLEVEL=$(TEN)\nother:\nprog: main.o\n\t$(CC) -o $@ main.o\n\t@echo >> links\n',
      'n.h': '#define N 1',
      'main.c': source,
      'main.o': '\x7fELF',
      prog: '\x7fELF',
    },
    {
      satellites: { sp1: {}, small: { model: '11/20' } },
      project: { makefile: 'Makefile', target: 'prog TEN=10' },
    },
  );
  const status = async (satellite: string) =>
    (await lab.call('program.execute', { satellite })).status;
  expect([await status('sp1'), await status('sp1')]).toEqual([111, 111]);
  expect(read('links')).toBe('\n');
  expect((await lab.call('build.check', { path: 'main.c', text: source })).diagnostics).toEqual([]);
  expect((await lab.call('build.plan', { satellite })).files).toContain('main.c');
  write('n.h', '#define N 2');
  expect(await Promise.all([status('sp1'), status('small')])).toEqual([112, 12]);
  expect(await sps(lab.folder, ['run'])).toMatchObject({
    status: 112,
    stderr: expect.stringContaining('cc -DLEVEL=10'),
  });
});

test('of several executables, it is the one that has the open file, or a question', async () => {
  const { lab } = await labWith({
    Makefile: 'all: a b\na: a.c\n\tgcc -o a a.c\nb:\n\t$(MAKE) -C sub\n\tmv sub/a.out sub/b\n',
    'sub/Makefile': 'a.out: f.o\n\tar rcs libf.a f.o\n\tranlib libf.a\n\t$(CC) b.c -L. -lf\n',
    'a.c': 'int main(void) { return 1; }',
    'sub/b.c': 'int f(void); int main(void) { return f(); }',
    'sub/f.s': '.globl _f\n_f: mov $2,r0\nrts pc\n',
  });
  expect((await lab.call('program.launch', { satellite })).choices).toEqual(['a', 'sub/b']);
  expect((await lab.call('program.execute', { satellite, open: 'sub/b' })).status).toBe(2);
  expect((await lab.call('build.plan', { satellite, open: 'a.c' })).files).toEqual(['a.c']);
});

test("a failure that is not the compiler's has its cause, and its line of the Makefile", async () => {
  const { lab, write } = await labWith({
    Makefile: '',
    'a.c': '',
    'sub/Makefile': '\ninner:\n\techo no good >&2; false\n',
  });
  const failure = async (makefile: string) => {
    write('Makefile', makefile);
    const { diagnostics } = await lab.call('program.launch', { satellite });
    return diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`).join();
  };
  expect(await failure('all:\n    cc a.c\n')).toBe('Makefile:2: missing separator');
  expect(await failure('all:\n\t$(MAKE) -C sub\n')).toBe(
    'sub/Makefile:3: make could not make inner: no good',
  );
  expect(await failure('all:\n\tcc -c -fweird a.c\n')).toMatch('does not know -fweird');
  expect(await failure('all: gone.c\n')).toMatch("No rule to make target 'gone.c'");
  expect(await failure('all:\n')).toMatch('make has linked no program');
  vi.stubEnv('PATH', lab.folder);
  expect(await failure('all:\n')).toMatch('make is not installed');
});

test.skipIf(process.platform === 'win32')(
  'closing the lab ends all that make has started',
  async () => {
    const { lab, read } = await labWith({
      Makefile: 'all:\n\ttrap "" TERM; echo $$$$ > pid; sleep 600\n',
    });
    const launched = lab.call('program.launch', { satellite });
    await eventually(() => expect(read('pid')).toMatch(/\d\n/));
    await lab.close();
    expect(await launched).toEqual({ diagnostics: [] });
    await eventually(() => expect(() => process.kill(Number(read('pid')), 0)).toThrow());
  },
);

test("a rule that runs its program is refused, and the host's shell never reads the program", async () => {
  const { lab } = await labWith({
    Makefile: 'all: prog\n\t./prog\nprog: main.c\n\tcc -o prog main.c\n',
    'main.c': 'char *volatile text = "\\n\\ntouch obeyed\\n";\nint main(void) { return !text; }',
  });
  // The second time, the program is there already.
  for (const when of ['linked now', 'linked before']) {
    const { diagnostics } = await lab.call('program.launch', { satellite });
    const message = expect.stringMatching(/^this rule runs prog on your computer.*name a target/);
    expect([when, diagnostics]).toMatchObject([when, [{ file: 'Makefile', line: 2, message }]]);
    expect(statSync(join(lab.folder, 'prog')).mode & 0o100).toBe(0o100);
  }
  expect(existsSync(join(lab.folder, 'obeyed'))).toBe(false);
});

test("a tape takes an outside satellite's line, and Stop gives it back", async () => {
  const machine = await serveSatellite({ link: 'console' }, 0);
  onTestFinished(() => machine.close());
  const source = '#include <stdio.h>\nint main(void) { puts("on tape"); return 0; }';
  const satellites = { sp1: { address: `tcp://127.0.0.1:${machine.port}`, link: 'console' } };
  const { lab } = await labWith({ 'p.c': source }, { satellites });
  await sps(lab.folder, ['cc', '-c', 'p.c']);
  await sps(lab.folder, ['ldm', '--standalone', '-o', 'p.lda', 'p.o']);
  let screen = '';
  await lab.connected(satellite);
  lab.watch('terminal', { satellite }, (bytes) => void (screen += Buffer.from(bytes)));
  await lab.call('program.launch', { satellite, file: 'p.lda' });
  await eventually(() => expect(screen).toMatch('on tape'));
  expect(lab.state().satellites[0]).toMatchObject({ state: 'running', connection: 0 });
  await lab.call('program.kill', { satellite });
  expect(lab.state().satellites[0].state).not.toBe('running');
});
