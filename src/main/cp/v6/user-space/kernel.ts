/** What the central processor knows of resources/firmware/kernel/kernel.s; see docs/v6.md. */

import { wordAt, wordBytes, wordsOf } from '../../../pdp11/bytes';
import { bundledInput } from '../../../toolchain/ld/libraries';
import { linkRaw, type RawImage } from '../../../toolchain/ld/raw';
import type { FaultCause, Image, Registers, Target } from '../../target';

/** In the order of the kernel's numbers for them. */
const CAUSES = [
  'bus error',
  'memory management',
  'illegal instruction',
  'breakpoint',
  'iot',
  'emt',
  'floating point',
  'system call',
  'attention',
  'started',
] as const satisfies readonly (FaultCause | 'system call' | 'started')[];

/** Byte offsets in the record. */
export const RECORD = { general: 0o2, ps: 0o22, call: 0o24, arguments: 0o26, end: 0o36 };
/** In place of a descriptor, this marks the kernel's `write` of a record. */
export const RECORD_DESCRIPTOR = 0o177777;
export const FLOAT_BYTES = 0o62;
const INDIRECT = 0o100;

export type KernelSymbol =
  'sps.boot' | 'record' | 'resume' | 'begin' | 'separate' | 'stopping' | 'sampling' | 'floats';

/** One trap of the user's program, as the kernel sends it. */
export interface TrapRecord {
  cause: (typeof CAUSES)[number];
  registers: Registers;
  number: number;
  indirect: boolean;
  args: number[];
}

let linked: RawImage | undefined;

function kernel(): RawImage {
  // The kernel takes over the vector that would lead to the emulation packages.
  const symbols = { 'sps.emulate': 0 };
  return (linked ??= linkRaw(['trap.o', 'kernel.o'].map(bundledInput), { symbols }));
}

export function kernelAddress(symbol: KernelSymbol): number {
  return kernel().symbols.get(symbol)!;
}

export function kernelImage(satellite: Target): Image {
  const stack = wordBytes([Number(satellite.processor.hasFloatingPoint)]);
  const { bytes, bssSize } = kernel();
  const top = satellite.topAbove(bytes.length + bssSize);
  return { bytes, bssBytes: bssSize, entry: kernelAddress('sps.boot'), stack, top };
}

export function decodeRecord(bytes: Uint8Array): TrapRecord {
  const call = wordAt(bytes, RECORD.call);
  return {
    cause: CAUSES[wordAt(bytes, 0)],
    registers: {
      general: wordsOf(bytes.subarray(RECORD.general, RECORD.ps)),
      ps: wordAt(bytes, RECORD.ps),
    },
    number: call & ~INDIRECT,
    indirect: (call & INDIRECT) !== 0,
    args: wordsOf(bytes.subarray(RECORD.arguments, RECORD.end)),
  };
}
