import { UserError } from '../../../shared/errors';
import type { RemoteRack } from '../../sim/rack/remote-rack';
import { watchPlot } from '../instruments/plot';
import type { Lab } from '../lab';
import { poll, rest } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const REFRESH_MS = 250;
const FRAME_MS = 33;
/** About a second of sound. */
const MOST_PIECES_UNTAKEN = 50;

async function rackOf(lab: Lab, satellite: string): Promise<RemoteRack> {
  const { devices } = (await lab.connected(satellite)).session;
  if (!devices) throw new UserError(`${satellite} has no devices.`);
  return devices;
}

export const deviceMethods = {
  'devices.look': async (lab, { satellite }) =>
    (await lab.connected(satellite)).session.devices?.look() ?? [],
} satisfies Partial<MethodHandlers>;

export const deviceFeeds = {
  async devices(lab, { satellite }, feed) {
    const { devices } = (await lab.connected(satellite)).session;
    await poll(feed, REFRESH_MS, () => devices?.look() ?? []);
  },
  async picture(lab, { satellite, device }, feed) {
    const rack = await rackOf(lab, satellite);
    for (let seen: number | undefined; ; await rest(feed, FRAME_MS)) {
      const picture = await rack.picture(device, seen);
      if (picture) await feed.send(picture);
      seen = picture?.frame ?? seen;
    }
  },
  async sound(lab, { satellite, whole }, feed) {
    const rack = await rackOf(lab, satellite);
    let untaken = 0;
    const taken = (): void => void untaken--;
    feed.stopped.throwIfAborted();
    const stopListening = rack.listen(({ buffer }) => {
      if (!whole && untaken >= MOST_PIECES_UNTAKEN) return;
      untaken++;
      feed.send(new Uint8Array(buffer)).then(taken, taken);
    });
    feed.stopped.addEventListener('abort', stopListening);
  },
  plot: (lab, { path }, feed) => watchPlot(lab.files, path, feed),
} satisfies Partial<FeedHandlers>;
