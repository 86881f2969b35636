import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { LinkChoice } from '../../../shared/link-devices';
import type { SimulatedOptions } from '../../sim/satellite';
import { buildLoader } from '../../toolchain/bootstrap';
import { buildRom } from '../../toolchain/rom';
import { SPEC_DEFAULTS, type SatelliteSpec } from './spec';

/** A satellite that boots through its console has that line as its link. */
export function linkChoiceOf({ link, csr, vector, boot }: SatelliteSpec): LinkChoice {
  const usesConsole = boot === 'odt' || boot === 'm9312';
  if (usesConsole && link !== undefined && link !== 'console') {
    throw new UserError(
      `booting by ${boot} makes the console the link, so that cannot be ${link}. ` +
        'Leave out the link, or boot by "toggled".',
      EXIT_BAD_USAGE,
    );
  }
  return { link: link ?? (usesConsole ? 'console' : SPEC_DEFAULTS.link), csr, vector };
}

/** A simulated satellite's link, and what it runs when it is switched on. */
export function powerUpOf(
  spec: SatelliteSpec,
  memoryWords: number,
): LinkChoice & Pick<SimulatedOptions, 'rom' | 'preloaded' | 'console'> {
  const choice = linkChoiceOf(spec);
  if (spec.boot === 'odt' || spec.boot === 'm9312') return { ...choice, console: spec.boot };
  const { address, bytes } = spec.boot ? buildLoader(choice) : buildRom({ ...choice, memoryWords });
  return { ...choice, [spec.boot || spec.packageInRam ? 'preloaded' : 'rom']: { address, bytes } };
}
