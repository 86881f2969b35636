/**
 * The steps of a run as the window and scripts take them: within the project's folder, with only
 * what the user has allowed, built in the worker, and under a satellite's instruments.
 */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../../../shared/diagnostic';
import { messageOf } from '../../../shared/errors';
import type { CpProcess } from '../../cp/process';
import type { Project } from '../build/project';
import type { LoadedProgram } from '../instruments/loaded-program';
import type { Lab } from '../lab';
import { compilerRequests, peripheralRequests } from '../project/trust';
import { digest } from '../project/user-store';
import type { ConnectedSatellite, RunRecord } from '../satellite/connected-satellite';
import { buildExecutable, type Built, type ExecutableFile } from './executable';
import type { RunOptions } from './options';
import type { RunRequest } from './run';
import { RunSettings } from './settings';

/** For the lab file's project, or for `file` alone with the project's flags. */
export function settingsIn(lab: Lab, file?: string, options: RunOptions = {}): RunSettings {
  const files = file === undefined ? undefined : [file];
  return new RunSettings(lab.folder, lab.file, { ...options, files });
}

/** Refuses a file that lies outside the project's folder. */
export function projectIn(lab: Lab, settings: RunSettings): Project {
  const project = settings.project();
  return { ...project, files: project.files.map((path) => lab.files.hostPath(path)) };
}

/** Under the names that the editor knows. */
export function inProjectTerms(lab: Lab, diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.map((each) => ({
    ...each,
    file: each.file && (lab.files.nameOf(each.file) ?? each.file),
  }));
}

/** The executable goes where only this satellite's next build will replace it. */
export async function buildIn(
  lab: Lab,
  { name, session }: ConnectedSatellite,
  settings: RunSettings,
): Promise<Built> {
  const project = projectIn(lab, settings);
  lab.trust.require([...compilerRequests(lab.file), ...peripheralRequests(lab.file, lab.folder)]);
  const scratch = join(lab.scratch, digest(name));
  mkdirSync(scratch, { recursive: true });
  const output = join(scratch, 'a.out');
  const { processor, memory } = session;
  const job = { project, folder: lab.folder, processor, room: memory.programTop, output };
  const { file, diagnostics } = await buildExecutable(job, (each) =>
    lab.builder.run('build', each),
  );
  return { file, diagnostics: inProjectTerms(lab, diagnostics) };
}

export function startIn(
  connected: ConnectedSatellite,
  settings: RunSettings,
  request: Pick<RunRequest, 'file' | 'streams' | 'stopAtEntry'>,
): RunRecord {
  const args = settings.args();
  return connected.start({ ...settings.environment(), ...request, args }, args[0]);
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
  file: ExecutableFile,
  debug?: (process: CpProcess) => void,
): Promise<void> {
  const args = settings.args();
  const terminal = connected.terminal.lend([debug ? 'Debugging' : 'Running', ...args].join(' '));
  const streams = { terminal, input: 'terminal', output: 'terminal', error: 'terminal' } as const;
  try {
    const { run, program } = startIn(connected, settings, { file, streams, stopAtEntry: !!debug });
    run.remarks.on(terminal.remark);
    debug?.(run.process);
    const { reason, coreFile } = await run.ended;
    if (coreFile) keepForCore(lab, program, terminal.remark);
    terminal.giveBack(`${args[0]}: ${reason}`);
  } catch (error) {
    terminal.giveBack(`${args[0]}: ${messageOf(error)}`);
  }
}
