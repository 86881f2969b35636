/** The lab as a script has it: from the built package, by its name. */
import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import type * as Package from '../../../src/main/lab';
import type { FeedName, FeedParams, FeedValue, LabApi } from '../../../src/shared/api';
import { isolateUser } from '../../support/lab';

/** Node loads it, and not Vite, so that `exports` in package.json is put to the test too. */
export const sps: typeof Package = createRequire(import.meta.url)('sps-workstation');

/** The satellite of a folder that has no lab file. */
export const SP1 = { satellite: 'sp1' };

/** Opens a lab until the test ends, for a new user unless the test has given it a `home`. */
export function openLab(folder: string, home?: string): Package.OpenLab {
  if (!home) isolateUser();
  const lab = sps.openLab(folder);
  onTestFinished(() => lab.close());
  return lab;
}

/** The first value of a feed that is wanted. A feed of state begins with the state as it is now. */
export async function until<Name extends FeedName>(
  lab: LabApi,
  name: Name,
  params: FeedParams<Name>,
  isWanted: (value: FeedValue<Name>) => unknown = () => true,
): Promise<FeedValue<Name>> {
  let stop = () => {};
  let latest: unknown;
  // A test that runs out of time says what it saw last.
  let isOver = false;
  onTestFinished(() => void (isOver || console.error(`Still on "${name}":`, latest)));
  return new Promise<FeedValue<Name>>((resolve, reject) => {
    stop = lab.watch(
      name,
      params,
      (value) => void (isWanted((latest = value)) && resolve(value)),
      reject,
    );
  }).finally(() => {
    isOver = true;
    stop();
  });
}

export const labState = (lab: LabApi) => until(lab, 'lab', {});

/** Waits for the lab's first satellite to be as wanted. */
export async function satelliteWhen(
  lab: LabApi,
  isWanted: (satellite: Package.SatelliteSummary) => unknown,
): Promise<Package.SatelliteSummary> {
  return (await until(lab, 'lab', {}, ({ satellites }) => isWanted(satellites[0]))).satellites[0];
}

export const ending = async (lab: LabApi) =>
  (await satelliteWhen(lab, ({ program }) => program?.ending)).program!.ending!;

/** Waits for this on the terminal of `sp1`, and gives all that the terminal has. */
export async function terminalShows(lab: LabApi, wanted: string): Promise<string> {
  let text = '';
  await until(lab, 'terminal', SP1, (bytes) => (text += Buffer.from(bytes)).includes(wanted));
  return text;
}
