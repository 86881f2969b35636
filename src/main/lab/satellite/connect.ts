import { UserError } from '../../../shared/errors';
import { advice } from '../../../shared/remedies';
import type { Line } from '../../../shared/satellite';
import { ConsoleWatch } from '../../cp/targets/pdp11/consoles/console-watch';
import { LinkTarget } from '../../cp/targets/pdp11/link-target';
import type { LoadHistory } from '../../cp/targets/pdp11/loader';
import { findPackage } from '../../cp/targets/pdp11/package';
import { probeProcessor } from '../../cp/targets/pdp11/probe';
import { DuplexStation } from '../../link/duplex/station';
import { LinkFailure } from '../../link/failures';
import { LONGEST_ROUND_TRIP_MS, RoundTrip } from '../../link/round-trip';
import type { RackFactory } from '../../sim/rack/rack-factory';
import type { SimulatedSatellite } from '../../sim/satellite';
import { linkChoiceOf, powerUpOf } from './power-up';
import { Session } from './session';
import { simulatedWords, SPEC_DEFAULTS, type SatelliteSpec } from './spec';

/** How long the first answer may take. On a network that tells silence even from too long a delay. */
function connectLimitMs({ address }: SatelliteSpec): number {
  if (address === undefined) return 2500;
  return address.startsWith('serial:') ? LONGEST_ROUND_TRIP_MS : 12_000;
}

/** Powers up a simulated satellite with the communication package in its ROM, unless it must boot. */
export async function simulate(spec: SatelliteSpec): Promise<SimulatedSatellite> {
  const { startSimulated } = await import('../../sim/start');
  const {
    model = SPEC_DEFAULTS.model,
    baud = SPEC_DEFAULTS.baud,
    speed = SPEC_DEFAULTS.speed,
    clock,
    guard,
    lineErrors,
    virtualTime,
  } = spec;
  const memoryWords = simulatedWords(spec);
  return startSimulated(
    {
      model,
      memoryWords,
      baud,
      speed,
      clock,
      guard,
      lineErrors,
      virtualTime,
      ...powerUpOf(spec, memoryWords),
    },
    spec.offThread ? 'worker' : 'inline',
    await rackFactoryFor(spec),
  );
}

async function rackFactoryFor(spec: SatelliteSpec): Promise<RackFactory | undefined> {
  if (!spec.devices) return undefined;
  const { RackFactory } = await import('../../sim/rack/rack-factory');
  const { deviceFilesOf } = await import('../project/device-files');
  return new RackFactory(
    spec.devices.entries,
    linkChoiceOf(spec),
    deviceFilesOf(spec.devices.folder),
  );
}

/** Makes a simulated satellite, or opens the line to an outside one. */
export async function reach(
  spec: SatelliteSpec,
): Promise<{ line: Line; simulated?: SimulatedSatellite }> {
  if (spec.address === undefined) {
    const simulated = await simulate(spec);
    return { line: simulated.line, simulated };
  }
  const { openLine } = await import('../../link/drivers/open-line');
  return { line: await openLine(spec.address, spec.baud) };
}

/** Makes or reaches a satellite, and leaves it in terminal mode whatever it was doing. */
export async function connect(spec: SatelliteSpec = {}): Promise<Session> {
  const { line, simulated } = await reach(spec);
  return attach(spec, line, simulated);
}

/** Installs the communication package if the satellite has no ROM and needs it. A failure closes the line. */
export async function bootIfAsked(spec: SatelliteSpec, line: Line): Promise<void> {
  if (!spec.boot) return;
  try {
    await (
      await import('../../cp/targets/pdp11/consoles/boot')
    ).boot(line, spec.boot, linkChoiceOf(spec));
  } catch (error) {
    await line.close();
    throw error;
  }
}

/** Takes over a line that is already open; the session closes it. */
export async function attach(
  spec: SatelliteSpec,
  line: Line,
  simulated?: SimulatedSatellite,
): Promise<Session> {
  await bootIfAsked(spec, line);
  const watch = simulated ? undefined : new ConsoleWatch(line);
  const station = new DuplexStation(watch ?? line, { ...spec, roundTrip: RoundTrip.of(line) });
  // No package will answer, so there is no need to wait for one.
  watch?.silenced.on(() => void station.close());
  try {
    station.setTimeLimit(connectLimitMs(spec));
    const rom = await findPackage(station);
    const processor = await probeProcessor(station, rom);
    const target = new LinkTarget(
      station,
      rom,
      processor,
      await historyOf(spec),
      simulated?.console,
    );
    await target.fitDuplex(spec);
    station.setTimeLimit(Infinity);
    // Retries while the satellite was powering up, or busy, are not line errors.
    station.forgetRetries();
    if (watch)
      watch.restart = { packageAddress: rom.address, hasProgram: () => station.hasProgram };
    return new Session(spec, target, simulated, watch?.halted);
  } catch (error) {
    await station.close();
    throw watch?.diagnosis ?? explained(error, spec);
  }
}

/** Adds the address, and advice, to the failure of a line. */
export function explained(error: unknown, { address, lineErrors }: SatelliteSpec): unknown {
  if (!(error instanceof LinkFailure)) return error;
  if (address === undefined) {
    // Noise that lets no question through draws no answer, and so looks like silence.
    if (!lineErrors?.chance) return error;
    return new UserError(
      `the line is too noisy: it damages each byte with chance ${lineErrors.chance}. ` +
        advice('fewerErrors'),
    );
  }
  return new UserError(`${address}: ${error.message} ${advice('testLine', address)}`);
}

/** An outside satellite's memory outlives this process, so what was loaded is kept on disk. */
async function historyOf({ address }: SatelliteSpec): Promise<LoadHistory> {
  if (address === undefined) {
    let last: Uint8Array | undefined;
    return { recall: () => last, remember: (image) => void (last = image) };
  }
  const { UserStore } = await import('../project/user-store');
  const store = new UserStore<string>('last-loads');
  return {
    recall: () => Buffer.from(String(store.get(address) ?? ''), 'base64'),
    remember: (image) => {
      try {
        store.set(address, Buffer.from(image).toString('base64'));
      } catch {
        // Without the hint, the next load is only slower.
      }
    },
  };
}
