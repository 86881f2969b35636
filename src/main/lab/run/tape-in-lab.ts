/**
 * A paper tape on one of a lab's satellites. A simulated one keeps its instruments: it is switched on
 * again with its package in RAM, loaded over the link, and started from its console. Any other gives
 * its line to the tape. Either way, Stop connects it afresh.
 */
import { UserError } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { readInputFile } from '../../host/files';
import { FormatError, octalWord } from '../../pdp11/bytes';
import { parseTape, type Tape } from '../../pdp11/paper-tape';
import type { Lab } from '../lab';
import { satelliteRequests } from '../project/trust';
import type { LabSatellite } from '../satellite/lab-satellite';
import { linkChoiceOf } from '../satellite/power-up';
import { specOf, type SatelliteSpec } from '../satellite/spec';
import { loadSegments, loadTape } from './tape';

function readTape(lab: Lab, name: string): Tape {
  try {
    return parseTape(readInputFile(lab.files.hostPath(name), name));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UserError(`${name} is a damaged paper tape: ${error.message}. Get a new copy.`);
  }
}

/** Straight to the screen, since the link no longer carries the terminal. */
function remark({ scrollback }: LabSatellite, text: string): void {
  scrollback.append(Buffer.from(`\r\n\x1b[90m${printable(text)}\x1b[m\r\n`));
}

const startsItself = ({ start }: Tape): boolean => start % 2 === 0;

async function runFromConsole(satellite: LabSatellite, name: string, tape: Tape): Promise<void> {
  await satellite.restartForTape();
  const { session } = await satellite.connected();
  const panel = session.console!;
  const remarks = session.devices?.begin() ?? [];
  await loadSegments(session.target.station, session.target.rom, tape);
  await panel.halt();
  for (const text of remarks) remark(satellite, text);
  session.programHalted.on((pc) => remark(satellite, `${name}: halted with pc ${octalWord(pc)}`));
  if (!startsItself(tape))
    return remark(
      satellite,
      `${name} is loaded, but does not start itself. Start it from the front panel.`,
    );
  remark(satellite, `Running ${name}`);
  await panel.start(tape.start);
}

async function runOnLine(
  satellite: LabSatellite,
  spec: SatelliteSpec,
  name: string,
  tape: Tape,
): Promise<void> {
  const run = await satellite.lendLine(name, () => loadTape({ ...spec, offThread: true }, tape));
  for (const text of run.remarks) remark(satellite, text);
  const where = run.terminal ? '' : ", at the satellite's own terminal";
  const notStarted = `${name} is loaded, but does not start itself. Start it from the machine's console.`;
  remark(satellite, startsItself(tape) ? `Running ${name}${where}` : notStarted);
  if (startsItself(tape)) run.start();
}

/** The tape may have overwritten the communication package, so the satellite starts afresh. */
export function stopTape(satellite: LabSatellite): Promise<void> {
  remark(satellite, 'The tape is stopped.');
  return satellite.restart();
}

export async function runTape(lab: Lab, satelliteName: string, name: string): Promise<void> {
  const satellite = lab.satellite(satelliteName);
  const tape = readTape(lab, name);
  lab.trust.require(satelliteRequests(satellite.entry));
  const spec = specOf(satellite.entry, lab.folder);
  const hasOwnConsole = spec.address === undefined && linkChoiceOf(spec).link !== 'console';
  try {
    await (hasOwnConsole
      ? runFromConsole(satellite, name, tape)
      : runOnLine(satellite, spec, name, tape));
  } catch (error) {
    await satellite.restart();
    throw error;
  }
}
