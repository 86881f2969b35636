import type { BuildPlan, Params } from '../../../shared/api';
import { LAB_FILE_NAME } from '../../../shared/lab-file';
import { languageOf } from '../../../shared/languages';
import type { Lab } from '../lab';
import { checkLabFile } from '../project/lab-file';
import { compilerRequests } from '../project/trust';
import { inProjectTerms, projectIn, settingsIn } from '../run/in-lab';
import type { MethodHandlers } from './handlers';

/** It never runs make: for a Makefile's project it tells of the last build. */
export async function planIn(
  lab: Lab,
  { satellite, file, open }: Params<'build.plan'> & { file?: string },
): Promise<BuildPlan> {
  const { processor, target } = (await lab.connected(satellite)).session;
  const project = projectIn(lab, settingsIn(lab, file, { main: open }));
  lab.trust.require(compilerRequests(lab.file));
  const job = { project, processor, folder: lab.folder };
  const { files, choices, sizes } = await lab.builder.run(project.make ? 'made' : 'build', job);
  const namesOf = (paths: string[]): string[] =>
    paths.flatMap((path) => lab.files.nameOf(path) ?? []);
  return {
    files: namesOf(files),
    choices: choices && namesOf(choices),
    memory: sizes && { ...sizes, available: target.rom.memoryTop },
  };
}

export const buildMethods = {
  async 'build.check'(lab, { satellite, path, text }) {
    if (path === LAB_FILE_NAME) return { diagnostics: checkLabFile(text) };
    if (!languageOf(path)) return { diagnostics: [] };
    const session =
      satellite === undefined ? undefined : lab.satellite(satellite).connection?.session;
    const result = await lab.builder.run('check', {
      folder: lab.folder,
      labFile: lab.file,
      file: lab.files.hostPath(path),
      text,
      processor: session?.processor,
      isCompilerAllowed: lab.trust.missing(compilerRequests(lab.file)).length === 0,
    });
    return { ...result, diagnostics: inProjectTerms(lab, result.diagnostics) };
  },
  'build.measure': async (lab, params) => (await planIn(lab, params)).memory,
  'build.plan': planIn,
} satisfies Partial<MethodHandlers>;
