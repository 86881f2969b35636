import type { Model } from '../../../../shared/satellite';
import type { Station } from '../../../link/station';
import { placeFirmware } from '../../../toolchain/firmware';
import type { Processor } from '../../target';
import { callHelper, type PackageTable } from './package';

/** In the order of resources/firmware/helpers/probe.s. */
const TRIALS = ['sxt', 'eis', 'fpp', 'clock', 'switches', 'ps', 'pirq', 'mmu'] as const;
const PROBE_ROOM = 0o200;

type Findings = Record<(typeof TRIALS)[number], boolean>;

function modelOf({ sxt, ps, pirq }: Findings): Model {
  if (!sxt) return '11/20';
  if (!ps) return 'lsi-11';
  return pirq ? '11/45' : '11/40';
}

/** Finds the processor's model and options by running probe.s on it. */
export async function probeProcessor(station: Station, rom: PackageTable): Promise<Processor> {
  const { address, bytes } = placeFirmware('probe.o', rom.memoryTop - PROBE_ROOM, {
    rom: rom.address,
  });
  const results = await callHelper(station, {
    entry: address,
    writes: [[address, bytes.subarray(0, -TRIALS.length)]],
    busyMs: 5,
    result: { address: address + bytes.length - TRIALS.length, count: TRIALS.length },
  });
  const found = Object.fromEntries(TRIALS.map((name, i) => [name, results[i] !== 0])) as Findings;
  return {
    model: modelOf(found),
    hasEis: found.eis,
    hasFloatingPoint: found.fpp,
    hasClock: found.clock,
    hasSwitchRegister: found.switches,
    hasMemoryManagement: found.mmu,
  };
}
