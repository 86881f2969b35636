/** The build of `sps run` and `sps dap`, which have no window to keep live and so no worker. */
import { BuildError, formatDiagnostics } from '../../../shared/diagnostic';
import { buildProject } from '../../lab/build/build-project';
import type { Project } from '../../lab/build/project';
import { buildExecutable, type ExecutableFile } from '../../lab/run/executable';
import type { RunSettings } from '../../lab/run/settings';
import type { Session } from '../../lab/satellite/session';

/**
 * Whoever asks for the project asks for all that its lab file says, as with `make`. Whoever names a
 * file may not know that there is a lab file, so its own compiler runs only if it has been allowed.
 */
async function allowedProject(settings: RunSettings, tell: Teller): Promise<Project> {
  const { folder, labFile, options } = settings;
  const project = settings.project();
  if (!options.files || !project.compilerPath || project.toolchain !== 'gcc') return project;
  const { compilerRequests, Trust } = await import('../../lab/project/trust');
  if (new Trust(folder).missing(compilerRequests(labFile)).length === 0) return project;
  tell(`sps: ${project.compilerPath} is not used until you allow it in the window.\n`);
  return { ...project, compilerPath: undefined, toolchain: options.toolchain ?? 'builtin' };
}

type Teller = (lines: string) => void;

/** Throws a `BuildError` if it fails, and otherwise tells of any warnings. */
export async function buildOrFail(
  settings: RunSettings,
  { processor, memory }: Pick<Session, 'processor' | 'memory'>,
  output: string,
  tell: Teller,
): Promise<ExecutableFile> {
  const project = await allowedProject(settings, tell);
  const job = { project, folder: settings.folder, processor, room: memory.programTop, output };
  const { file, diagnostics } = await buildExecutable(job, buildProject);
  if (!file) throw new BuildError(diagnostics);
  if (diagnostics.length > 0) tell(formatDiagnostics(diagnostics));
  return file;
}
