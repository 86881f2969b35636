import { expect, test } from 'vitest';
import { SECTIONS, sectionSize } from '../../../src/main/pdp11/object-file';
import { Machine } from '../../../src/main/sim/machine';
import { assemble } from '../../../src/main/toolchain/as/assemble';
import { linkRaw } from '../../../src/main/toolchain/ld/raw';
import { addressOf, assemblePackage, CODE, FIRMWARE, Harness, STACK } from './harness';

test.each([
  ['instructions.s', 500],
  ['floating-point.s', 1000],
])("%s takes at most the paper's %i words, all of the base set", (name, words) => {
  const object = assemblePackage(name);
  const bytes = SECTIONS.reduce((sum, section) => sum + sectionSize(object, section), 0);
  expect(bytes / 2).toBeLessThanOrEqual(words);
  expect(object.fragments.flatMap(({ instructionSets }) => instructionSets)).toEqual([]);
});

test.each([0o000007, 0o000210, 0o006400, 0o006500, 0o007000, 0o075000, 0o076777, 0o106700])(
  'the reserved word %d reaches sps.illegal with nothing changed',
  (word) => {
    const registers = [1, 2, 3, 4, 5, 6, STACK, CODE];
    const memory = new Map([[CODE, word]]);
    const found = new Harness('11/20').run({
      registers,
      ps: 0o111,
      memory,
      fpu: Array(27).fill(0),
    });
    expect(found).toMatchObject({
      stop: 'sps.illegal',
      registers: registers.with(7, CODE + 2),
      ps: 0o111,
    });
  },
);

test.each([0o170003, 0o170010, 0o170013, 0o170021, 0o170077])(
  'the undefined floating word %d raises the op code exception',
  (word) => {
    const registers = [1, 2, 3, 4, 5, 6, STACK, CODE];
    const memory = new Map([[CODE, word]]);
    const found = new Harness('11/20').run({ registers, ps: 0, memory, fpu: Array(27).fill(0) });
    expect([found.stop, ...found.fpu.slice(24)]).toEqual(['sps.fpe', 0o100000, 2, CODE]);
  },
);

const INTERRUPTED = `
start:	mov	$start,sp
	mov	$tick,*$100
	mov	$300,*$102
	mov	$100,*$177546
	setd
	mov	$300.,r4
1:	movif	r4,fr0
	mulf	fr0,fr0
	addf	fr0,fr1
	mov	r4,r1
	mul	r4,r1
	add	r1,r3
	sob	r4,1b
	setl
	movfi	fr1,squares
	halt

/ Counts by three, and notes whether it broke into a package.
tick:	cmp	(sp),$start
	adc	inside
	stfps	-(sp)
	setd
	stf	fr0,-(sp)
	mov	r1,-(sp)
	seti
	movif	ticks,fr0
	addf	$40200,fr0
	movfi	fr0,r1
	mov	r1,ticks
	mul	$3,r1
	mov	r1,thrice
	mov	(sp)+,r1
	ldf	(sp)+,fr0
	ldfps	(sp)+
	rti
squares: 0; 0
ticks:	0
thrice:	0
inside:	0
`;

test('an interrupt routine can use both packages while the program is inside them', () => {
  const { bytes, symbols } = linkRaw([assemble(INTERRUPTED)], { origin: CODE });
  const machine = new Machine({ model: '11/20', speed: 'period' });
  machine.memory.load(0, FIRMWARE.bytes);
  machine.memory.load(CODE, bytes);
  machine.start(CODE);
  expect(machine.runToHalt()).toBe(true);
  expect(machine.cpu.registers[7]).toBeGreaterThan(addressOf('_end'));
  const word = (name: string, index = 0) => machine.memory.words[symbols.get(name)! / 2 + index];
  const sumOfSquares = (300 * 301 * 601) / 6;
  expect(word('squares') * 65536 + word('squares', 1)).toBe(sumOfSquares);
  expect(machine.cpu.registers[3]).toBe(sumOfSquares % 65536);
  expect(word('inside')).toBeGreaterThan(50);
  expect(word('thrice')).toBe(3 * word('ticks'));
});
