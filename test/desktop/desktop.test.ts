import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { getMainFileMatchers } from 'app-builder-lib/out/fileMatcher';
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config';
import { _electron } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { electronObstacle } from '../../src/main/server/launch';
import { Window } from '../e2e/workstation';
import { eventually } from '../support/lab';
import { scratchFolder } from '../support/scratch';

describe('the desktop app', () => {
  it('is packed with all that it reads, objects and archives too', async () => {
    const config = await getConfig(PACKAGE_ROOT, null, null);
    const debugLogger = { isEnabled: false, add() {} };
    await validateConfiguration(config, debugLogger as never);
    const info = { projectDir: PACKAGE_ROOT, buildResourcesDir: 'build', config, debugLogger };
    const output = join(PACKAGE_ROOT, 'dist');
    const matchers = getMainFileMatchers(
      PACKAGE_ROOT,
      output,
      (text) => text,
      {},
      { info } as never,
      output,
      false,
    );
    const filters = matchers.map((matcher) => [matcher.from, matcher.createFilter()] as const);

    const files = ['out', 'resources']
      .map((folder) => join(PACKAGE_ROOT, folder))
      .flatMap((folder) =>
        readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))),
      )
      .filter((path) => statSync(path).isFile());
    const isPacked = (path: string) =>
      filters.some(([from, takes]) => path.startsWith(from) && takes(path, statSync(path)));
    expect(files).toContain(join(PACKAGE_ROOT, 'out/lib/libc.a'));
    expect(files.filter((path) => !isPacked(path))).toEqual([]);
  });

  it('is signed ad hoc for a Mac, which the hardened runtime would refuse to start', async () => {
    const { mac } = await getConfig(PACKAGE_ROOT, null, null);
    expect(mac).toMatchObject({ identity: '-', hardenedRuntime: false });
  });

  it("is tried just where Electron's package has a binary and can fetch it", () => {
    const read = (name: string) =>
      JSON.parse(readFileSync(join(PACKAGE_ROOT, 'node_modules/electron', name), 'utf8'));
    const { engines, version: release } = read('package.json');
    const [major, minor] = engines.node.match(/\d+/g).map(Number);
    const archives = read('checksums.json');
    const version = `v${major}.${minor}.0`;
    for (const platform of ['linux', 'darwin', 'win32', 'freebsd'] as const) {
      for (const arch of ['x64', 'arm64', 'ia32', 'arm', 'riscv64'] as const) {
        const name = `electron-v${release}-${platform}-${arch.replace(/^arm$/, 'armv7l')}.zip`;
        expect([name, !electronObstacle({ platform, arch, version })]).toEqual([
          name,
          name in archives,
        ]);
      }
    }
    const older = { platform: 'linux', arch: 'x64', version: `v${major}.${minor - 1}.9` } as const;
    expect(electronObstacle(older)).toContain(`needs Node ${major}.${minor}`);
  });

  it('opens its window and runs the example', async ({ skip }) => {
    // Asking the electron package for its path would download the binary.
    skip(
      !existsSync(join(PACKAGE_ROOT, 'node_modules/electron/path.txt')),
      "Electron's binary is not installed",
    );
    skip(process.platform === 'linux' && !process.env.DISPLAY, 'there is no display');
    const home = scratchFolder();
    const app = await _electron.launch({
      args: [PACKAGE_ROOT],
      cwd: home,
      env: { ...process.env, SPS_HOME: home },
    });
    onTestFinished(() => app.close());
    const window = new Window(await app.firstWindow());
    await window.editor.waitFor();
    await eventually(async () => expect(await window.state()).toBe('terminal'));
    await window.button('Run').click();
    await eventually(async () => expect(await window.terminal()).toContain('hello, world'));
  });
});
