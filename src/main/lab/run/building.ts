/** A satellite's build, as something that Stop can end. */
import { UserError } from '../../../shared/errors';
import type { Lab } from '../lab';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import { stopTape } from './tape-in-lab';

export class BuildStopped extends UserError {
  constructor() {
    super('The build was stopped.');
  }
}

const builds = new WeakMap<ConnectedSatellite, { stop(): void; ended: Promise<unknown> }>();

/** Throws if the satellite is busy. `signal` is aborted by Stop, and if the satellite goes away. */
export async function whileBuilding<T>(
  lab: Lab,
  connected: ConnectedSatellite,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  connected.refuseIfBusy();
  const control = new AbortController();
  const stop = (): void => control.abort(new BuildStopped());
  const satellite = lab.satellite(connected.name);
  const stopListening = lab.changed.on(() => satellite.connection !== connected && stop());
  const result = connected
    .building(() => work(control.signal))
    .finally(() => {
      stopListening();
      if (builds.get(connected)?.stop === stop) builds.delete(connected);
    });
  builds.set(connected, { stop, ended: result.catch(() => {}) });
  return result;
}

/** Ends a satellite's build, program or tape, and leaves it in terminal mode. */
export async function stopSatellite(lab: Lab, name: string): Promise<void> {
  const satellite = lab.satellite(name);
  if (satellite.hasTape) return stopTape(satellite);
  const connected = await satellite.connected();
  const build = builds.get(connected);
  build?.stop();
  await build?.ended;
  await connected.session.stop();
}

export const isBusy = (connected: ConnectedSatellite): boolean =>
  builds.has(connected) || connected.session.process !== undefined;
