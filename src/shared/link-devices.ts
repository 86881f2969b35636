import { EXIT_BAD_USAGE, UserError } from './errors';
import { advice } from './remedies';
import type { LinkKind } from './satellite';

/** A link, and its device's first register and receive vector where they are not the usual ones. */
export interface LinkChoice {
  link: LinkKind;
  csr?: number;
  vector?: number;
}

export interface LinkDevice {
  csr: number;
  vector: number;
  /** Offsets from `csr`: receiver status and data, transmitter status and data. */
  registers: readonly [number, number, number, number];
  /** How much of the I/O page it takes. */
  bytes: number;
}

const DL11: LinkDevice = { csr: 0o176500, vector: 0o300, registers: [0, 2, 4, 6], bytes: 0o10 };

/** docs/links.md describes each. */
const LINK_DEVICES: Record<LinkKind, LinkDevice> = {
  console: { ...DL11, csr: 0o177560, vector: 0o60 },
  dl11: DL11,
  dh11: DL11,
  loop: { ...DL11, csr: 0o164000 },
  // The transmitter is ready when REQUEST B is set, which is the sign of the status's high byte.
  dr11c: { csr: 0o167770, vector: 0o300, registers: [0, 4, 1, 2], bytes: 6 },
  dma: { ...DL11, csr: 0o164100, bytes: 0o22 },
};

/** The console is the satellite's terminal when it is not the link. The clock is always in use. */
const CONSOLE = LINK_DEVICES.console;
const CLOCK = { csr: 0o177546, vector: 0o100 };
export const FLOATING_POINT_VECTOR = 0o244;
const IO_PAGE = 0o160000;
/** The processor's own registers lie from here up. */
const PROCESSOR_REGISTERS = 0o177570;
const FIRST_DEVICE_VECTOR = 0o60;
/** The trap handler's code begins here. */
const VECTORS_END = 0o400;
/** Each device has two vectors, of two words. */
const VECTOR_PAIR = 0o10;

function refuse(what: 'csr' | 'vector', value: number, why: string): never {
  throw new UserError(`${what} ${value.toString(8)} ${why}.`, EXIT_BAD_USAGE);
}

/** The link device with its address and vector. Those at which it could not work are refused. */
export function linkDeviceOf(choice: LinkChoice): LinkDevice {
  const usual = LINK_DEVICES[choice.link];
  const { csr = usual.csr, vector = usual.vector } = choice;
  const end = csr + usual.bytes;
  if (csr % 2 !== 0 || csr < IO_PAGE || end > PROCESSOR_REGISTERS) {
    refuse('csr', csr, `is no place for a device. Give an even address from 160000 to 177560`);
  }
  if (vector % 4 !== 0 || vector < FIRST_DEVICE_VECTOR || vector >= VECTORS_END) {
    refuse('vector', vector, 'is no place for a device. Give a multiple of 4 from 60 to 374');
  }
  if (csr <= CLOCK.csr && CLOCK.csr < end) refuse('csr', csr, 'overlaps the line clock');
  if (vector === CLOCK.vector) refuse('vector', vector, "is the line clock's");
  if (vector === FLOATING_POINT_VECTOR) refuse('vector', vector, "is floating point's");
  if (choice.link !== 'console') {
    const why = `is the console's. If that is the link, ${advice('consoleLink')}`;
    if (end > CONSOLE.csr) refuse('csr', csr, why);
    if (vector < CONSOLE.vector + VECTOR_PAIR) refuse('vector', vector, why);
  }
  return { ...usual, csr, vector };
}

/** The link whose device has this receiver status and vector. At no usual place it is taken for a DL11. */
export function linkAt(csr: number, vector: number): LinkChoice {
  const kinds = Object.keys(LINK_DEVICES) as LinkKind[];
  const link = kinds.find((kind) => LINK_DEVICES[kind].csr === csr) ?? 'dl11';
  const usual = LINK_DEVICES[link];
  return { link, ...(csr !== usual.csr && { csr }), ...(vector !== usual.vector && { vector }) };
}
