/** Runs one instruction on a simulated 11/45, or through the packages on a lesser processor. */
import { resourcePath } from '../../../src/main/host/installation';
import { Machine } from '../../../src/main/sim/machine';
import { assemble, assembleFile } from '../../../src/main/toolchain/as/assemble';
import { linkRaw } from '../../../src/main/toolchain/ld/raw';
import type { Model } from '../../../src/shared/satellite';

export const CODE = 0o20000;
export const DATA = 0o20100;
export const DATA_SIZE = 0o40;
export const STACK = 0o30000;

const MOST_STEPS = 5000;
const MOST_STACK_BYTES = 100;

export interface State {
  registers: number[];
  ps: number;
  /** Words, by address. */
  memory: Map<number, number>;
  /** Six accumulators of four words, then the status, exception code and exception address. */
  fpu: number[];
}

const VECTORS = `
	.globl	sps.illegal, sps.trace, sps.fpe
	. = 4^.
	buserror; 340; sps.eis; 340; sps.trace; 340
	. = 244^.
	sps.fpe; 340
	. = 400^.
buserror: halt
sps.illegal: halt
sps.trace: halt
sps.fpe: halt
packages:
`;

export const assemblePackage = (name: string) =>
  assembleFile(resourcePath('firmware', 'emulation', name));

export const FIRMWARE = linkRaw(
  [assemble(VECTORS), assemblePackage('instructions.s'), assemblePackage('floating-point.s')],
  { aliases: { 'sps.eis.next': 'sps.fp11', 'sps.fp11.next': 'sps.illegal' } },
);

export const addressOf = (name: string) => FIRMWARE.symbols.get(name)!;
const STOPS = new Map(
  ['buserror', 'sps.illegal', 'sps.trace', 'sps.fpe'].map((name) => [addressOf(name), name]),
);
const PACKAGES_START = addressOf('packages');
const FPU = addressOf('sps.fpu');
const [RTI, RTS_PC] = [0o2, 0o207];

export class Harness {
  readonly machine: Machine;

  constructor(model: Model, speed: 'full' | 'period' = 'full') {
    this.machine = new Machine({ model, speed, clock: false });
    this.machine.memory.load(0, FIRMWARE.bytes);
  }

  private get hasFpu() {
    return this.machine.cpu.traits.sets.includes('fp11');
  }

  private word(address: number) {
    return this.machine.memory.words[address >> 1];
  }

  private setWord(address: number, word: number) {
    this.machine.memory.writeByte(address, word);
    this.machine.memory.writeByte(address + 1, word >> 8);
  }

  private get fpu() {
    if (!this.hasFpu) return Array.from({ length: 27 }, (_, index) => this.word(FPU + 2 * index));
    const { accumulators, status, exceptionCode, exceptionAddress } = this.machine.cpu.fpu;
    const words = [...accumulators].flatMap((value) =>
      [48n, 32n, 16n, 0n].map((shift) => Number((value >> shift) & 0xffffn)),
    );
    return [...words, status, exceptionCode, exceptionAddress];
  }

  private set fpu(words: number[]) {
    words.forEach((word, index) => this.setWord(FPU + 2 * index, word));
    const { fpu } = this.machine.cpu;
    for (let index = 0; index < 6; index++) {
      fpu.accumulators[index] = words
        .slice(4 * index, 4 * index + 4)
        .reduce((value, word) => (value << 16n) | BigInt(word), 0n);
    }
    [fpu.status, fpu.exceptionCode, fpu.exceptionAddress] = words.slice(24);
  }

  /** Steps through the packages, spoiling the stack below sp as an interrupt would. */
  private finishEmulation() {
    const { cpu } = this.machine;
    const { registers } = cpu;
    const lowest = registers[6] + 4 - MOST_STACK_BYTES;
    let returns = 0;
    for (let steps = 0; registers[7] >= PACKAGES_START && returns < 2; steps++) {
      if (steps === MOST_STEPS) throw new Error('The package does not finish.');
      const leaving = this.word(registers[7]) === RTI || this.word(registers[7]) === RTS_PC;
      if (registers[6] < lowest && !leaving) throw new Error('The package takes too much stack.');
      // The first rti drops the priority, and the second returns to the program.
      if (this.word(registers[7]) === RTI) returns++;
      if (returns > 0) for (const below of [2, 4, 6]) this.setWord(registers[6] - below, 0o125252);
      cpu.step();
    }
  }

  /** What the program can see once the instruction, and any trap that it asks for, has happened. */
  run({ registers, ps, memory, fpu }: State) {
    const { cpu } = this.machine;
    cpu.start(CODE);
    for (const [address, word] of memory) this.setWord(address, word);
    this.fpu = fpu;
    cpu.status = ps;
    cpu.registers.set(registers);
    cpu.step();
    const trapped =
      cpu.registers[7] === addressOf('sps.eis') && cpu.registers[6] === registers[6] - 4;
    if (trapped && !this.hasFpu) this.finishEmulation();
    const stop = trapped && this.hasFpu ? 'sps.illegal' : STOPS.get(cpu.registers[7]);
    const sp = cpu.registers[6];
    const stack = stop ? sp + 4 : sp;
    return {
      stop,
      registers: [...cpu.registers.subarray(0, 6), stack, stop ? this.word(sp) : cpu.registers[7]],
      ps: stop ? this.word(sp + 2) : cpu.status,
      memory: [...memory.keys()]
        .filter((address) => address < DATA + DATA_SIZE || address >= stack)
        .map((address) => this.word(address)),
      fpu: this.fpu,
    };
  }
}
