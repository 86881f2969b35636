/** Runs compiled code on a simulated processor with no firmware and no C library. */
import { readdirSync } from 'node:fs';
import { resourcePath } from '../../src/main/host/installation';
import { type ObjectFile, exportedNames } from '../../src/main/pdp11/object-file';
import { Machine } from '../../src/main/sim/machine';
import { assemble, assembleFile } from '../../src/main/toolchain/as/assemble';
import { type CompileOptions, compile } from '../../src/main/toolchain/cc/compile';
import type { Library, LinkInput } from '../../src/main/toolchain/ld/inputs';
import { linkRaw } from '../../src/main/toolchain/ld/raw';
import { BuildError } from '../../src/shared/diagnostic';

const ORIGIN = 0o400;
const STACK_TOP = 0o160000;
/** What the callee must leave in r2 to r5. */
const KEPT = [0o22222, 0o33333, 0o44444, 0o55555];

const MOST_WATCHED = 1_000_000;

let runtime: Library | undefined;

export function runtimeLibrary(): Library {
  const members = (): Library['members'] =>
    readdirSync(resourcePath('libc', 'runtime')).map((name) => {
      const object = assembleFile(resourcePath('libc', 'runtime', name));
      return { name, exports: exportedNames(object), load: () => object };
    });
  return (runtime ??= { name: 'runtime', members: members() });
}

export function compileToAssembly(source: string, options: CompileOptions = {}): string {
  const { output, diagnostics } = compile('program.c', { ...options, source });
  if (output === undefined) throw new BuildError(diagnostics);
  return output;
}

export function compileToObject(source: string, options: CompileOptions = {}): ObjectFile {
  return assemble(compileToAssembly(source, options), { lineRecords: false });
}

export interface BareOptions {
  /** The function to call. Default: `_run`. */
  entry?: string;
  /** False for an 11/20; otherwise it is an 11/45. */
  eis?: boolean;
}

/** A program in memory, whose entry can be called again and again. */
export class BareProgram {
  readonly machine: Machine;
  readonly symbols: Map<string, number>;

  constructor(
    inputs: (ObjectFile | LinkInput)[],
    { entry = '_run', eis = true }: BareOptions = {},
  ) {
    const start = assemble(`
      .globl begin, finish, fltused, hardfloat, softfloat
      begin: jsr pc,${entry}; halt
      finish: fltused: hardfloat: softfloat:`);
    const { bytes, symbols } = linkRaw([start, ...inputs, runtimeLibrary()], { origin: ORIGIN });
    this.symbols = symbols;
    this.machine = new Machine({ model: eis ? '11/45' : '11/20', clock: false });
    this.machine.memory.load(ORIGIN, bytes);
  }

  /** The words of a C variable, to read or to set. */
  variable(name: string, count = 1): Uint16Array {
    const first = this.symbols.get(`_${name}`)! / 2;
    return this.machine.memory.words.subarray(first, first + count);
  }

  /**
   * Gives r0 and r1 as a long. Throws on a trap, or if the calling convention is broken.
   * `watch` is called before each instruction.
   */
  call(watch?: () => void): number {
    const { machine, symbols } = this;
    const { registers } = machine.cpu;
    machine.start(symbols.get('begin')!);
    registers.set([...KEPT, STACK_TOP], 2);
    for (let steps = 0; watch && machine.cpu.state !== 'halted' && steps < MOST_WATCHED; steps++) {
      watch();
      machine.step();
    }
    if (!machine.runToHalt()) throw new Error('the program did not end');
    // The vectors are zeros, so that a trap halts at address 0.
    if (registers[7] !== symbols.get('finish')) throw new Error('the program trapped');
    if ([...KEPT, STACK_TOP].some((value, index) => registers[2 + index] !== value)) {
      throw new Error('the program did not restore its registers');
    }
    return (registers[0] << 16) | registers[1];
  }
}
