/** Things to find at the far end of a line, all on loopback. */
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';

const [IAC, DO, WILL, SB, SE, COM_PORT, SET_RATE] = [255, 253, 251, 250, 240, 44, 1];

export async function servedPort(spec: SatelliteSpec): Promise<number> {
  const served = await serveSatellite(spec, 0);
  onTestFinished(() => served.close());
  return served.port;
}

/** Counts its connections and what they bring. With no `serve` it is silent. */
export async function listener(serve?: (socket: Socket) => void) {
  const seen = { port: 0, connections: 0, open: 0, bytes: 0 };
  const server = createServer({ noDelay: true }, (socket) => {
    seen.connections++;
    seen.open++;
    socket.on('error', () => {}).on('close', () => seen.open--);
    socket.on('data', (bytes) => (seen.bytes += bytes.length));
    serve?.(socket);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  seen.port = (server.address() as AddressInfo).port;
  return seen;
}

function joinTo(port: number, socket: Socket): Socket {
  const far = connect({ host: '127.0.0.1', port, noDelay: true }).on('error', () => {});
  socket.on('close', () => far.destroy());
  return far;
}

/** A raw terminal server in front of a served satellite. */
export function relayTo(port: number) {
  return listener((socket) => socket.pipe(joinTo(port, socket)).pipe(socket));
}

/** An RFC 2217 server that starts at 9600 baud. At any rate but the satellite's, garbage comes back. */
export async function serverAtRate(port: number, satellitesRate: number) {
  const setting = { rate: 9600 };
  const seen = await listener((socket) => {
    const far = joinTo(port, socket);
    far.on('data', (bytes: Buffer) =>
      socket.write(bytes.toString('latin1').replaceAll('\xff', '\xff\xff'), 'latin1'),
    );
    socket.write(Uint8Array.of(IAC, DO, 0, IAC, WILL, 0, IAC, DO, COM_PORT));
    function obey(command: string): void {
      const [code, ...value] = Buffer.from(command, 'latin1');
      const answer = Buffer.from(value);
      if (code === SET_RATE)
        answer.writeUInt32BE((setting.rate = answer.readUInt32BE() || setting.rate));
      socket.write(Uint8Array.of(IAC, SB, COM_PORT, code + 100, ...answer, IAC, SE));
    }
    socket.on('data', (bytes: Buffer) => {
      const data = bytes
        .toString('latin1')
        .replace(/\xff(?:\xff|\xfa,(.+?)\xff\xf0|[\xfb-\xfe].)/gs, (all, command) => {
          if (command) obey(command);
          return all === '\xff\xff' ? '\xff' : '';
        });
      if (setting.rate === satellitesRate) far.write(data, 'latin1');
      else if (data) socket.write(Uint8Array.of(0o200));
    });
  });
  return { port: seen.port, setting };
}
