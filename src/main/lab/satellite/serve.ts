/** A simulated satellite whose line is a TCP port, as a terminal server offers a real one's. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Emitter, type Events } from '../../../shared/emitter';
import { messageOf, UserError } from '../../../shared/errors';
import type { BytePort } from '../../../shared/satellite';
import { octalWord } from '../../pdp11/bytes';
import { romAddress } from '../../toolchain/rom';
import { simulate } from './connect';
import { SPEC_DEFAULTS, type SatelliteSpec } from './spec';

/** A client that reads nothing loses bytes, as on a line, instead of filling our memory. */
const MOST_UNSENT_BYTES = 1024 * 1024;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another, or 0 for any free one',
  EACCES: 'you have no permission. Choose a port above 1023',
  EADDRNOTAVAIL: "that is not one of this computer's addresses",
  ENOTFOUND: 'there is no such host',
};

export interface ServedSatellite {
  host: string;
  port: number;
  /** The console, where that is not the link. */
  terminal?: BytePort;
  /** Messages for the operator: connections and halts. */
  news: Events<string>;
  close(): Promise<void>;
}

/** The line has one far end: the newest client, since a dead one cannot be told from a quiet one. */
export async function serveSatellite(
  spec: SatelliteSpec,
  port: number,
  host: string = '127.0.0.1',
): Promise<ServedSatellite> {
  const { line, terminal, console: panel } = await simulate(spec);
  const news = new Emitter<string>();
  let client: Socket | undefined;

  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => {
    client?.destroy();
    client = socket;
    news.emit(`connection from ${socket.remoteAddress}`);
    socket.on('data', (bytes: Buffer) => line.write(bytes));
    socket.on('error', () => socket.destroy());
  });
  line.received.on((bytes) => {
    if (client?.writable && client.writableLength < MOST_UNSENT_BYTES) client.write(bytes);
  });
  // No client can reach the front panel, so a halted satellite is restarted here.
  panel.halted.on((pc) => {
    if (spec.boot === 'odt') return news.emit(`halted with pc ${octalWord(pc)}, in console ODT`);
    news.emit(`halted with pc ${octalWord(pc)}; restarting the communication package`);
    panel.start(romAddress(spec.memoryWords ?? SPEC_DEFAULTS.memoryWords)).catch(() => {});
  });

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await line.close();
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UserError(`cannot listen on ${host}:${port}: ${cause}.`);
  }
  const bound = server.address() as AddressInfo;
  return {
    host: bound.address,
    port: bound.port,
    terminal,
    news,
    async close() {
      client?.destroy();
      server.close();
      await line.close();
    },
  };
}
