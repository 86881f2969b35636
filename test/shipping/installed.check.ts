/** Each way to get SPS gives one that works, far from the checkout. Installing needs the registry. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, Platform } from 'electron-builder';
import { expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { connectToLab } from '../../src/main/server/remote-lab';
import { SOCKET_PATH } from '../../src/shared/api/wire';
import { eventually } from '../support/lab';
import { requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

requirePeer('git');
if (!process.env.npm_execpath) throw new Error('This needs npm. Run it as npm run test:shipping.');

const HELLO = '#include <stdio.h>\nint main(void) { printf("%d.%g\\n", 6 * 7, 1.5); return 0; }\n';
const NO_COMPILER = { CC: 'false', CXX: 'false' };

const run = (cwd: string, [file, ...args]: string[], env = {}) =>
  execFileSync(file, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf-8',
    stdio: 'pipe',
  });

const npm = (cwd: string, args: string[], env = {}) =>
  run(cwd, [process.execPath, process.env.npm_execpath, ...args], env);

/** Runs a C program, opens the workstation, and types the paper's commands in its terminal. */
async function useAsOwner(sps: string[], cwd: string) {
  writeFileSync(join(cwd, 'hello.c'), HELLO);
  const hasNode = (folder: string) =>
    folder === dirname(process.execPath) || folder.includes('node_modules');
  const PATH = process.env.PATH.split(delimiter)
    .filter((folder) => !hasNode(folder))
    .join(delimiter);
  const env = { PATH, SPS_HOME: join(cwd, 'home'), SHELL: '/bin/sh' };
  expect(run(cwd, [...sps, 'run', '--model', '11/20', 'hello.c'], env)).toBe('42.1.5\n');
  expect(run(cwd, [...sps, 'doctor'], env)).not.toMatch(/cannot be loaded|missing/);

  const server = spawn(sps[0], [...sps.slice(1), '.', '--no-open'], {
    cwd,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void server.kill());
  const url = new URL(String(await once(server.stdout, 'data')).trim());
  expect(await (await fetch(url)).text()).toContain('<script type="module"');

  const lab = await connectToLab(`ws://${url.host}${SOCKET_PATH}${url.search}`);
  onTestFinished(() => lab.close());
  let screen = '';
  lab.watch('terminal', { satellite: 'sp1' }, (bytes) => void (screen += Buffer.from(bytes)));
  await lab.call('terminal.type', {
    satellite: 'sp1',
    bytes: Buffer.from('cc -c hello.c && ldm -me hello.o && l11 a.out; echo status $?\r'),
  });
  await eventually(() => expect(screen).toMatch(/42\.1\.5\s+status 0/));
  expect(await lab.call('program.execute', { satellite: 'sp1', file: 'hello.c' })).toMatchObject({
    status: 0,
  });
}

async function install(source: string, env = {}) {
  const cwd = scratchFolder({ 'package.json': '{ "type": "module" }' });
  npm(cwd, ['install', source], env);
  await useAsOwner([process.execPath, join(cwd, 'node_modules/.bin/sps')], cwd);

  const [, script] = /```js\n([^]*?)```/.exec(
    readFileSync(join(PACKAGE_ROOT, 'docs/scripting.md'), 'utf-8'),
  );
  writeFileSync(join(cwd, 'script.js'), script);
  expect(run(cwd, [process.execPath, 'script.js'], { SPS_HOME: cwd })).toMatch(/^0 42.1.5\n/);
  const tsc = [
    process.execPath,
    join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
  ];
  writeFileSync(join(cwd, 'right.ts'), script);
  writeFileSync(join(cwd, 'wrong.ts'), script.replace('address: 0', "address: 'zero'"));
  run(cwd, [...tsc, 'right.ts']);
  expect(() => run(cwd, [...tsc, 'wrong.ts'])).toThrow();
}

test('npm pack, installed in an empty folder with no C compiler', async () => {
  const folder = scratchFolder();
  const tarball = npm(PACKAGE_ROOT, ['pack', '--silent', '--pack-destination', folder])
    .trim()
    .split('\n')
    .at(-1);
  await install(join(folder, tarball), NO_COMPILER);
});

test('npm install of a git URL, at the last commit', () =>
  install(`git+${pathToFileURL(PACKAGE_ROOT)}`, NO_COMPILER));

test.skipIf(process.platform !== 'linux')(
  "electron-builder's app, with Node standing in for Electron's binary",
  async () => {
    const folder = scratchFolder();
    const electronDist = join(folder, 'stand-in');
    mkdirSync(join(electronDist, 'resources'), { recursive: true });
    cpSync(process.execPath, join(electronDist, 'electron'));
    chmodSync(join(electronDist, 'electron'), 0o755);
    const config = {
      extends: 'electron-builder.yml',
      electronDist,
      electronFuses: null,
      directories: { output: join(folder, 'dist') },
    };
    await build({ projectDir: PACKAGE_ROOT, targets: Platform.LINUX.createTarget('dir'), config });
    const app = join(
      folder,
      'dist',
      process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
    );
    await useAsOwner(
      [join(app, 'sps-workstation'), join(app, 'resources/app/out/main/cli.js')],
      scratchFolder(),
    );
  },
);
