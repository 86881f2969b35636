/** The build of `sps run` and `sps dap`, which have no window to keep live and so no worker. */
import { BuildError, formatDiagnostics } from '../../../shared/diagnostic';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { buildProject, type BuildJob, type BuildOutcome } from '../../lab/build/build-project';
import { nameIn } from '../../lab/build/folder-index';
import type { Project } from '../../lab/build/project';
import { buildExecutable, type NamedExecutable } from '../../lab/run/executable';
import { RunSettings } from '../../lab/run/settings';
import type { Session } from '../../lab/satellite/session';

const MOST_CHOICES_SHOWN = 10;

type Teller = (lines: string) => void;

/**
 * Whoever asks for the project asks for all that its lab file says, as with `make`. Whoever names a
 * file may not know that there is a lab file, so its own compiler and its Makefile run only if they
 * have been allowed.
 */
async function allowedProject(settings: RunSettings, tell: Teller): Promise<Project> {
  const { folder, labFile, options } = settings;
  const project = settings.project();
  const usesOwnCompiler = project.compilerPath && project.settings.toolchain === 'gcc';
  if (!(options.files ?? options.main) || !(usesOwnCompiler || project.make)) return project;
  const { compilerRequests, makeRequests, Trust } = await import('../../lab/project/trust');
  const trust = new Trust(folder);
  if (project.make && trust.missing(makeRequests(labFile)).length > 0) {
    tell(`sps: ${labFile.project!.makefile} is not used until you allow it in the window.\n`);
    const rest = { ...labFile, project: { ...labFile.project, makefile: undefined } };
    return allowedProject(new RunSettings(folder, rest, options), tell);
  }
  if (!usesOwnCompiler || trust.missing(compilerRequests(labFile)).length === 0) return project;
  tell(`sps: ${project.compilerPath} is not used until you allow it in the window.\n`);
  const toolchain = options.toolchain ?? 'builtin';
  return { ...project, compilerPath: undefined, settings: { ...project.settings, toolchain } };
}

/** Make's own output has the compiler's warnings already. */
async function make(job: BuildJob, tell: Teller): Promise<BuildOutcome> {
  const { buildByMake } = await import('../../lab/build/make/build-by-make');
  const outcome = await buildByMake(job, { show: (line) => tell(`${line}\n`) });
  return {
    ...outcome,
    diagnostics: outcome.diagnostics.filter(({ severity, line }) => severity === 'error' || !line),
  };
}

function whichProgram(choices: string[], { folder, options }: RunSettings): UserError {
  const names = choices.slice(0, MOST_CHOICES_SHOWN).map((path) => nameIn(folder, path));
  const more = choices.length > names.length ? ` and ${choices.length - names.length} more` : '';
  const advice = options.main ? 'Name one of those instead' : `Add --main ${names[0]}, say`;
  return new UserError(
    `there is nothing to run until you choose a program: ${names.join(', ')}${more}. ${advice}.`,
    EXIT_BAD_USAGE,
  );
}

/** Throws a `BuildError` if it fails, and otherwise tells of any warnings. */
export async function buildOrFail(
  settings: RunSettings,
  { processor, memory }: Pick<Session, 'processor' | 'memory'>,
  output: string,
  tell: Teller,
): Promise<NamedExecutable> {
  const project = await allowedProject(settings, tell);
  const job = { project, folder: settings.folder, processor, room: memory.programTop, output };
  const { file, diagnostics, choices } = await buildExecutable(job, (each) =>
    project.make ? make(each, tell) : buildProject(each),
  );
  if (choices) throw whichProgram(choices, settings);
  if (!file) throw new BuildError(diagnostics);
  if (diagnostics.length > 0) tell(formatDiagnostics(diagnostics));
  return file;
}
