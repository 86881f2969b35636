/** Runs a C program on a simulated processor with no link: quick, and bounded in its own time. */
import { Machine } from '../../../src/main/sim/machine';
import { assemble } from '../../../src/main/toolchain/as/assemble';
import { compile, type CompileOptions } from '../../../src/main/toolchain/cc/compile';
import type { LinkInput } from '../../../src/main/toolchain/ld/inputs';
import { linkProgram, type LinkedProgram } from '../../../src/main/toolchain/ld/program';
import { BuildError } from '../../../src/shared/diagnostic';

export interface Outcome {
  /** `exit 0`, `abort`, `bus error` and so on. */
  ending: string;
  output: string;
}

const MEMORY_TOP = 0o160000;
const [SP, PC] = [6, 7];
const HALT = 0;
const RTI = 2;
const CARRY = 1;
const SYSTEM_CALL_VECTOR = 0o34;
const FAULTS = new Map([
  [0o4, 'bus error'],
  [0o10, 'illegal instruction'],
  [0o14, 'breakpoint'],
  [0o20, 'abort'],
  [0o30, 'emt'],
  [0o244, 'floating point exception'],
]);
/** Each vector leads to a `halt` and an `rti` of its own, this far above it. */
const STUBS = 0o400;
const CALLS = { exit: 1, write: 4, break: 17 };

export function compileObject(file: string, options: CompileOptions = {}): LinkInput {
  const { output, diagnostics } = compile(file, options);
  if (output === undefined) throw new BuildError(diagnostics.filter((d) => d.severity === 'error'));
  return { name: file, object: assemble(output, { file: `${file}.s`, lineRecords: false }) };
}

export function linkFor(inputs: LinkInput[], { eis = true, fpp = true }: CompileOptions = {}) {
  return linkProgram(inputs, { processor: { hasEis: eis, hasFloatingPoint: fpp } });
}

/** The trap handler is linked in but never started; `exit`, `write` and `break` are served here. */
export function runAlone(program: LinkedProgram, { eis = true } = {}, seconds = 30): Outcome {
  const machine = new Machine({ model: eis ? '11/45' : '11/20', clock: false });
  const { registers } = machine.cpu;
  const { words, bytes } = machine.memory;
  const word = (address: number) => words[(address & 0o177777) >> 1];
  const put = (address: number, ...values: number[]) => words.set(values, address >> 1);
  machine.memory.load(0, program.image);
  for (const vector of [...FAULTS.keys(), SYSTEM_CALL_VECTOR]) {
    put(vector, STUBS + vector, 0);
    put(STUBS + vector, HALT, RTI);
  }
  // One argument, the empty string that follows it.
  put((registers[SP] = MEMORY_TOP - 8), 1, MEMORY_TOP - 2, 0o177777, 0);
  machine.start(program.symbols.find(({ name }) => name === 'start')!.value);

  let output = '';
  while (machine.runToHalt(seconds - machine.seconds)) {
    const vector = registers[PC] - 2 - STUBS;
    if (vector !== SYSTEM_CALL_VECTOR) return { ending: FAULTS.get(vector) ?? 'halt', output };
    const after = word(registers[SP]);
    const call = word(after - 2) & 0o377;
    if (call === CALLS.exit) return { ending: `exit ${registers[0]}`, output };
    const [first, second] = [word(after), word(after + 2)];
    if (call === CALLS.write) {
      output += Buffer.from(bytes.subarray(first, first + second)).toString('latin1');
      registers[0] = second;
    }
    const succeeds =
      call === CALLS.write || (call === CALLS.break && first < registers[SP] - 0o1000);
    // libc ends the arguments of each call with `rts pc`.
    let next = after + (call === CALLS.write ? 4 : call === CALLS.break ? 2 : 0);
    while (word(next) !== 0o207 && next < after + 10) next += 2;
    put(registers[SP], next, succeeds ? 0 : CARRY);
    machine.cpu.state = 'running';
  }
  return { ending: 'no end', output };
}
