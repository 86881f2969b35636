import type { DeviceEntry } from '../../../shared/lab-file';
import type { LinkChoice } from '../../../shared/link-devices';
import { createRunner } from '../create-runner';
import type { Command } from '../messages';
import type { FittedDevice, Locate } from './device';
import { planDevices } from './plan';
import { RemoteRack } from './remote-rack';

/** All that starting a satellite needs of devices, so that one with none loads none of their code. */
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
