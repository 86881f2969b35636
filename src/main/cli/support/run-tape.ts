import { isatty } from 'node:tty';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { idleOptions } from '../../lab/run/options';
import { RunSettings } from '../../lab/run/settings';
import { loadTape, type TapeRun } from '../../lab/run/tape';
import { FormatError } from '../../pdp11/bytes';
import { parseTape, type Tape } from '../../pdp11/paper-tape';
import { attachHostTerminal } from './host-terminal';
import { ProgressDisplay } from './progress';
import { checkReportFiles, writeStatistics } from './report-files';
import type { RunFlags } from './satellite-options';
import { say } from './tell';

const NOT_FOR_TAPES = ['root', 'pool', 'trace', 'wav'] as const;

export interface TapeFlags extends RunFlags {
  start?: number;
}

function tapeFrom(file: string, bytes: Uint8Array): Tape {
  try {
    return parseTape(bytes);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UserError(`${file} is a damaged paper tape: ${error.message}. Get a new copy.`);
  }
}

async function follow(run: TapeRun): Promise<void> {
  run.start();
  if (!run.terminal) return say("the program is running, with the satellite's own terminal.");
  if (isatty(0)) say("this is the satellite's console; control-] leaves it.");
  const { left, close } = attachHostTerminal(run.terminal);
  await Promise.race([left, run.halted ?? left]);
  close();
}

/** Loads a tape in the absolute loader's format, and is its terminal until it halts. */
export async function runTape(file: string, bytes: Uint8Array, flags: TapeFlags): Promise<void> {
  const { segments, start: ownStart } = tapeFrom(file, bytes);
  const { start = ownStart } = flags;
  if (flags.start !== undefined && (start % 2 !== 0 || start > 0o177777)) {
    throw new UserError('--start needs an even address of 16 bits.', EXIT_BAD_USAGE);
  }
  checkReportFiles({ stats: flags.stats });
  const spec = await RunSettings.specFor(flags);
  idleOptions(spec, flags).forEach(say);
  for (const name of NOT_FOR_TAPES.filter((name) => flags[name] !== undefined))
    say(`--${name} does nothing for a paper tape, which has the satellite to itself.`);
  const progress = new ProgressDisplay();
  const run = await loadTape(spec, { segments, start }, progress.update).finally(progress.close);
  run.remarks.forEach(say);
  try {
    if (start % 2 === 0) await follow(run);
    else say('the tape is loaded, but does not start itself. Give its address with --start.');
    await writeStatistics(run, flags);
  } finally {
    await run.close();
  }
}
