/** No command puts a ROM of one's own in a simulated satellite, so this goes to the simulator. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { startSimulated } from '../../../src/main/sim/start';
import type { LinkKind } from '../../../src/shared/satellite';
import type { RomImage } from './rom-images';

/** Powers up an 11/45 with this ROM, and gives the address of its line, for `--sp`. */
export async function satelliteWithRom(rom: RomImage, link: LinkKind = 'dl11'): Promise<string> {
  const { line } = startSimulated(
    { model: '11/45', memoryWords: 28 * 1024, link, baud: 9600, speed: 'full', rom },
    'inline',
  );
  let client: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    client = socket;
    socket.on('data', (bytes: Buffer) => line.write(bytes));
    socket.on('error', () => socket.destroy());
  });
  line.received.on((bytes) => client?.writable && client.write(bytes));
  onTestFinished(async () => {
    client?.destroy();
    server.close();
    await line.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
