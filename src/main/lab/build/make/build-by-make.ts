/**
 * Builds a project by its Makefile, in place, with our tools standing in for the host's.
 *
 * Make goes by times alone. It takes an object for good though the host's compiler made it, or we did
 * for another processor, and few Makefiles list their headers. So after each build we note the
 * settings and the state of every header, object and program. If the next build finds any of that
 * changed, it has make remake everything.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { BuildError, hasErrors, type Diagnostic } from '../../../../shared/diagnostic';
import { languageOf, sourceLanguageOf } from '../../../../shared/languages';
import { advice } from '../../../../shared/remedies';
import { readInputFile } from '../../../host/files';
import { writeOutputs, type WholeOutput } from '../../../host/output';
import { isSameFile, statusOf } from '../../../host/paths';
import { readSource } from '../../../host/source-text';
import { debugFilePath, readDebugText } from '../../../toolchain/ld/debug-file';
import { digest } from '../../project/user-store';
import { buildToFit, namedFrom, wanted, type BuildJob, type BuildOutcome } from '../build-project';
import { kindOfFile } from '../file-kind';
import { FolderIndex, nameIn } from '../folder-index';
import { allowAgain, forbidOnHost, refusedProgram } from './host-guard';
import { madeProgram } from './made-program';
import { keepMakeRecord, readMakeRecord } from './record';
import { runMake, type MakeRun, type MakeWatcher } from './run-make';
import {
  installTools,
  readReports,
  toolVariables,
  type ToolOrders,
  type ToolReport,
} from './tools';

const MAKES_OR_IS_MADE = /(\.(o|obj|a|mk|mak)|[/\\](GNU)?makefile[^/\\]*)$/i;
/** As in `Makefile:3: *** missing separator.  Stop.` and `make: *** [Makefile:4: all] Error 1`. */
const MAKEFILE_MISTAKE = /^(.+?):(\d+): \*\*\* (.*?)\.? +Stop\.$/;
const FAILED_RULE = /\*\*\* \[(?:(.+?):(\d+): |<builtin>: )?(.+)\]/;

type Orders = Omit<ToolOrders, 'log'>;

/** The size and times of each file that is no source. */
function stampsIn(folder: string, programs: string[]): Map<string, string> {
  const paths = [...new FolderIndex(folder).files, ...programs];
  return new Map(
    paths
      .filter((path) => !sourceLanguageOf(path))
      .map((path) => {
        const status = statusOf(path);
        return [path, `${status?.size} ${status?.mtimeNs} ${status?.ino}`];
      }),
  );
}

function stateOf(job: BuildJob, stamps: Map<string, string>, programs: string[]): string {
  const { make } = job.project;
  const counts = (path: string): boolean =>
    !!languageOf(path) ||
    MAKES_OR_IS_MADE.test(path) ||
    path === make!.makefile ||
    programs.includes(path);
  const files = [...stamps].filter(([path]) => counts(path)).sort();
  return digest(JSON.stringify([ordersOf(job), make, files]));
}

/** The Makefile says whether to optimise, unless the project or the debugger forbids it. */
function ordersOf({ project, processor }: BuildJob): Orders {
  const { settings, compilerPath } = project;
  const optimise = settings.optimise ? undefined : false;
  return { settings: { ...settings, debug: true, optimise, processor }, compilerPath };
}

/** For a failure that none of our tools has explained. */
function failureOf(
  { complaints, innerFolder }: MakeRun,
  makefile: string,
  programs: string[],
): Diagnostic {
  const at = complaints.findIndex((line) => line.includes(' *** '));
  const first = complaints.at(at) ?? 'it gave no reason';
  // Each outer make adds a complaint of its own.
  const isInner = complaints.filter((line) => line.includes(' *** ')).length > 1;
  const errorAt = (message: string, file = '', line = ''): Diagnostic => {
    const path = resolve((isInner && innerFolder) || dirname(makefile), file);
    const place = line && statusOf(path) ? { file: path, line: Number(line) } : { file: makefile };
    return { severity: 'error', message, ...place };
  };
  const mistake = MAKEFILE_MISTAKE.exec(first);
  if (mistake) return errorAt(mistake[3], mistake[1], mistake[2]);
  const rule = FAILED_RULE.exec(first);
  if (!rule) return errorAt(`make failed: ${first.replace(/^.* \*\*\* | +Stop\.$/g, '')}`);
  const reason = complaints[at - 1] ?? 'its command failed';
  const refused = refusedProgram(reason, programs);
  const message = refused
    ? `this rule runs ${refused} on your computer, but it is a PDP-11 program; ${advice('makeTarget')}`
    : `make could not make ${rule[3]}: ${reason}`;
  return errorAt(message, rule[1], rule[2]);
}

