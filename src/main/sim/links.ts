import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { linkDeviceOf } from '../../shared/link-devices';
import type { LinkKind } from '../../shared/satellite';
import type { Bus } from './bus';
import { attachConsole } from './consoles/console-port';
import { KERNEL } from './cpu/architecture';
import { BITS_PER_BYTE, Dl11 } from './devices/dl11';
import { DmaLink } from './devices/dma-link';
import { attachDr11c } from './devices/dr11c';
import { steadyPace, type Wiring } from './devices/handshake';
import { Mailbox } from './devices/mailbox';
import { assuredRate, LOOP_BYTES_PER_SECOND, loopPaces } from './loop';
import type { Machine } from './machine';
import { BLOCK_SHIFT } from './memory';
import type { SimulatedOptions } from './satellite';
import { SECOND } from './timeline';

/** The satellite's end of a line, as the outside sees it. */
export interface LineDevice {
  receive(bytes: Uint8Array): void;
}

type Send = (byte: number) => void;

interface LinkHardware {
  /** The rate at period speed, when no other satellite shares the link. */
  bytesPerSecond(baud: number): number;
  attach(machine: Machine, options: SimulatedOptions, wiring: Wiring): LineDevice;
}

/** What the DH11's line parameter register can select; the last two need its external clocks. */
const DH11_RATES = [
  50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400,
];

const SERIAL: LinkHardware = {
  bytesPerSecond: (baud) => baud / BITS_PER_BYTE,
  attach: ({ bus }, { speed, baud }, wiring) =>
    new Dl11(bus, {
      ...wiring,
      baud: speed === 'full' ? Infinity : baud,
      flowControlled: speed === 'full',
    }),
};

const LINK_HARDWARE: Record<LinkKind, LinkHardware> = {
  console: SERIAL,
  dl11: SERIAL,
  // The multiplexer is at the central processor's end, and each of its lines has its full rate.
  dh11: SERIAL,
  loop: {
    bytesPerSecond: () => LOOP_BYTES_PER_SECOND,
    attach({ bus }, { loop, speed }, wiring) {
      const paces = loop && speed === 'period' ? loopPaces(loop) : {};
      return new Mailbox(bus, { ...wiring, ...paces }, loop?.station).inbound;
    },
  },
  dr11c: {
    bytesPerSecond: () => 20_000,
    attach: ({ bus }, _, wiring) => attachDr11c(bus, wiring),
  },
  dma: {
    bytesPerSecond: () => 200_000,
    attach: ({ bus, cpu: { mmu } }, _, wiring) =>
      new DmaLink(
        bus,
        wiring,
        (address) => address + mmu.readMap[(address | mmu.spaceOf(KERNEL, true)) >> BLOCK_SHIFT],
      ),
  },
};

export function checkLink(options: SimulatedOptions): void {
  linkDeviceOf(options);
  if (options.link !== 'dh11' || DH11_RATES.includes(options.baud)) return;
  const message = `a DH11 has no rate of ${options.baud} baud. It has ${DH11_RATES.join(', ')}.`;
  throw new UserError(message, EXIT_BAD_USAGE);
}

/** The bytes a second that the central processor can count on. */
export function linkRate({ speed, loop, link, baud }: SimulatedOptions): number {
  if (speed === 'full') return Infinity;
  return loop ? assuredRate(loop) : LINK_HARDWARE[link].bytesPerSecond(baud);
}

export function attachLink(machine: Machine, options: SimulatedOptions, send: Send): LineDevice {
  const { csr: address, vector } = linkDeviceOf(options);
  const pace = steadyPace(SECOND / linkRate(options));
  const wiring = { address, vector, inward: pace, outward: pace, send };
  const device = LINK_HARDWARE[options.link].attach(machine, options, wiring);
  return options.console ? attachConsole(machine, options.console, address, device) : device;
}

/** The console port with a terminal on it, whose keys wait until they are read. */
export function attachTerminal(bus: Bus, { speed, baud }: SimulatedOptions, send: Send): Dl11 {
  const { csr: address, vector } = linkDeviceOf({ link: 'console' });
  const rate = speed === 'full' ? Infinity : baud;
  return new Dl11(bus, { address, vector, baud: rate, flowControlled: true, send });
}
