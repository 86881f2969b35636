/** The files that `--stats` and `--wav` name. */
import { EXIT_BAD_USAGE, EXIT_SPS_FAILED, UserError } from '../../../shared/errors';
import { checkOutputs, OutputError, writeOutputs, type Output } from '../../host/output';
import type { RunFlags } from './satellite-options';

type ReportFlags = Pick<RunFlags, 'stats' | 'wav'>;

/** Status 1 would read as a failed build, or as the program's own. */
export function asFailureOf(flags: ReportFlags, error: unknown, status = EXIT_SPS_FAILED): unknown {
  if (!(error instanceof OutputError)) return error;
  const flag = error.path === flags.wav ? '--wav' : '--stats';
  return new UserError(`${flag} ${error.path}: ${error.reason}.`, status);
}

/** Called first, so that no run is made in vain. */
export function checkReportFiles(flags: ReportFlags, inputs?: string[]): void {
  const outputs: Output[] = [];
  if (flags.stats) outputs.push({ path: flags.stats, kind: 'statistics' });
  if (flags.wav !== undefined) outputs.push({ path: flags.wav, kind: 'sound' });
  try {
    checkOutputs(outputs, inputs);
  } catch (error) {
    throw asFailureOf(flags, error, EXIT_BAD_USAGE);
  }
}

export async function writeStatistics(
  source: { statistics(): Promise<object> },
  flags: ReportFlags,
): Promise<void> {
  if (!flags.stats) return;
  const content = `${JSON.stringify(await source.statistics())}\n`;
  try {
    writeOutputs([{ path: flags.stats, kind: 'statistics', content }]);
  } catch (error) {
    throw asFailureOf(flags, error);
  }
}
