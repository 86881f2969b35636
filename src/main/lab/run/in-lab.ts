/**
 * The steps of a run as the window and scripts take them: within the project's folder, with only
 * what the user has allowed, built in the worker, and under a satellite's instruments.
 */
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { hasErrors, type Diagnostic } from '../../../shared/diagnostic';
import { messageOf } from '../../../shared/errors';
import { printableLines } from '../../../shared/printable';
import type { CpProcess } from '../../cp/process';
import type { BuildJob, BuildOutcome } from '../build/build-project';
import { kindOfFile } from '../build/file-kind';
import { nameIn } from '../build/folder-index';
import type { Project } from '../build/project';
import type { LoadedProgram } from '../instruments/loaded-program';
import type { Lab } from '../lab';
import { lastProgramOf, rememberProgram } from '../project/last-program';
import { compilerRequests, makeRequests, peripheralRequests } from '../project/trust';
import { digest } from '../project/user-store';
import type { ConnectedSatellite, RunRecord } from '../satellite/connected-satellite';
import {
  buildExecutable,
  readExecutableFile,
  type Built,
  type NamedExecutable,
} from './executable';
import type { RunOptions } from './options';
import type { RunRequest } from './run';
import { RunSettings } from './settings';
import { sourceTexts } from './source-texts';

const MOST_WAITING_BYTES = 16_384;

/** For the lab file's project, or for `file` alone with the project's flags. */
export function settingsIn(lab: Lab, file?: string, options: RunOptions = {}): RunSettings {
  const files = file === undefined ? undefined : [file];
  return new RunSettings(lab.folder, lab.file, { ...options, files });
}

/** Refuses a file that lies outside the project's folder. */
export function projectIn(lab: Lab, settings: RunSettings): Project {
  const project = settings.project();
  const inside = (path: string): string => lab.files.hostPath(path);
  const { files, matched, open, make } = project;
  return {
    ...project,
    files: files.map(inside),
    matched: matched.map(inside),
    open: open && inside(open),
    make: make && { ...make, makefile: inside(make.makefile) },
    findsHeaders: true,
    lastProgram: lastProgramOf(lab.folder),
  };
}

/** Under the names that the editor knows. */
export function inProjectTerms(lab: Lab, diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.map((each) => ({
    ...each,
    file: each.file && (lab.files.nameOf(each.file) ?? each.file),
  }));
}

/** Make's output is shown as it comes, under a line that names it, as a program's is. */
async function makeAtTerminal(
  lab: Lab,
  terminal: ConnectedSatellite['terminal'],
  job: BuildJob,
  signal: AbortSignal,
): Promise<BuildOutcome> {
  const loan = terminal.lend(['make', job.project.make!.target].join(' ').trimEnd());
  let lastWords = 'make: stopped';
  let waiting = 0;
  const show = (line: string): void => {
    // The terminal may be at the far end of a slow line, and the program would wait behind it all.
    if (waiting > MOST_WAITING_BYTES) return;
    const bytes = Buffer.from(`${printableLines(line)}\r\n`);
    waiting += bytes.length;
    void loan.write(bytes).then(
      () => (waiting -= bytes.length),
      () => {},
    );
  };
  try {
    const outcome = await lab.builder.make(job, { show, signal });
    lastWords = hasErrors(outcome.diagnostics) ? 'make: failed' : 'make: done';
    return outcome;
  } finally {
    loan.giveBack(lastWords);
  }
}

/**
 * The executable goes where only this satellite's next build will replace it. One that is named
 * is taken as it is. `choices` are in the project's terms.
 */
export async function buildIn(
  lab: Lab,
  { name, session, terminal }: ConnectedSatellite,
  settings: RunSettings,
  signal: AbortSignal,
): Promise<Built> {
  const project = projectIn(lab, settings);
  lab.trust.require(peripheralRequests(lab.file, lab.folder));
  const [first, second] = project.files;
  if (first && !second && kindOfFile(first) === 'executable') {
    const file = { ...readExecutableFile(first), name: basename(first) };
    return { files: [], diagnostics: [], file };
  }
  lab.trust.require([
    ...compilerRequests(lab.file),
    ...(project.make ? makeRequests(lab.file) : []),
  ]);
  const scratch = join(lab.scratch, digest(name));
  mkdirSync(scratch, { recursive: true });
  const output = join(scratch, 'a.out');
  const { processor, memory } = session;
  const job = { project, folder: lab.folder, processor, room: memory.programTop, output };
  const built = await buildExecutable(job, (each) =>
    project.make
      ? makeAtTerminal(lab, terminal, each, signal)
      : lab.builder.run('build', each, signal),
  );
  if (built.main && !settings.options.files) rememberProgram(lab.folder, built.main);
  return {
    ...built,
    diagnostics: inProjectTerms(lab, built.diagnostics),
    choices: built.choices?.map((path) => nameIn(lab.folder, path)),
  };
}

export function startIn(
  lab: Lab,
  connected: ConnectedSatellite,
  settings: RunSettings,
  request: Pick<RunRequest, 'streams' | 'stopAtEntry'> & { file: NamedExecutable },
): RunRecord {
  const { file } = request;
  sourceTexts(lab, file);
  const args = settings.args(file.name);
  return connected.start({ ...settings.environment(), ...request, args }, file.name);
}

/** Nobody has asked for this copy, so it gives way to the user's own `a.out`. */
function keepForCore(lab: Lab, program: LoadedProgram, remark: (text: string) => void): void {
  try {
    const isTaken = lab.exports.obstacles(program.copiesFrom(lab.scratch, 'a.out')).length > 0;
    lab.exports.write(program.copiesFrom(lab.scratch, isTaken ? 'core.out' : 'a.out'));
    if (isTaken) remark('The program is kept as core.out, since a.out is your own.');
  } catch (error) {
    remark(`The program is not kept beside its core file. ${messageOf(error)}`);
  }
}

/** Runs to the end at the satellite's terminal. With `debug`, the program waits for that. */
export async function runAtTerminal(
  lab: Lab,
  connected: ConnectedSatellite,
  settings: RunSettings,
  file: NamedExecutable,
  debug?: (process: CpProcess) => void,
): Promise<void> {
  const args = settings.args(file.name);
  const terminal = connected.terminal.lend([debug ? 'Debugging' : 'Running', ...args].join(' '));
  const streams = { terminal, input: 'terminal', output: 'terminal', error: 'terminal' } as const;
  try {
    const { run, program } = startIn(lab, connected, settings, {
      file,
      streams,
      stopAtEntry: !!debug,
    });
    run.remarks.on(terminal.remark);
    debug?.(run.process);
    const { reason, coreFile } = await run.ended;
    if (coreFile) keepForCore(lab, program, terminal.remark);
    terminal.giveBack(`${args[0]}: ${reason}`);
  } catch (error) {
    terminal.giveBack(`${args[0]}: ${messageOf(error)}`);
  }
}
