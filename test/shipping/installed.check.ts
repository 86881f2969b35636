/** Each way to get SPS gives one that works, far from the checkout. Installing needs the registry. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, Platform } from 'electron-builder';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { connectToLab } from '../../src/main/server/remote-lab';
import { SOCKET_PATH } from '../../src/shared/api/wire';
import { eventually } from '../support/lab';
import { requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

requirePeer('git');

const HELLO = '#include <stdio.h>\nint main(void) { printf("%d.%g\\n", 6 * 7, 1.5); return 0; }\n';
const { version: VERSION } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf-8'));
const NO_COMPILER = { CC: 'false', CXX: 'false' };

/** Root is let off the checks of permissions that users meet, so under root the work is nobody's. */
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

function handOver(folder: string) {
  if (USER.uid) execFileSync('chown', ['-R', `${USER.uid}:${USER.gid}`, folder]);
  return folder;
}

const usersFolder = (files = {}) => handOver(scratchFolder(files));

const run = (cwd: string, [file, ...args]: string[], env = {}, user = USER) =>
  execFileSync(file, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf-8',
    stdio: 'pipe',
    ...user,
  });

const NODES = [process.execPath, ...(process.env.SPS_NODES?.split(delimiter) ?? [])];

function nodeOf(major: number) {
  const node = NODES.find((each) => run('/', [each, '--version'], {}, {}).startsWith(`v${major}.`));
  if (node) return node;
  throw new Error(
    `This needs Node ${major}. Name its program in SPS_NODES: see docs/development.md.`,
  );
}

/** That Node's own npm, with none of the settings that `npm run` passes on. */
function npm(node: string, home: string, args: string[]) {
  const inherited = Object.keys(process.env).filter((name) => /^npm_/i.test(name));
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    ...NO_COMPILER,
    HOME: home,
    PATH: [dirname(node), ...systemFolders()].join(delimiter),
  };
  return run(home, [join(dirname(node), 'npm'), ...args], env);
}

function systemFolders() {
  return process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
}

/** Runs a C program, opens the workstation, and types the paper's commands in its terminal. */
async function useAsOwner(sps: string[], cwd: string) {
  writeFileSync(join(cwd, 'hello.c'), HELLO);
  const PATH = systemFolders()
    .filter((folder) => folder !== dirname(process.execPath))
    .join(delimiter);
  const env = { PATH, SPS_HOME: join(cwd, 'home'), SHELL: '/bin/sh' };
  expect(run(cwd, [...sps, 'run', '--model', '11/20', 'hello.c'], env)).toBe('42.1.5\n');
  expect(run(cwd, [...sps, 'doctor'], env)).not.toMatch(/does not load|missing/);
  expect(run(cwd, [...sps, '--version'], env)).toBe(`${VERSION}\n`);

  const server = spawn(sps[0], [...sps.slice(1), '.', '--no-open'], {
    cwd,
    env: { ...process.env, ...env },
    ...USER,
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

  await lab.call('lab.createProject', { example: 'hello', folder: 'new' }).catch(() => {});
  run(cwd, ['/bin/sh', '-c', 'echo >> new/hello.c && echo > new/notes']);
}

/** `npm install -g`, into a prefix that is then made read-only. */
async function installGlobally(node: string, home: string, source: string) {
  const prefix = join(home, 'prefix');
  npm(node, home, ['install', '-g', '--prefix', prefix, source]);
  run(home, ['chmod', '-R', 'a-w', prefix]);
  onTestFinished(() => void run(home, ['chmod', '-R', 'u+w', prefix]));
  await useAsOwner([node, join(prefix, 'bin/sps')], usersFolder());
}

function pack(folder: string) {
  const said = run(PACKAGE_ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder], {}, {});
  return join(folder, said.trim().split('\n').at(-1));
}

describe.each([20, 24])('npm install -g on Node %i, with no C compiler', (major) => {
  test('of a tarball', () => {
    const home = usersFolder();
    return installGlobally(nodeOf(major), home, pack(home));
  });

  test('of a git URL, at the last commit', () => {
    const home = scratchFolder();
    run(home, ['git', 'clone', '--quiet', '--no-hardlinks', PACKAGE_ROOT, 'sps'], {}, {});
    handOver(home);
    return installGlobally(nodeOf(major), home, `git+${pathToFileURL(join(home, 'sps'))}`);
  });
});

test('the package as a library, with its types', () => {
  const cwd = usersFolder({ 'package.json': '{ "type": "module" }', 'hello.c': HELLO });
  npm(process.execPath, cwd, ['install', pack(cwd)]);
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
});

test.skipIf(process.platform !== 'linux')(
  "electron-builder's app, with Node standing in for Electron's binary",
  async () => {
    const folder = usersFolder();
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
      usersFolder(),
    );
  },
);
