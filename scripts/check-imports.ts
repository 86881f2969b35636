/** Holds the walls between the folders of ./src, for static and dynamic imports alike. */
import { cruise, type IRegularForbiddenRuleType as Rule } from 'dependency-cruiser';

/** Imports point down this list, never up. */
const LAYERS = [
  'desktop',
  'cli',
  'server',
  'lab',
  'debug',
  'cp',
  'link',
  'sim',
  'toolchain',
  'pdp11',
  'host',
];

const main = (...paths: string[]): string => `^src/main/(${paths.join('|')})`;

function wall(name: string, comment: string, from: Rule['from'], to: Rule['to']): Rule {
  return { name, comment, severity: 'error', from, to };
}

const layerWalls = LAYERS.slice(1).map((layer, index) =>
  wall(
    `${layer}-imports-down`,
    `${layer}/ imports only the folders below it.`,
    { path: main(`${layer}/`) },
    { path: main(...LAYERS.slice(0, index + 1).map((above) => `${above}/`)) },
  ),
);

const WALLS = [
  ...layerWalls,
  wall(
    'every-folder-has-a-layer',
    'A new folder of src/main/ needs its place in LAYERS.',
    { path: '^src/' },
    { path: '^src/main/', pathNot: main(...LAYERS.map((layer) => `${layer}/`)) },
  ),
  wall(
    'only-bytes-cross-the-link',
    'The CP and the debugger must not tell the simulator from a real machine.',
    { path: main('debug/', 'cp/', 'link/') },
    { path: main('sim/') },
  ),
  wall(
    'link-knows-no-processor',
    'What is true of the PDP-11 alone belongs in cp/targets/pdp11/.',
    { path: main('link/') },
    { path: main('toolchain/', 'pdp11/') },
  ),
  wall(
    'link-is-behind-station',
    'Use Station, which queues the operations of the link.',
    { path: '^src/', pathNot: main('link/') },
    { path: main('link/(link|line-health)\\.ts') },
  ),
  wall(
    'files-serve-every-personality',
    'cp/files/ and the targets know no operating system.',
    { path: main('cp/'), pathNot: main('cp/v6/') },
    { path: main('cp/v6/') },
  ),
  wall(
    'personality-knows-no-link',
    'A personality reaches its satellite through cp/target.ts.',
    { path: main('cp/files/', 'cp/v6/') },
    { path: main('link/') },
  ),
  wall(
    'one-way-to-start-a-program',
    'Every face starts its programs with Run, in lab/run/run.ts.',
    { path: '^src/', pathNot: main('lab/run/run\\.ts') },
    { path: main('cp/v6/start\\.ts') },
  ),
  wall(
    'one-writer-of-outputs',
    'Write with host/output.ts, which refuses to replace an input or a file that a person wrote.',
    {
      path: main('cli/', 'toolchain/', 'debug/', 'lab/(api|build|instruments|run)/'),
      pathNot: main('cli/support/(failed-writes|record-sound)\\.ts'),
    },
    { path: main('host/atomic\\.ts') },
  ),
  wall(
    'window-has-no-features',
    'This code also runs in a browser, and reaches the lab through its API.',
    { path: '^src/(renderer|shared)/' },
    { path: '^src/main/' },
  ),
  wall(
    'window-has-no-node',
    'This code also runs in a browser.',
    { path: '^src/(renderer|shared)/' },
    { dependencyTypes: ['core'] },
  ),
  wall(
    'renderer-stands-alone',
    'What both sides need belongs in src/shared/.',
    { path: '^src/(main|shared)/' },
    { path: '^src/renderer/' },
  ),
  wall(
    'only-desktop-imports-electron',
    'Everything else also runs under plain Node.',
    { path: '^src/', pathNot: main('desktop/') },
    { path: '(^|/)node_modules/electron/|^electron$' },
  ),
  wall(
    'every-import-is-followed',
    'An import that cannot be resolved would slip past every other rule.',
    { path: '^src/' },
    { couldNotResolve: true },
  ),
];

/**
 * C's grammar is recursive, so these files of the compiler call one another. None of them uses an
 * import while it loads. No other file may be part of a circle.
 */
const RECURSIVE = main(
  'toolchain/cc/parse/(assembly|attributes|builtins|declarations|declarators|expressions)\\.ts',
  'toolchain/cc/parse/(functions|initialisers|jumps|library|names|specifiers|statements|tags)\\.ts',
  'toolchain/cc/lower/(expressions|initialisers|statements)\\.ts',
  'toolchain/cc/codegen/(select-(branches|floats|pairs|wide|words)|shifts)\\.ts',
);

const NO_CIRCLES = wall(
  'no-circles',
  'These modules need each other at run time. Move what they share into a file of its own.',
  { path: '^src/', pathNot: RECURSIVE },
  { circular: true },
);

/** Prints each import that breaks a rule, and gives whether there were none. */
async function check(forbidden: Rule[], countsTypes: boolean): Promise<boolean> {
  const { output } = await cruise(
    ['src'],
    {
      validate: true,
      ruleSet: { forbidden },
      doNotFollow: { path: 'node_modules' },
      tsPreCompilationDeps: countsTypes,
    },
    { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  );
  if (typeof output === 'string') throw new Error(output);
  const { violations } = output.summary;
  for (const { from, to, rule } of violations) {
    const { comment } = forbidden.find(({ name }) => name === rule.name)!;
    console.error(`${from} imports ${to}\n  ${rule.name}: ${comment}`);
  }
  return violations.length === 0;
}

// A wall stops types too. A circle of types alone is gone once it is compiled.
const results = [await check(WALLS, true), await check([NO_CIRCLES], false)];
if (results.includes(false)) process.exitCode = 1;
