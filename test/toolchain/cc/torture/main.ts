/**
 * `npm run test:torture [-- --failed | NAME...]` runs GCC's gcc.c-torture/execute programs, from the
 * folder that SPS_TORTURE names, with and without -O. `--failed` keeps the last run's passes.
 */
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PACKAGE_ROOT } from '../../../../src/main/host/installation';
import type { CompileOptions } from '../../../../src/main/toolchain/cc/compile';
import { type LinkedProgram } from '../../../../src/main/toolchain/ld/program';
import { BuildError } from '../../../../src/shared/diagnostic';
import { UserError } from '../../../../src/shared/errors';
import { runSuite } from '../../../support/long-suite';
import { writeProgram } from '../../../support/write-program';
import { compileObject, linkFor, runAlone } from '../run-alone';
import { excludedByDirective, excludedByRefusal, KNOWN_FAILURES, UNFIT } from './exclusions';

interface Verdict {
  kind: 'passed' | 'excluded' | 'failed';
  why?: string;
}

const PASS_MARK = 0.98;
const SIMULATED_SECONDS = 1500;
const ROOM_FOR_PROGRAM = 0o150000;
const STACK_SIZE = 'STACK_SIZE=16384';
const CACHE = join(PACKAGE_ROOT, 'node_modules', '.cache', 'torture.json');
const BUILDS: Record<string, CompileOptions> = { 'no -O': {}, '-O': { optimise: true } };
const BASE_BUILD = { '-O for an 11/20': { optimise: true, eis: false, fpp: false } };

const OPTIONS = ['--failed', '--11/20'];
const HOW_TO_GET =
  "Set SPS_TORTURE to gcc/testsuite/gcc.c-torture/execute in GCC 12's source. " +
  'On Debian or Ubuntu, apt-get install gcc-12-source puts its archive in /usr/src/gcc-12.';

const causeIn = (table: Record<string, string[]>, name: string): string | undefined =>
  Object.keys(table).find((cause) => table[cause].includes(name));

/** A program that uses files needs a central processor, so it goes through `sps l11`. */
function runLinked(program: LinkedProgram, { eis = true }: CompileOptions): string {
  const cwd = mkdtempSync(join(tmpdir(), 'sps-torture-'));
  try {
    writeProgram(program, join(cwd, 'a.out'), cwd);
    const command = [
      join(PACKAGE_ROOT, 'bin', 'sps.js'),
      'l11',
      '--model',
      eis ? '11/45' : '11/20',
    ];
    return `exit ${spawnSync(process.execPath, [...command, 'a.out'], { cwd }).status}`;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function judge(folder: string, name: string, build: CompileOptions): Verdict {
  const file = join(folder, `${name}.c`);
  const source = readFileSync(file, 'latin1');
  const exclusion = excludedByDirective(source) ?? causeIn(UNFIT, name);
  if (exclusion) return { kind: 'excluded', why: exclusion };
  try {
    const program = linkFor([compileObject(file, { ...build, defines: [STACK_SIZE] })], build);
    if (program.textSize + program.dataSize + program.bssSize > ROOM_FOR_PROGRAM) {
      return { kind: 'excluded', why: 'too big for 56 KB' };
    }
    const ending = source.includes('effective-target fileio')
      ? runLinked(program, build)
      : runAlone(program, build, SIMULATED_SECONDS).ending;
    return ending === 'exit 0' ? { kind: 'passed' } : { kind: 'failed', why: ending };
  } catch (error) {
    const text = error instanceof BuildError ? error.message : String((error as Error).stack);
    const why = excludedByRefusal(text);
    const start = text.replaceAll(folder, '').split('\n').slice(0, 2).join(' ');
    return why ? { kind: 'excluded', why } : { kind: 'failed', why: start.slice(0, 200) };
  }
}

/** Prints the counts of one build, and tells whether it is good enough. */
function summarise(title: string, verdicts: [string, Verdict][]): boolean {
  const having = (kind: Verdict['kind']): [string, Verdict][] =>
    verdicts.filter(([, verdict]) => verdict.kind === kind);
  const [passed, failed, excluded] = [having('passed'), having('failed'), having('excluded')];
  const share = passed.length / Math.max(1, passed.length + failed.length);
  console.log(
    `\n${title}: ${passed.length} of ${passed.length + failed.length} pass (${(100 * share).toFixed(2)}%); ${excluded.length} excluded`,
  );
  for (const why of [...new Set(excluded.map(([, verdict]) => verdict.why))].sort()) {
    const count = excluded.filter(([, verdict]) => verdict.why === why).length;
    console.log(`  ${String(count).padStart(4)} excluded: ${why}`);
  }
  for (const [name, { why }] of failed) {
    console.log(`  failed: ${name}: ${causeIn(KNOWN_FAILURES, name) ?? `UNEXPLAINED: ${why}`}`);
  }
  return share >= PASS_MARK && failed.every(([name]) => causeIn(KNOWN_FAILURES, name));
}

function programsIn(folder: string, named: string[]): string[] {
  const files = existsSync(folder) ? readdirSync(folder) : [];
  const all = files.flatMap((file) => /^(.*)\.c$/.exec(file)?.[1] ?? []);
  if (all.length === 0) throw new UserError(`This needs GCC's torture tests. ${HOW_TO_GET}`);
  const unknown = named.find((name) => !all.includes(name));
  if (unknown) throw new UserError(`There is no program or option "${unknown}".`);
  return named.length > 0 ? named : all;
}

function main(folder: string, args: string[]): boolean {
  const names = programsIn(
    folder,
    args.filter((arg) => !OPTIONS.includes(arg)),
  );
  const cache: Record<string, Verdict> = existsSync(CACHE)
    ? JSON.parse(readFileSync(CACHE, 'utf8'))
    : {};
  let checked = 0;
  const builds = Object.entries(args.includes('--11/20') ? BASE_BUILD : BUILDS);
  const results = builds.map(([title, build]) => {
    const keyOf = (name: string): string => `${name} ${title}`;
    const isDue = (name: string): boolean =>
      !args.includes('--failed') || cache[keyOf(name)]?.kind !== 'passed';
    const due = names.filter(isDue);
    for (const name of due) cache[keyOf(name)] = judge(folder, name, build);
    checked += due.filter((name) => cache[keyOf(name)].kind !== 'excluded').length;
    mkdirSync(dirname(CACHE), { recursive: true });
    writeFileSync(CACHE, JSON.stringify(cache));
    const kept = names.length - due.length;
    return summarise(
      kept > 0 ? `${title}, with ${kept} earlier passes that were not run again` : title,
      names.map((name) => [name, cache[keyOf(name)]]),
    );
  });
  if (checked === 0) throw new UserError('No program ran, so nothing was checked.');
  return results.every(Boolean);
}

await runSuite(() => main(process.env.SPS_TORTURE ?? '', process.argv.slice(2)));