function remarksOnFlags(reports: ToolReport[], makefile: string): Diagnostic[] {
  const flags = [...new Set(reports.flatMap(({ unknownFlags }) => unknownFlags ?? []))];
  const message = `the compiler does not know ${flags.join(' ')}, and has gone without`;
  return flags.length > 0 ? [{ severity: 'warning', message, file: makefile }] : [];
}

/** Runs make, and brings the record up to date. */
async function make(job: BuildJob, watcher: MakeWatcher, scratch: string): Promise<Diagnostic[]> {
  const { folder, project } = job;
  const { makefile, target } = project.make!;
  const { text } = readSource(makefile, nameIn(folder, makefile));
  const old = readMakeRecord(folder, makefile);
  const before = stampsIn(folder, old.programs);
  const isSound = old.state === stateOf(job, before, old.programs);
  // If SPS is ended meanwhile, the next build starts afresh.
  keepMakeRecord(folder, makefile, { ...old, state: undefined });

  const log = join(scratch, 'log');
  const env = installTools(join(scratch, 'bin'), { ...ordersOf(job), log });
  const name = basename(makefile);
  const afresh = isSound ? [] : ['--always-make', `--old-file=${name}`];
  const goal = target === undefined ? [] : ['--', ...target.trim().split(/\s+/)];
  const args = [`--file=${name}`, ...afresh, ...toolVariables(text), ...goal];
  const ours = old.programs.filter((path) => kindOfFile(path) === 'executable');
  ours.forEach(forbidOnHost);
  const run = await runMake(args, dirname(makefile), env, watcher).finally(() =>
    ours.forEach(allowAgain),
  );
  const { isSuccess } = run;
  const reports = readReports(log);
  const all = [...old.programs, ...reports.flatMap(({ program }) => program ?? [])];
  const after = stampsIn(folder, all);
  // A rule may rename what it has linked.
  const made = [...after.keys()].filter(
    (path) => after.get(path) !== before.get(path) && kindOfFile(path) === 'executable',
  );
  made.forEach(allowAgain);
  watcher.signal?.throwIfAborted();
  const programs = [...new Set([...(isSound ? old.programs : []), ...made])];
  keepMakeRecord(folder, makefile, {
    state: isSound || isSuccess ? stateOf(job, stampsIn(folder, programs), programs) : undefined,
    programs,
    sources: Object.assign(old.sources, ...reports.map(({ sources }) => sources)),
  });
  const diagnostics = [
    ...reports.flatMap((report) => report.diagnostics ?? []),
    ...remarksOnFlags(reports, makefile),
  ];
  if (isSuccess) return diagnostics.filter(({ severity }) => severity !== 'error');
  return hasErrors(diagnostics) ? diagnostics : [...diagnostics, failureOf(run, makefile, all)];
}

/** The run has a copy, which a make for another satellite leaves alone. */
function copyProgram(program: string, output: string): void {
  if (isSameFile(program, output)) return;
  const kind = 'build product';
  const copy: WholeOutput = { path: output, kind, content: readInputFile(program), mode: 0o777 };
  writeOutputs([
    copy,
    { path: debugFilePath(output), kind, content: readDebugText(program) ?? '' },
  ]);
}

async function buildOnce(job: BuildJob, watcher: MakeWatcher): Promise<BuildOutcome> {
  const { project, output } = job;
  const scratch = mkdtempSync(join(tmpdir(), 'sps-make-'));
  try {
    const diagnostics = wanted(await make(job, watcher, scratch), project);
    if (hasErrors(diagnostics)) return { files: [], diagnostics };
    const outcome = madeProgram(job);
    if (outcome.main && output) copyProgram(outcome.main, output);
    if (outcome.main ?? outcome.choices) return { ...outcome, diagnostics };
    const message = `make has linked no program for a PDP-11; ${advice('makeTarget')}`;
    return {
      ...outcome,
      diagnostics: [...diagnostics, { severity: 'error', message, file: project.make!.makefile }],
    };
  } catch (error) {
    if (error instanceof BuildError) return { files: [], diagnostics: error.diagnostics };
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The caller must know that the user allows it: a Makefile can run any command. */
export async function buildByMake(job: BuildJob, watcher: MakeWatcher): Promise<BuildOutcome> {
  const outcome = await buildToFit(job, (each) => buildOnce(each, watcher));
  return { ...outcome, diagnostics: namedFrom(job.folder, outcome.diagnostics) };
}
