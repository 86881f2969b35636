import { z } from 'zod';
import { LAB_FILE_NAME, LAB_FILE_VERSION } from './lab-file-name';
import { BOOT_METHODS, LINKS, MODELS, SPEEDS } from './satellite';

export { LAB_FILE_NAME, LAB_FILE_VERSION };

const MAX_SATELLITES = 256;
const MAX_DEVICES = 64;

export const satelliteNameSchema = z
  .string()
  .regex(
    /^\p{L}[\p{L}\p{N}_.-]{0,31}$/u,
    'a name is a letter, then up to 31 letters, digits, dots, dashes or underscores',
  );

const ADDRESS = /^(serial:.+|(tcp|telnet):\/\/[^/\s]+:\d{1,5})$/;
const MEMORY = /^([4-9]|[1-9]\d|1[01]\d|12[0-4])[Kk]$/;

export const octalSchema = z
  .string()
  .regex(/^[0-7]{1,6}$/, 'expected up to six octal digits, in quotes');

const deviceSchema = z
  .looseObject({ type: z.string().min(1).describe('Which device; the other keys are its own.') })
  .describe('A device on the bus of a simulated satellite.');

export const satelliteSchema = z.strictObject({
  address: z
    .string()
    .regex(ADDRESS, 'expected serial:PATH, tcp://HOST:PORT or telnet://HOST:PORT')
    .optional()
    .describe('Where an outside satellite is. Without it the satellite is simulated.'),
  model: z.enum(MODELS).optional(),
  memory: z
    .string()
    .regex(MEMORY, 'expected a number of words from "4K" to "124K"')
    .optional()
    .describe('Words of memory, such as "28K".'),
  link: z.enum(LINKS).optional(),
  csr: octalSchema.optional().describe("The link device's first register, if not the usual one."),
  vector: octalSchema
    .optional()
    .describe("The link device's receive vector, if not the usual one."),
  boot: z
    .enum(BOOT_METHODS)
    .optional()
    .describe('How a satellite with no ROM gets its communication package.'),
  baud: z.int().min(50).max(4_000_000).optional(),
  speed: z.enum(SPEEDS).optional().describe('"period" keeps the original times and line rates.'),
  clock: z.boolean().optional().describe('Whether the 60 Hz line clock is fitted.'),
  guard: z
    .boolean()
    .optional()
    .describe('Whether a simulated satellite stops a program that would wreck it.'),
  duplex: z
    .boolean()
    .optional()
    .describe('Whether a serial link is served from RAM, which is faster but takes 2.6 KB.'),
  blockBytes: z
    .int()
    .min(8)
    .max(4096)
    .optional()
    .describe('The most data in one block while a program runs.'),
  lineErrors: z
    .strictObject({ chance: z.number().min(0).max(1), seed: z.int() })
    .optional()
    .describe('A simulated line flips, drops or repeats each byte with this chance.'),
  pool: z.boolean().optional().describe('Whether fork may use this satellite while it is idle.'),
  shell: z
    .boolean()
    .optional()
    .describe('Whether the terminal at the far end of an outside line gets a shell on this host.'),
  devices: z.array(deviceSchema).max(MAX_DEVICES).optional(),
});

export const projectSchema = z.strictObject({
  files: z
    .array(z.string().min(1))
    .optional()
    .describe(
      'Sources, objects and patterns such as src/*.c, from this folder; !NAME leaves one out. With none, Run finds them.',
    ),
  makefile: z
    .string()
    .min(1)
    .optional()
    .describe('The Makefile that builds the project, in place of files.'),
  target: z
    .string()
    .regex(/\S/, "expected one of the Makefile's targets")
    .optional()
    .describe("The Makefile's target, if not its first, and any NAME=value for make."),
  compiler: z.enum(['builtin', 'gcc']).optional(),
  compilerPath: z.string().min(1).optional().describe('pdp11-aout-gcc, if it is not on the PATH.'),
  flags: z
    .array(z.string())
    .optional()
    .describe('Any flags of sps cc, such as -DNAME or -Iinclude.'),
  checks: z
    .boolean()
    .optional()
    .describe('Whether a build for debugging checks pointers, divisors and the stack.'),
  arguments: z.array(z.string()).optional().describe("The program's arguments."),
  satellite: satelliteNameSchema.optional().describe('Where the project runs unless told.'),
});

export const labFileSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(LAB_FILE_VERSION),
    satellites: z.record(satelliteNameSchema, satelliteSchema).optional(),
    project: projectSchema.optional(),
    peripherals: z
      .record(z.string().regex(/^[\w.-]{1,14}$/, 'expected up to 14 letters'), z.string().min(1))
      .optional()
      .describe(
        "The central processor's peripherals: a name in /dev, and the host file behind it.",
      ),
  })
  .superRefine(({ satellites = {}, project }, context) => {
    if (Object.keys(satellites).length > MAX_SATELLITES) {
      const message = `a lab has at most ${MAX_SATELLITES} satellites`;
      context.addIssue({ code: 'custom', path: ['satellites'], message });
    }
    if (project?.satellite !== undefined && !Object.hasOwn(satellites, project.satellite)) {
      const message = `there is no satellite "${project.satellite}" under "satellites"`;
      context.addIssue({ code: 'custom', path: ['project', 'satellite'], message });
    }
  })
  .meta({ title: 'SPS lab file' });

export type DeviceEntry = z.infer<typeof deviceSchema>;
export type SatelliteEntry = z.infer<typeof satelliteSchema>;
export type ProjectEntry = z.infer<typeof projectSchema>;
export type LabFile = z.infer<typeof labFileSchema>;
