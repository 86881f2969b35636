import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { Line } from '../../../shared/satellite';
import { USUAL_BAUD } from '../baud';
import { HostLine } from './host-line';
import { connectSerial } from './serial';
import { connectTcp } from './tcp';
import { connectTelnet } from './telnet';

/** A USB adapter holds bytes for up to 16 ms each way; a network is less predictable. */
const SERIAL_LATENCY_MS = 60;
const NETWORK_LATENCY_MS = 250;

const NETWORK_ADDRESS = /^(tcp|telnet):\/\/(?:\[([^\]]+)\]|([^:/\s]+)):(\d{1,5})\/?$/;

/**
 * `baud` is that of the satellite's own line, even behind a terminal server. Without it the rate is
 * 9600, or what a server that speaks RFC 2217 is set to.
 */
export function openLine(address: string, baud?: number): Promise<Line> {
  const path = /^serial:(.+)$/.exec(address)?.[1];
  if (path) {
    return HostLine.open({
      address,
      baud,
      latencyMs: SERIAL_LATENCY_MS,
      connect: (rate = USUAL_BAUD) => connectSerial(path, rate),
    });
  }

  const [, scheme, ipv6, name, digits] = NETWORK_ADDRESS.exec(address) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 0xffff)) {
    throw new UserError(
      `"${address}" is no line. Give serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT.`,
      EXIT_BAD_USAGE,
    );
  }
  const host = ipv6 ?? name;
  return HostLine.open({
    address,
    baud,
    latencyMs: NETWORK_LATENCY_MS,
    connect: (rate) =>
      scheme === 'tcp' ? connectTcp(host, port) : connectTelnet(host, port, rate),
  });
}
