import type { CheckResult } from '../../../shared/api';
import { LAB_FILE_NAME } from '../../../shared/lab-file';
import { languageOf } from '../../../shared/languages';
import { parseLabFile } from '../project/lab-file';
import { LabFileError } from '../project/lab-file-errors';
import { compilerRequests } from '../project/trust';
import { inProjectTerms, projectIn, settingsIn } from '../run/in-lab';
import type { MethodHandlers } from './handlers';

function checkLabFile(text: string): CheckResult {
  try {
    parseLabFile(text);
    return { diagnostics: [] };
  } catch (error) {
    if (error instanceof LabFileError) return { diagnostics: [error.diagnostic] };
    throw error;
  }
}

export const buildMethods = {
  async 'build.check'(lab, { satellite, path, text }) {
    if (path === LAB_FILE_NAME) return checkLabFile(text);
    if (!languageOf(path)) return { diagnostics: [] };
    const project = projectIn(lab, settingsIn(lab, path));
    // Until the user has allowed the lab file's compiler, the bundled one checks in its place.
    if (lab.trust.missing(compilerRequests(lab.file)).length > 0) project.toolchain = 'builtin';
    const session =
      satellite === undefined ? undefined : lab.satellite(satellite).connection?.session;
    const job = { project, processor: session?.processor, folder: lab.folder, text };
    const result = await lab.builder.run('check', job);
    return { ...result, diagnostics: inProjectTerms(lab, result.diagnostics) };
  },
  async 'build.measure'(lab, { satellite, file }) {
    const { processor, target } = (await lab.connected(satellite)).session;
    const project = projectIn(lab, settingsIn(lab, file));
    lab.trust.require(compilerRequests(lab.file));
    const { sizes } = await lab.builder.run('build', { project, processor, folder: lab.folder });
    return sizes && { ...sizes, available: target.rom.memoryTop };
  },
} satisfies Partial<MethodHandlers>;
