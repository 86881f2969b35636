import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { scratchFolder } from '../support/scratch';

function script(name: string, cwd: string) {
  const args = ['node_modules/tsx/dist/cli.mjs', `scripts/${name}`];
  const paths = args.map((path) => join(PACKAGE_ROOT, path));
  return spawnSync(process.execPath, paths, { cwd, encoding: 'utf8' });
}

test('the reference of the lab API is what its tables give (npm run docs:api)', () => {
  const { stdout, stderr } = script('api-reference.ts', PACKAGE_ROOT);
  expect(stderr).toBe('');
  expect(readFileSync(join(PACKAGE_ROOT, 'docs/api.md'), 'utf8').replaceAll('\r', '')).toBe(stdout);
});

test('each kind of import that breaks a wall is found, and no other', () => {
  const uses = (path: string) => `import { x as y } from '${path}';\nexport const x = () => y;`;
  const leaf = 'export const x = 1; export type T = number;';
  const { status, stderr } = script(
    'check-imports.ts',
    scratchFolder({
      'src/main/sim/leaf.ts': leaf,
      'src/main/lab/leaf.ts': leaf,
      'src/main/pdp11/leaf.ts': leaf,
      'src/main/link/link.ts': leaf,
      'src/main/cp/v6/start.ts': leaf,
      'src/main/lab/down.ts': uses('../sim/leaf'),
      'src/main/debug/static.ts': uses('../sim/leaf'),
      'src/main/debug/types.ts': "import type { T } from '../sim/leaf';\nexport type U = T;",
      'src/main/cp/dynamic.ts': "export const load = () => import('../lab/leaf');",
      'src/main/cp/files/v6.ts': uses('../v6/start'),
      'src/main/cli/start.ts': uses('../cp/v6/start'),
      'src/main/lab/link.ts': uses('../link/link'),
      'src/main/link/processor.ts': uses('../pdp11/leaf'),
      'src/renderer/Panel.svelte':
        '<script lang="ts">import { x } from "../main/lab/leaf";</script>{x}',
      'src/shared/node.ts': "export { join } from 'node:path';",
      'src/main/lab/hen.ts': uses('./egg'),
      'src/main/lab/egg.ts': "export const x = () => import('./hen');",
      'src/main/lab/owner.ts': `${uses('./part')} export type Owner = 1;`,
      'src/main/lab/part.ts': "import type { Owner } from './owner';\nexport const x: Owner = 1;",
    }),
  );
  const found = [...stderr.matchAll(/^src\/(\S+) imports .*\n {2}([\w-]+):/gm)];
  expect([...new Set(found.map(([, file, rule]) => `${file} ${rule}`))].sort()).toEqual([
    'main/cli/start.ts one-way-to-start-a-program',
    'main/cp/dynamic.ts cp-imports-down',
    'main/cp/files/v6.ts files-serve-every-personality',
    'main/cp/files/v6.ts one-way-to-start-a-program',
    'main/debug/static.ts only-bytes-cross-the-link',
    'main/debug/types.ts only-bytes-cross-the-link',
    'main/lab/egg.ts no-circles',
    'main/lab/link.ts link-is-behind-station',
    'main/link/processor.ts link-knows-no-processor',
    // Svelte's own modules are not installed in the scratch folder.
    'renderer/Panel.svelte every-import-is-followed',
    'renderer/Panel.svelte window-has-no-features',
    'shared/node.ts window-has-no-node',
  ]);
  expect(status).toBe(1);
});
