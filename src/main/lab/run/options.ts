/** What a face may say of a run. The names are those of the command line's options. */
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { BootMethod, LinkKind, Model, Speed } from '../../../shared/satellite';
import type { CcSettings } from '../build/cc-flags';
import type { SatelliteSpec } from '../satellite/spec';

export interface SatelliteOptions {
  /** A name in the lab file, or an address. */
  sp?: string;
  model?: Model;
  /** In words. */
  memory?: number;
  link?: LinkKind;
  boot?: BootMethod;
  csr?: number;
  vector?: number;
  baud?: number;
  speed?: Speed;
  block?: number;
  /** For these three, only `false` says anything. */
  clock?: boolean;
  guard?: boolean;
  duplex?: boolean;
  lineErrors?: number;
  seed?: number;
  virtualTime?: boolean;
}

export interface BuildOptions {
  /** In place of the project's. */
  files?: string[];
  /** The file that chooses among the project's programs: the one in the editor. */
  main?: string;
  toolchain?: CcSettings['toolchain'];
  /** For the debugger: not optimised, and with checks unless `checks` is false. */
  debug?: boolean;
  checks?: boolean;
  profile?: boolean;
  define?: string[];
  include?: string[];
  library?: string[];
}

export interface RunOptions extends SatelliteOptions, BuildOptions {
  /** In place of the project's. */
  args?: string[];
  root?: string;
  /** The most satellites to simulate for `fork`. */
  pool?: number;
}

/** What the options say of a satellite, with nothing for those that were not given. */
function describedBy(options: SatelliteOptions): SatelliteSpec {
  const { model, link, csr, vector, boot, baud, speed, virtualTime, lineErrors } = options;
  const spec: SatelliteSpec = {
    ...{ model, link, csr, vector, boot, baud, speed, virtualTime },
    memoryWords: options.memory,
    blockBytes: options.block,
    clock: options.clock === false ? false : undefined,
    guard: options.guard === false ? false : undefined,
    duplex: options.duplex === false ? false : undefined,
    lineErrors:
      lineErrors === undefined ? undefined : { chance: lineErrors, seed: options.seed ?? 1 },
  };
  return Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined));
}

/** Whether the options ask for a satellite of their own, in place of one that is running. */
export function choosesSatellite(options: SatelliteOptions): boolean {
  return options.sp !== undefined || Object.keys(describedBy(options)).length > 0;
}

export function specFromOptions(base: SatelliteSpec, options: SatelliteOptions): SatelliteSpec {
  const spec = { ...base, ...describedBy(options) };
  if (spec.address && (spec.lineErrors || spec.virtualTime)) {
    const flag = spec.lineErrors ? '--line-errors' : '--virtual-time';
    throw new UserError(`${flag} needs a simulated satellite. Leave out --sp.`, EXIT_BAD_USAGE);
  }
  return spec;
}

/** A sentence for each option that can have no effect on this satellite. */
export function idleOptions(spec: SatelliteSpec, options: SatelliteOptions): string[] {
  const { model, speed, clock, guard, seed, lineErrors } = options;
  const simulatedOnly = {
    '--model': model,
    '--speed': speed,
    '--no-clock': clock === false,
    '--no-guard': guard === false,
  };
  const remarks = Object.entries(simulatedOnly)
    .filter(([, isGiven]) => isGiven && spec.address)
    .map(([flag]) => `${flag} is for a simulated satellite, and does nothing to ${spec.address}.`);
  const hasIdleSeed = seed !== undefined && lineErrors === undefined;
  return hasIdleSeed ? [...remarks, '--seed does nothing without --line-errors.'] : remarks;
}
