/**
 * npm runs this to build SPS: after installing in a clone, before packing, and for a git URL.
 *
 * `npm install -g git+URL` needs help (npm's bugs 6984 and 8440). npm clones to a temporary folder
 * and installs there, but passes `-g` along. So the build's tools are missing, and the package's
 * place among the global ones becomes a link to the clone, which npm will delete. This mends both.
 * `bundleDependencies` in package.json makes npm wait for this before it unpacks anything else there.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { env } = process;

function npm(...args) {
  const local = { ...env, npm_config_global: 'false', npm_config_location: 'project' };
  delete local.npm_config_prefix;
  const options = { env: local, stdio: 'inherit' };
  const { status } = spawnSync(process.execPath, [env.npm_execpath, ...args], options);
  if (status !== 0) process.exit(status ?? 1);
}

function replaceLinkToClone() {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const place = join(env.npm_config_global_prefix, modules, env.npm_package_name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

const isGlobalClone =
  env.npm_config_global === 'true' && /^git-clone/.test(basename(process.cwd()));
// npm runs this twice there: in the install that went astray, which has this mark, and to pack.
if (isGlobalClone && env._PACOTE_NO_PREPARE_) process.exit();
if (isGlobalClone) replaceLinkToClone();
if (!existsSync('node_modules/tsx')) npm('ci', '--ignore-scripts', '--include=dev');
npm('run', '--silent', 'build');
npm('run', '--silent', 'build:types');
