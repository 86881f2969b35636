/** The emulation packages, and how an executable records what it has and what it needs. */
import { INSTRUCTION_SETS, type InstructionSet } from '../../pdp11/instructions';

/** In the order that a trap tries them. An executable stores each as the bit of its place here. */
export const PACKAGES = ['instructions', 'floatingPoint'] as const;
export type EmulationPackage = (typeof PACKAGES)[number];

interface PackageFacts {
  /** In the built library. */
  file: string;
  /** Where a trap enters it. It passes on what it does not know to this name plus `.next`. */
  entry: string;
  /** The letter that asks `ldm` for it. */
  option: 'e' | 'f';
}

export const PACKAGE_FACTS: Readonly<Record<EmulationPackage, PackageFacts>> = {
  instructions: { file: 'emulation/instructions.o', entry: 'sps.eis', option: 'e' },
  floatingPoint: { file: 'emulation/floating-point.o', entry: 'sps.fp11', option: 'f' },
};

export interface Processor {
  hasEis: boolean;
  hasFloatingPoint: boolean;
  /** sob, sxt and xor, which an LSI-11 has without EIS. Default: as `hasEis`. */
  hasExtended?: boolean;
}

/** The emulation packages that code which uses these instruction sets needs on this processor. */
export function packagesNeeded(
  sets: readonly InstructionSet[],
  { hasEis, hasFloatingPoint, hasExtended = hasEis }: Processor,
): EmulationPackage[] {
  const lacks = (set: InstructionSet, has: boolean): boolean => !has && sets.includes(set);
  return PACKAGES.filter((name) =>
    name === 'instructions'
      ? lacks('eis', hasEis) || lacks('extended', hasExtended)
      : lacks('fp11', hasFloatingPoint),
  );
}

/** Absolute symbols, short enough for V6's table. The last two are sets of bits. */
export const HANDLER_END_SYMBOL = 'sps.text';
export const SETS_SYMBOL = 'sps.sets';
export const PACKAGES_SYMBOL = 'sps.pkgs';

function toBits<T>(all: readonly T[], some: readonly T[]): number {
  return some.reduce((bits, each) => bits | (1 << all.indexOf(each)), 0);
}

function fromBits<T>(all: readonly T[], bits: number): T[] {
  return all.filter((_, index) => bits & (1 << index));
}

export const setsToBits = (sets: readonly InstructionSet[]): number =>
  toBits(INSTRUCTION_SETS, sets);
export const setsFromBits = (bits: number): InstructionSet[] => fromBits(INSTRUCTION_SETS, bits);
export const packagesToBits = (some: readonly EmulationPackage[]): number => toBits(PACKAGES, some);
export const packagesFromBits = (bits: number): EmulationPackage[] => fromBits(PACKAGES, bits);
