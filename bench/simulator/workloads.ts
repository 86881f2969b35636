import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import type { MemoryImage } from '../../src/main/sim/satellite';
import { assemble } from '../../src/main/toolchain/as/assemble';
import { linkRaw } from '../../src/main/toolchain/ld/raw';
import { compileToObject, runtimeLibrary } from '../../test/support/bare-machine';

export interface Workload {
  /** Of a file here, or of a C program in bench/programs. */
  name: string;
  /** So many that SIMH takes a second or two. */
  rounds: number;
}

/** All of bench/programs, built by our compiler with -O. */
export const COMPILED: Workload[] = [
  { name: 'compress.c', rounds: 400 },
  { name: 'interpreter.c', rounds: 400 },
  { name: 'orbits.c', rounds: 500 },
  { name: 'puzzles.c', rounds: 300 },
  { name: 'signal.c', rounds: 2000 },
  { name: 'sorting.c', rounds: 600 },
  { name: 'words.c', rounds: 500 },
];

/** Short loops in assembly, which suit a translator better than most programs do. */
export const LOOPS: Workload[] = [
  { name: 'integer', rounds: 2000 },
  { name: 'strings', rounds: 1500 },
  { name: 'sieve', rounds: 1000 },
  { name: 'calls', rounds: 3000 },
  { name: 'float', rounds: 2000 },
];

export const WORKLOADS: Workload[] = [...COMPILED, ...LOOPS];

const ORIGIN = 0o1000;
/** Makes a round of a C program, whose `run` gives a long. */
const ROUND_OF_C = `
	.globl	fltused, hardfloat, softfloat
round:	setd; jsr pc,_run; add r1,r0; rts pc
fltused: hardfloat: softfloat:`;

export const sourceOf = (...path: string[]): string =>
  readFileSync(join(PACKAGE_ROOT, 'bench', ...path), 'utf8');

/** For a machine with no other software. It halts with its result in r0. */
export function bareImage({ name, rounds }: Workload, mapped: boolean): MemoryImage {
  const isC = name.endsWith('.c');
  const source = [
    `ROUNDS = ${rounds}.; MAPPED = ${Number(mapped)}`,
    sourceOf('simulator', 'start.s'),
    isC ? ROUND_OF_C : sourceOf('simulator', `${name}.s`),
  ].join('\n');
  const compiled = isC ? [compileToObject(sourceOf('programs', name), { optimise: true })] : [];
  const { bytes } = linkRaw([assemble(source), ...compiled, runtimeLibrary()], { origin: ORIGIN });
  return { address: ORIGIN, bytes };
}
