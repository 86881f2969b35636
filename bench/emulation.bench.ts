import { setWordAt, wordAt } from '../src/main/pdp11/bytes';
import { floatFromNumber } from '../src/main/pdp11/float';
import { Machine } from '../src/main/sim/machine';
import { assemble } from '../src/main/toolchain/as/assemble';
import { bundledInput } from '../src/main/toolchain/ld/libraries';
import { PACKAGE_FACTS, PACKAGES } from '../src/main/toolchain/ld/packages';
import { linkRaw } from '../src/main/toolchain/ld/raw';
import type { Figure, Method } from './figure';

export const title = "Emulated instructions on an 11/20, against the paper's Tables I and II";

const ROUNDS = 200;
const METHOD: Method = {
  clock: 'simulated',
  leavesOut: "the clock's interrupts, and other addressing modes",
};

/** Each instruction with the paper's time, in microseconds. */
const TABLES: [instruction: string, microseconds: number][] = [
  ['mul word,r0', 830],
  ['div word,r0', 1200],
  ['ash word,r0', 660],
  ['ashc word,r0', 720],
  ['xor r0,word', 440],
  ['sob r1,.', 400],
  ['sxt word', 400],
  ['addd number,fr0', 2100],
  ['subd number,fr0', 2300],
  ['muld number,fr0', 3500],
  ['divd number,fr0', 5600],
];

function program(instruction: string): string {
  return `
	.globl	sps.trace, sps.fpe, sps.illegal, finished
	. = 10^.
	sps.eis; 340
	. = 1000^.
begin:	mov	$begin,sp
	setd
	ldd	first,fr0
	mov	high,r0
	mov	$1,r1
	halt
	${instruction}
	halt
finished:
sps.trace: sps.fpe: sps.illegal:
	halt
high:	0
word:	0
first:	0; 0; 0; 0
number:	0; 0; 0; 0
`;
}

/** Fractions that look random and repeat from run to run. */
const spread = (round: number, prime: number): number => (round * Math.sqrt(prime)) % 1;

/** Both packages are linked, so that a floating instruction is first passed on by the other. */
function measure(instruction: string): number[] {
  const packages = PACKAGES.map((name) => bundledInput(PACKAGE_FACTS[name].file));
  const { bytes, symbols } = linkRaw([assemble(program(instruction)), ...packages], {
    aliases: { 'sps.eis.next': 'sps.fp11', 'sps.fp11.next': 'sps.illegal' },
  });
  const at = (name: string): number => symbols.get(name) ?? 0;
  const machine = new Machine({ model: '11/20', speed: 'period', clock: false });
  return Array.from({ length: ROUNDS }, (_, index) => {
    const round = index + 1;
    setWordAt(bytes, at('word'), spread(round, 2) * 0o200000);
    // Small enough that a division goes through all its steps.
    setWordAt(bytes, at('high'), (wordAt(bytes, at('word')) & 0o7777) >> 2);
    for (const [name, prime] of [
      ['first', 3],
      ['number', 5],
    ] as const) {
      const value = (spread(round, prime) - 0.5) * 1000 ** spread(round, prime + 8);
      floatFromNumber(value, 'D')?.forEach((word, n) => setWordAt(bytes, at(name) + 2 * n, word));
    }
    machine.memory.load(0, bytes);
    machine.start(at('begin'));
    machine.runToHalt();
    const before = machine.seconds;
    machine.start(machine.cpu.registers[7]);
    machine.runToHalt();
    // One that the packages refuse would otherwise count as very fast.
    if (machine.cpu.registers[7] !== at('finished')) throw new Error(`${instruction} trapped`);
    return (machine.seconds - before) * 1e6;
  });
}

export async function run(): Promise<Figure[]> {
  return TABLES.flatMap(([name, paper]) => {
    const samples = measure(name);
    const figure: Figure = { name, samples, unit: 'µs', atMost: paper, ...METHOD };
    if (!name.endsWith('fr0')) return [figure];
    // Table II gives averages, so for floating point the mean must meet it too.
    const mean = samples.reduce((sum, time) => sum + time) / samples.length;
    return [figure, { ...figure, name: `${name}, mean`, samples: [mean] }];
  });
}
