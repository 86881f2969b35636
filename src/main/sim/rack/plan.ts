/** Checks a satellite's list of devices, and gives each its addresses and its defaults. */
import { z } from 'zod';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { type DeviceEntry, octalSchema } from '../../../shared/lab-file';
import { type LinkChoice, linkDeviceOf } from '../../../shared/link-devices';
import { UNMAPPED_IO_PAGE } from '../memory';
import { deviceKinds } from './catalog';
import type { DeviceKind, FittedDevice } from './device';

/** From `start` up to `end`, in bytes. */
interface Claim {
  owner: string;
  start: number;
  end: number;
}

const VECTOR_BYTES = 4;
const claim = (owner: string, start: number, bytes: number): Claim => ({
  owner,
  start,
  end: start + bytes,
});

const RESERVED = {
  csr: [
    claim('memory; devices begin at 160000', 0, UNMAPPED_IO_PAGE),
    claim('memory management', 0o172200, 0o200),
    claim('memory management', 0o172516, 2),
    claim('the line clock', 0o177546, 2),
    claim('the console', 0o177560, 0o10),
    claim("the processor's registers", 0o177570, Infinity),
  ],
  vector: [
    claim("the processor's traps and the console", 0, 0o70),
    claim('the line clock', 0o100, VECTOR_BYTES),
    claim("the processor's traps", 0o240, 3 * VECTOR_BYTES),
    claim('the trap handler; vectors must be below 400', 0o400, Infinity),
  ],
};

/** `path` leads from the list of devices to the value at fault. */
export class DeviceMistake extends UserError {
  constructor(
    readonly path: PropertyKey[],
    readonly advice: string,
  ) {
    super(`devices.${path.join('.')}: ${advice}`, EXIT_BAD_USAGE);
  }
}

export function entrySchemaOf(
  type: string,
  { title, addresses, settings }: DeviceKind,
): z.ZodObject {
  const name = z
    .string()
    .regex(/^[A-Za-z][\w-]{0,31}$/, 'expected a letter, then letters or digits');
  return z
    .strictObject({
      type: z.literal(type),
      name: name.optional().describe('Tells two of one type apart. The type, unless given.'),
      ...(addresses && { csr: octalSchema.optional().describe('Its first register.') }),
      ...(addresses?.vector && { vector: octalSchema.optional().describe('Its first vector.') }),
      ...settings?.(z),
    })
    .describe(title);
}

function fit(entry: DeviceEntry, index: number): FittedDevice {
  const kind = deviceKinds().get(entry.type);
  if (!kind) {
    const types = [...deviceKinds().keys()].join(', ');
    throw new DeviceMistake([index, 'type'], `there is no "${entry.type}". Choose from ${types}`);
  }
  const schema = entrySchemaOf(entry.type, kind);
  const { data, error } = schema.safeParse(entry);
  if (error) {
    const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
    const path = [index, ...issue.path];
    if (issue.code !== 'unrecognized_keys') throw new DeviceMistake(path, issue.message);
    const known =
      path.length > 1 ? 'see docs/devices.md' : `it has ${Object.keys(schema.shape).join(', ')}`;
    throw new DeviceMistake(
      [...path, issue.keys[0]],
      `${entry.type} has no such setting; ${known}`,
    );
  }
  const { type, name = type, csr, vector, ...settings } = data as Record<string, string>;
  return {
    type,
    name,
    settings,
    // An address in the I/O page may be written with 18 bits.
    csr: csr ? parseInt(csr.replace(/^7(?=[67]\d{4})/, '1'), 8) : kind.addresses?.csr,
    vector: vector ? parseInt(vector, 8) : kind.addresses?.vector,
  };
}

function checkAddresses(devices: FittedDevice[], choice: LinkChoice): void {
  const link = linkDeviceOf(choice);
  const taken = {
    csr: [...RESERVED.csr, claim('the link', link.csr, link.bytes)],
    vector: [...RESERVED.vector, claim('the link', link.vector, 2 * VECTOR_BYTES)],
  };
  devices.forEach((device, index) => {
    const { words = 0, vectors = 1 } = deviceKinds().get(device.type)!.addresses ?? {};
    for (const [key, step, count] of [
      ['csr', 2, words],
      ['vector', VECTOR_BYTES, vectors],
    ] as const) {
      const start = device[key];
      if (start === undefined) continue;
      const own = claim(device.name, start, step * count);
      const other = taken[key].find((each) => each.start < own.end && start < each.end);
      const fault =
        start % step ? `is not a multiple of ${step}` : other && `runs into ${other.owner}`;
      if (fault) {
        const advice = `${start.toString(8)} ${fault}. Give ${device.name} another "${key}"`;
        throw new DeviceMistake([index, key], advice);
      }
      taken[key].push(own);
    }
  });
}

/** A setting `from` names another device's output, and `to` an input that nothing else drives. */
function checkWires(devices: FittedDevice[]): void {
  devices.forEach(({ settings }, index) => {
    for (const [key, side] of [
      ['from', 'outputs'],
      ['to', 'inputs'],
    ] as const) {
      const connector = settings[key];
      const offered = devices
        .map(({ type, name }) =>
          (deviceKinds().get(type)![side] ?? []).map((each) => `${name}.${each}`),
        )
        .filter((connectors) => connectors.length > 0);
      if (typeof connector !== 'string' || offered.flat().includes(connector)) continue;
      const ranges = offered.map((each) => `${each[0]} to ${each.at(-1)}`).join(', ');
      const advice = ranges ? `Its ${side} are ${ranges}` : `Add a device that has ${side}`;
      throw new DeviceMistake([index, key], `this satellite has no "${connector}". ${advice}`);
    }
    const rival = devices.slice(0, index).find((other) => other.settings.to === settings.to);
    if (settings.to && rival) {
      throw new DeviceMistake([index, 'to'], `${rival.name} drives ${settings.to} already`);
    }
  });
}

/** Throws a `DeviceMistake` for the first entry that is wrong. */
export function planDevices(entries: DeviceEntry[], link: LinkChoice): FittedDevice[] {
  const devices = entries.map(fit);
  devices.forEach(({ name, csr }, index) => {
    // Apparatus has no connectors of its own, so nothing refers to it by name.
    if (csr === undefined || !devices.slice(0, index).some((other) => other.name === name)) return;
    throw new DeviceMistake([index, 'name'], `there is another ${name}. Give this one a "name"`);
  });
  checkAddresses(devices, link);
  checkWires(devices);
  return devices;
}
