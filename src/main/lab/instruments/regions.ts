import { VECTORS_END } from '../../pdp11/vectors';
import type { MemoryRegion, RegionKind } from '../../../shared/api';
import type { Session } from '../satellite/session';
import type { LoadedProgram } from './loaded-program';

/** All of memory, in order. `extent` is known while the program is there. */
export function regionsOf(
  { memory, physicalMemory }: Pick<Session, 'memory' | 'physicalMemory'>,
  program?: LoadedProgram,
  extent?: { break: number; sp: number },
): MemoryRegion[] {
  const { dataSize = 0, bssSize = 0 } = program?.executable.header ?? {};
  const dataEnd = (program?.executable.dataAddress ?? 0) + dataSize + bssSize;
  const heapEnd = extent?.break ?? 0;
  // A program with tasks keeps their stacks in its data.
  const stackStart = extent && extent.sp >= heapEnd ? extent.sp : memory.programTop;
  const ends: [RegionKind, number][] = [
    ['vectors', VECTORS_END],
    ['handler', program?.executable.handlerEnd ?? 0],
    ['text', program?.textBytes ?? 0],
    ['data', dataEnd],
    ['heap', heapEnd],
    ['free', stackStart],
    ['stack', memory.programTop],
  ];
  const regions: MemoryRegion[] = [];
  const extendTo = (kind: RegionKind, end: number): void => {
    const start = regions.at(-1)?.end ?? 0;
    if (end > start) regions.push({ kind, start, end });
  };
  for (const [kind, end] of ends) extendTo(kind, Math.min(end & ~1, memory.programTop));
  extendTo('ROM data', memory.romAddress);
  extendTo('ROM', memory.bytes);
  extendTo('upper memory', physicalMemory.bytes);
  return regions;
}
