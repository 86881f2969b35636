/** A simulated satellite whose line is a TCP port, as a terminal server offers a real one's. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Emitter, type Events } from '../../../shared/emitter';
import { messageOf, UserError } from '../../../shared/errors';
import type { BytePort } from '../../../shared/satellite';
import { BITS_PER_BYTE } from '../../link/baud';
import { BUSY_NOTICE } from '../../link/drivers/busy';
import { octalWord } from '../../pdp11/bytes';
import { romAddress } from '../../toolchain/rom';
import { simulate } from './connect';
import { SPEC_DEFAULTS, type SatelliteSpec } from './spec';

/** A client that reads nothing loses bytes, as on a line, instead of filling our memory. */
const MOST_UNSENT_BYTES = 1024 * 1024;
/** A live SPS is heard every few seconds, so a client that is silent this long gives way. */
const DEAD_CLIENT_MS = 20_000;
/** A client that hangs up and calls again may be seen to call first. */
const HANG_UP_MS = 300;
/** How long a client that was turned away has to read why. */
const LINGER_MS = 5000;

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

function turnAway(socket: Socket): void {
  socket.unref();
  // Closing with bytes unread would reset the connection, and might lose the notice.
  socket.resume().end(BUSY_NOTICE);
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}

/** The line has one far end. Others are told that it is busy, until that client leaves or seems dead. */
export async function serveSatellite(
  spec: SatelliteSpec,
  port: number,
  host: string = '127.0.0.1',
  now: () => number = () => performance.now(),
): Promise<ServedSatellite> {
  const { line, terminal, console: panel } = await simulate(spec);
  const news = new Emitter<string>();
  let client: Socket | undefined;
  /** When the client's last byte has crossed the satellite's line, or will have. */
  let heardAt = 0;
  const byteMs = (1000 * BITS_PER_BYTE) / (spec.baud ?? SPEC_DEFAULTS.baud);
  const isFree = (): boolean => !client?.readable || now() - heardAt > DEAD_CLIENT_MS;

  function admit(socket: Socket): void {
    if (!socket.readable || !server.listening) return void socket.destroy();
    if (!isFree()) {
      news.emit(`busy, so ${socket.remoteAddress} is turned away`);
      return turnAway(socket);
    }
    if (client?.readable) news.emit(`${client.remoteAddress} has fallen silent, and is dropped`);
    client?.destroy();
    client = socket;
    heardAt = now();
    news.emit(`connection from ${socket.remoteAddress}`);
    socket.on('data', (bytes: Buffer) => {
      heardAt = now() + bytes.length * byteMs;
      line.write(bytes);
    });
  }

  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    if (isFree()) admit(socket);
    else setTimeout(() => admit(socket), HANG_UP_MS);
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
