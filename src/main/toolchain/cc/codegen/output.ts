import type { Position, Slot } from '../ir/ir';
import type { Location } from '../ir/locator';

export interface CodegenOptions {
  optimise: boolean;
  /** `mul`, `div`, `ash`, `ashc`, `xor`, `sxt` and `sob`. */
  hasEis: boolean;
  hasFloatingPoint: boolean;
  /** Each function counts its calls through `mcount`. */
  profile: boolean;
  /** Gives the layouts of the functions, and the labels that they name. The code is the same. */
  describe: boolean;
  /** Follows the variables that leave memory, and keeps unused data. The code is the same. */
  debug?: boolean;
}

/**
 * How to find the caller, from `label` up to the next row. The frame address is that of the
 * return address: the value of `sp` on entry.
 */
export interface UnwindRow {
  label: string;
  /** The frame address is `base + offset`. */
  base: 'sp' | 'r5';
  offset: number;
  /** How many of the function's `savedRegisters` are on the stack here. */
  savedCount: number;
}

/** Where a variable is, from one label up to another. */
export interface VariableRange {
  start: string;
  end: string;
  place: Location;
}

export interface FunctionLayout {
  symbol: string;
  /** Just after the prologue. */
  bodyLabel: string;
  /** Just after the last instruction. */
  endLabel: string;
  /** In order of address. Inlined code has the position of its call. */
  lines: { label: string; position: Position }[];
  /** Offsets from the frame address. A slot that is absent does not hold its variable. */
  slots: Map<Slot, number>;
  /** With `debug`, where the variables of absent slots can be found. */
  ranges: Map<Slot, VariableRange[]>;
  /** Numbers of the caller's registers; the one at index i is kept at frame address - 2 - 2i. */
  savedRegisters: number[];
  unwind: UnwindRow[];
}

export interface GeneratedAssembly {
  /** For UNIX `as`. */
  text: string;
  /** Of the functions that were emitted; empty unless `describe` is set. */
  functions: FunctionLayout[];
  /** Symbols of the data that was emitted: internal data that nothing uses is left out. */
  data: Set<string>;
}
