import type { DeviceEntry } from '../../../shared/lab-file';
import type { LinkChoice } from '../../../shared/link-devices';
import { createRunner } from '../create-runner';
import type { Command } from '../messages';
import type { FittedDevice, Locate } from './device';
import { planDevices } from './plan';
import { RemoteRack } from './remote-rack';

/** Hands the device code to `startSimulated`, so that a satellite with none never loads it. */
export class RackFactory {
  readonly devices: FittedDevice[];
  readonly createRunner = createRunner;

  constructor(
    entries: DeviceEntry[],
    link: LinkChoice,
    private readonly locate: Locate,
  ) {
    this.devices = planDevices(entries, link);
  }

  createRemote(send: (command: Command) => boolean): RemoteRack {
    return new RemoteRack(this.devices, this.locate, send);
  }
}
