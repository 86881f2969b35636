import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { CheckResult } from '../../../shared/api';
import { BuildError, type Diagnostic } from '../../../shared/diagnostic';
import { messageOf, UserError } from '../../../shared/errors';
import { LAB_FILE_NAME } from '../../../shared/lab-file';
import { CollectedOutput, inputFrom } from '../../cp/files/memory-streams';
import type { CpProcess } from '../../cp/process';
import type { BuildOutcome } from '../build/jobs';
import type { Lab } from '../lab';
import { parseLabFile, peripheralsOf, projectOf, type Project } from '../project/lab-file';
import { LabFileError } from '../project/lab-file-errors';
import { compilerRequests, peripheralRequests } from '../project/trust';
import { digest } from '../project/user-store';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import type { RunRequest } from '../satellite/session';
import type { MethodHandlers } from './handlers';

function requireTrust(lab: Lab, requests: string[]): void {
  const [request] = lab.trust.missing(requests);
  if (!request) return;
  throw new UserError(
    `The lab file has not been allowed this: ${request}. Review it at the top of the window.`,
  );
}

/** The lab file's project, or `file` alone with its settings. */
function projectFor(lab: Lab, file?: string): Project {
  const project = projectOf(lab.file, lab.folder);
  const files = file === undefined ? project.files : [file];
  if (files.length === 0) {
    throw new UserError(
      'There is nothing to run. Open a C or assembly file, or list some in the project settings.',
    );
  }
  return { ...project, files: files.map((path) => lab.files.hostPath(path)) };
}

/** Under the names that the editor knows. */
function inProjectTerms(lab: Lab, diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.map((each) => ({
    ...each,
    file: each.file && (lab.files.nameOf(each.file) ?? each.file),
  }));
}

/** With `keep`, writes the executable where only this satellite's next build will replace it. */
async function buildFor(
  lab: Lab,
  connected: ConnectedSatellite,
  project: Project,
  keep: boolean,
): Promise<BuildOutcome & { output?: string }> {
  requireTrust(lab, compilerRequests(lab.file));
  if (keep) requireTrust(lab, peripheralRequests(lab.file, lab.folder));
  const folder = join(lab.scratch, digest(connected.name));
  mkdirSync(folder, { recursive: true });
  const output = keep ? join(folder, 'a.out') : undefined;
  const { processor } = connected.session;
  const outcome = await lab.builder.run('build', {
    project,
    processor,
    folder: lab.folder,
    output,
  });
  return { ...outcome, output, diagnostics: inProjectTerms(lab, outcome.diagnostics) };
}

const nameOf = ({ files }: Project): string => basename(files[0]).replace(/\.\w+$/, '');

function requestFor(lab: Lab, project: Project, executable: string): Omit<RunRequest, 'streams'> {
  const { folder } = lab;
  const devices = peripheralsOf(lab.file, folder);
  return {
    executable,
    args: [nameOf(project), ...project.args],
    root: folder,
    cwd: folder,
    devices,
  };
}

type Follower = (process: CpProcess) => void;

/** Runs what `buildFor` made, with the satellite's terminal as its control channel, to its end. */
async function runAtTerminal(
  lab: Lab,
  connected: ConnectedSatellite,
  project: Project,
  executable: string,
  follow?: Follower,
): Promise<void> {
  const name = nameOf(project);
  const terminal = connected.terminal.lend(
    [follow ? 'Debugging' : 'Running', name, ...project.args].join(' '),
  );
  const request = {
    ...requestFor(lab, project, executable),
    stopAtEntry: follow !== undefined,
    streams: { terminal, input: 'terminal', output: 'terminal', error: 'terminal' } as const,
  };
  try {
    const { process, program } = connected.start(request, name);
    process.warned.on(terminal.remark);
    follow?.(process);
    const { reason, coreFile } = await process.ended;
    if (coreFile) program.copyToProject(lab.scratch);
    terminal.giveBack(`${name}: ${reason}`);
  } catch (error) {
    terminal.giveBack(`${name}: ${messageOf(error)}`);
  }
}

/** With `prepareDebugger`, the build is not optimised, and the program waits for what that gives. */
export async function runProject(
  lab: Lab,
  satellite: string,
  file: string | undefined,
  prepareDebugger?: (
    connected: ConnectedSatellite,
    executable: string,
    name: string,
  ) => Promise<Follower>,
): Promise<Diagnostic[]> {
  const connected = await lab.connected(satellite);
  const listed = projectFor(lab, file);
  // Variables are described in any case, for a crash or the switch register.
  const project = { ...listed, debug: true, optimize: listed.optimize && !prepareDebugger };
  return connected.building(async () => {
    const { diagnostics, sizes, output } = await buildFor(lab, connected, project, true);
    if (!sizes || !output) return diagnostics;
    void runAtTerminal(
      lab,
      connected,
      project,
      output,
      await prepareDebugger?.(connected, output, nameOf(project)),
    );
    return diagnostics;
  });
}

function checkLabFile(text: string): CheckResult {
  try {
    parseLabFile(text);
    return { diagnostics: [] };
  } catch (error) {
    if (error instanceof LabFileError) return { diagnostics: [error.diagnostic] };
    throw error;
  }
}

export const programMethods = {
  async 'build.check'(lab, { satellite, path, text }) {
    if (path === LAB_FILE_NAME) return checkLabFile(text);
    if (!/\.[chs]$/.test(path)) return { diagnostics: [] };
    // Until the user has allowed the lab file's compiler, the bundled one checks in its place.
    const isAllowed = lab.trust.missing(compilerRequests(lab.file)).length === 0;
    const project = {
      ...projectFor(lab, path),
      ...(isAllowed ? {} : ({ toolchain: 'builtin' } as const)),
    };
    const processor =
      satellite === undefined ? undefined : lab.satellite(satellite).connection?.session.processor;
    const result = await lab.builder.run('check', {
      project,
      processor,
      folder: lab.folder,
      text,
    });
    return { ...result, diagnostics: inProjectTerms(lab, result.diagnostics) };
  },
  async 'build.measure'(lab, { satellite, file }) {
    const connected = await lab.connected(satellite);
    const { sizes } = await buildFor(lab, connected, projectFor(lab, file), false);
    return sizes && { ...sizes, available: connected.session.memory.programTop };
  },
  'program.run': (lab, { satellite, file }) => runProject(lab, satellite, file),
  async 'program.execute'(lab, { satellite, file, args, input = '' }) {
    const connected = await lab.connected(satellite);
    const project = { ...projectFor(lab, file), debug: true };
    const [output, error] = [new CollectedOutput(), new CollectedOutput()];
    const streams = { input: inputFrom(Buffer.from(input)), output, error };
    const { process } = await connected.building(async () => {
      const built = await buildFor(lab, connected, project, true);
      if (!built.sizes) throw new BuildError(built.diagnostics);
      return connected.start(
        { ...requestFor(lab, { ...project, args: args ?? project.args }, built.output!), streams },
        nameOf(project),
      );
    });
    const { status, reason } = await process.ended;
    return { status, reason, output: output.bytes, error: error.bytes };
  },
  'program.pause': async (lab, { satellite }) => (await lab.connected(satellite)).pause(),
  'program.resume': async (lab, { satellite }) => (await lab.connected(satellite)).resume(),
  'program.dumpCore': async (lab, { satellite }) => (await lab.connected(satellite)).dumpCore(),
  'program.kill': async (lab, { satellite }) => (await lab.connected(satellite)).session.stop(),
} satisfies Partial<MethodHandlers>;
