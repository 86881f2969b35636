import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connectToLab } from '../../src/main/server/remote-lab';
import { SOCKET_PATH } from '../../src/shared/api/wire';
import { main } from '../cp/job';
import { openWindow, sees } from '../e2e/scene';
import { startSps } from '../support/command';
import { eventually, labFile } from '../support/lab';
import { CHROMIUM_NAMES, requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { onWindows, PREFIX, project, sps, SPS, startNode } from './windows';

const socat = requirePeer('socat');
requirePeer(...CHROMIUM_NAMES);

const HELLO = `#include <stdio.h>\r
int twice(int n)\r
{\r
    return 2 * n;\r
}\r
int main(void) { printf("%d %g\\n", twice(21), 1.5); return 0; }\r
`;
const SAYS_HELLO = { status: 0, stdout: '42 1.5\n', stderr: '' };
const QUIET = { status: 0, stdout: '', stderr: '' };
const read = (folder: string, name: string) => fs.readFileSync(join(folder, name), 'utf8');

test('the commands build, list and run, with wildcards and full paths', async () => {
  const cwd = project({ 'héllo.c': HELLO, 'more.c': 'int more;\n', 'idle.s': 'wait\n' });
  expect((await sps(cwd, 'doctor')).stdout).toMatch(
    /firmware and libc +ok\s+serialport +ok\s+node-pty +ok/,
  );
  expect((await sps(cwd, '--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await sps(cwd, 'run *.c')).toMatchObject(SAYS_HELLO);
  expect(await sps(cwd, 'cc -c *.c')).toMatchObject(QUIET);
  expect(await sps(cwd, ['cc', '-g', '-c', onWindows(join(cwd, 'héllo.c'))])).toMatchObject(QUIET);
  for (const line of ['as idle.s', 'ar r libx.a m*.o', 'ldm -mef héllo.o -lx', 'rom -o rom.lda'])
    expect(await sps(cwd, line)).toMatchObject(QUIET);
  expect(await sps(cwd, 'l11 --model 11/20 a.out')).toMatchObject(SAYS_HELLO);
  expect((await sps(cwd, 'nm a.out')).stdout).toContain('_twice');
  expect((await sps(cwd, 'size *.o')).stdout).toMatch(/héllo.o[^]*idle.o[^]*more.o/);
});

test('no output replaces a source or an input under another spelling', async () => {
  const cwd = project({ 'x.c': HELLO, NOTES: 'mine' });
  await sps(cwd, 'cc -c x.c');
  expect((await sps(cwd, 'cc -E -o X.C x.c')).stderr).toContain('would overwrite this input');
  expect((await sps(cwd, 'ldm -m -o X.O x.o')).stderr).toContain('would overwrite this input');
  expect((await sps(cwd, 'cc -o notes x.c')).stderr).toContain('left as it is');
  expect([read(cwd, 'x.c'), read(cwd, 'NOTES')]).toEqual([HELLO, 'mine']);
});

test("a program's files and streams hold every byte", async () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const { text } = main(`char all[256];
    int file = creat("d\\303\\251j\\303\\240.bin", 0644);
    CHECK(read(0, all, 256) == 256 && write(file, all, 256) == 256 && close(file) == 0);
    CHECK(mkdir("sub", 0755) == 0 && access("sub", X_OK) == 0 && chdir("sub") == 0);
    CHECK(close(creat("old.txt", 0644)) == 0 && close(creat("new.txt", 0644)) == 0);
    CHECK(rename("old.txt", "new.txt") == 0 && rename("new.txt", "NEW.TXT") == 0);
    CHECK(close(creat("/tmp/scratch", 0644)) == 0 && unlink("/tmp/scratch") == 0);
    write(1, all, 256);`);
  const cwd = project({ 'files.c': text });
  const { bytes: output, stdout } = await sps(cwd, 'run files.c', bytes);
  expect([...output], stdout).toEqual([...bytes]);
  expect([...fs.readFileSync(join(cwd, 'déjà.bin'))]).toEqual([...bytes]);
  expect(fs.readdirSync(join(cwd, 'sub'))).toEqual(['NEW.TXT']);
});

test('a program cannot leave its root, nor change what is guarded there', async () => {
  const escapes = String.raw`"../secret", "..\\secret", "C:\\windows", "C:secret", "a.c:stream", "nul", "COM1.txt"`;
  const { text } = main(`static char *ways[] = { ${escapes} };
    for (argc = 0; argc < sizeof ways / sizeof *ways; argc++) FAILS(open(ways[argc], O_RDONLY), ENOENT);
    FAILS(creat("..\\\\planted", 0644), ENOENT);
    FAILS(creat(".GIT/hooks/pre-commit", 0755), EACCES);
    FAILS(creat(".git./hooks/pre-commit", 0755), ENOENT);
    FAILS(open("SPS.JSON", O_WRONLY), EACCES);`);
  const outer = project({
    secret: '',
    'in/a.c': text,
    'in/.git/hooks/sample': '',
    'in/sps.json': labFile({})['sps.json'],
  });
  expect(await sps(join(outer, 'in'), 'run a.c')).toMatchObject({ status: 0, stdout: '' });
  expect(fs.readdirSync(outer).sort()).toEqual(['in', 'secret']);
  expect(fs.readdirSync(join(outer, 'in/.git/hooks'))).toEqual(['sample']);
});

test('fork, a pipe and exec work across satellites', async () => {
  const { text } = main(`int ends[2], status; char heard[8] = "";
    pipe(ends);
    if (fork() == 0) { close(1); dup(ends[1]); execl("hello", "hello", (char *)0); return 9; }
    CHECK(read(ends[0], heard, 7) == 7 && wait(&status) > 0 && status == 0);
    SAY(heard);`);
  const cwd = project({ 'parent.c': text, 'hello.c': HELLO });
  await sps(cwd, 'cc -o hello hello.c');
  expect(await sps(cwd, 'run parent.c')).toMatchObject(SAYS_HELLO);
});

test('the debugger stops in a file under any spelling, and reads a core', async () => {
  const cwd = project({ 'héllo.c': HELLO, 'odd.c': 'int main(void) { return *(int *)1; }\n' });
  await sps(cwd, 'cc -g héllo.c');
  for (const file of ['HÉLLO.C', onWindows(join(cwd, 'héllo.c')).toLowerCase()]) {
    const { stdout } = await sps(cwd, 'db a.out', `break ${file}:4\r\nrun\r\nprint n\r\n`);
    expect(stdout).toMatch(/twice \(n=21\) at héllo.c:4[^]*\$1 = 21/);
  }
  expect((await sps(cwd, 'run -g -o a.out odd.c')).stderr).toContain('core dumped');
  expect((await sps(cwd, 'db a.out core', 'bt\r\n')).stdout).toContain('main () at odd.c:1');
});

test("an editor's breakpoint is set, though it writes c: for C:", async () => {
  // The editor runs on Windows too, so that there are pipes to the adapter.
  const editor = `const [sps, program, path] = process.argv.slice(2);
    const adapter = require('node:child_process').spawn(process.execPath, [sps, 'dap']);
    let [seq, heard] = [0, ''];
    function send(command, args) {
      const body = JSON.stringify({ seq: ++seq, type: 'request', command, arguments: args });
      adapter.stdin.write('Content-Length: ' + Buffer.byteLength(body) + '\\r\\n\\r\\n' + body);
    }
    adapter.stdout.setEncoding('utf8').on('data', (data) => {
      heard += data;
      if (seq === 2 && heard.includes('"initialized"')) send('setBreakpoints', { source: { path }, breakpoints: [{ line: 4 }] });
      const [, answer] = /"breakpoints":(\\[.*?\\])/.exec(heard) ?? [];
      if (answer && adapter.stdin.writable) console.log(answer), adapter.stdin.end();
    });
    send('initialize', { adapterID: 'sps', pathFormat: 'path' });
    send('launch', { program });`;
  const cwd = project({ 'hello.c': HELLO, 'editor.cjs': editor });
  const program = onWindows(join(cwd, 'hello.c'));
  const path = program.replace('C:', 'c:');
  const { stdout } = await startNode(cwd, ['editor.cjs', SPS, program, path]).result();
  expect(JSON.parse(stdout)).toMatchObject([{ verified: true, line: 4, source: { path } }]);
});

test('a program runs on a satellite at a COM port', async () => {
  const here = scratchFolder();
  const { soFar } = startSps(here, ['satellite', '--listen', '0', '--model', 'lsi-11']);
  const address = await eventually(() => /127\.0\.0\.1:\d+(?=\n)/.exec(soFar().stderr)[0]);
  const cable = spawn(socat, [
    `pty,raw,echo=0,link=${join(here, 'tty')}`,
    `tcp:${address},nodelay`,
  ]);
  onTestFinished(() => void cable.kill());
  const device = await eventually(() => fs.realpathSync(join(here, 'tty')));
  fs.rmSync(join(PREFIX, 'dosdevices/com77'), { force: true });
  fs.symlinkSync(device, join(PREFIX, 'dosdevices/com77'));
  const cwd = project({ 'hello.c': HELLO });
  expect(await sps(cwd, 'run --sp serial:COM77 hello.c')).toMatchObject(SAYS_HELLO);
  expect((await sps(cwd, 'run --sp serial:COM78 hello.c')).stderr).toContain('no such port');
});

async function serve(cwd: string, folder: string, variables = {}) {
  const { soFar } = startNode(cwd, [SPS, folder, '--no-open'], '', variables);
  return new URL(await eventually(() => /^http.*(?=\n)/.exec(soFar().stdout)[0]));
}

async function firstWordsOfShell({ host, search }: URL) {
  const lab = await connectToLab(`ws://${host}${SOCKET_PATH}${search}`);
  onTestFinished(() => lab.close());
  let count = 0;
  lab.watch('terminal', { satellite: 'sp1' }, (bytes) => void (count += bytes.length));
  await eventually(() => expect(count).toBeGreaterThan(0));
}

test('the window saves, runs and stops at a breakpoint, in a folder named in another case', async () => {
  const cwd = project({ 'héllo.c': HELLO, ...labFile({ project: { files: ['HÉLLO.C'] } }) });
  const url = await serve(cwd, onWindows(cwd).toLowerCase());
  const window = await openWindow(url.href);
  // Windows's console clears the screen as the shell starts.
  await firstWordsOfShell(url);
  const { page } = window;
  await window.editor.click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('/* é */');
  await window.button('Run').click();
  await sees(() => window.terminal(), '42 1.5');
  expect(read(cwd, 'héllo.c')).toBe(`${HELLO}/* é */`);

  await sees(() => window.state(), 'terminal');
  await window.editor.getByText('return 2').click();
  await page.keyboard.press('F9');
  await window.button('Debug').click();
  await sees(() => window.panel('stack').innerText(), /twice[^]*héllo.c:4/);
});

test('the window finds the sources of a folder, and the editor follows names through it', async () => {
  const cwd = project({
    'main.c':
      '#include <stdio.h>\r\n#include "area.h"\r\nint main(void) { return !printf("%d\\n", area(6)); }\r\n',
    'include/area.h': 'int area(int side);\r\n',
    'my lib/área.c': '#include "area.h"\r\nint area(int side) { return side * side; }\r\n',
  });
  const url = await serve(cwd, onWindows(cwd).toLowerCase());
  const window = await openWindow(url.href);
  await firstWordsOfShell(url);
  const { page } = window;
  const tab = () => page.locator('[aria-label="Open files"] [aria-current=true]').innerText();
  async function follow(stepsFromEnd: number, to: string): Promise<void> {
    await window.editor.click();
    await page.keyboard.press('Control+End');
    for (let step = 0; step < stepsFromEnd; step++) await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('F12');
    await sees(tab, to);
  }
  await follow(24, 'stdio.h');
  await page.keyboard.press('Alt+F12');
  await sees(tab, 'main.c');
  await follow(10, 'área.c');
  await page.locator('.cm-focused').waitFor();
  await page.keyboard.press('F2');
  await page.getByLabel('New name').fill('square');
  await page.keyboard.press('Enter');
  await page.getByText('Renamed in 3 places, in 3 files.').waitFor();
  await window.button('Run').click();
  await sees(() => window.terminal(), /^36/m);
  expect(read(cwd, 'include/area.h')).toBe('int square(int side);\r\n');
});

test("the terminal's commands find SPS under a path with accents", async () => {
  // Under Wine, cmd.exe cannot read from a pseudo-console. So Node is the shell, and hands it a script.
  const shell = `if (!process.env.SPS_LAB) process.env.COMSPEC = process.execPath;
    else {
      delete process.env.NODE_OPTIONS;
      require('node:child_process').spawnSync('cmd.exe', ['/c', 'typed.cmd'], { stdio: 'ignore' });
      process.exit();
    }`;
  const cwd = project({
    'hello.c': HELLO,
    'shell.cjs': shell,
    'typed.cmd': 'call cc hello.c > log 2>&1\r\ncall l11 a.out > said 2>> log\r\n',
  });
  const url = await serve(cwd, '.', { NODE_OPTIONS: '--require ./shell.cjs' });
  await firstWordsOfShell(url);
  await eventually(() => expect(read(cwd, 'said'), read(cwd, 'log')).toBe('42 1.5\n'));
});
