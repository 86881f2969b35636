/** One build of a program, run an instruction at a time on a bare processor. */
import { Symbols, type CFunction } from '../../../../src/main/debug/program/symbols';
import { decode } from '../../../../src/main/pdp11/instructions';
import { Machine } from '../../../../src/main/sim/machine';
import { assemble } from '../../../../src/main/toolchain/as/assemble';
import type { CompileOptions } from '../../../../src/main/toolchain/cc/compile';
import { encodeDebugFile } from '../../../../src/main/toolchain/ld/debug-file';
import { parseExecutable } from '../../../../src/main/toolchain/ld/executable';
import { encodeProgram } from '../../../../src/main/toolchain/ld/program';
import { compileToAssembly } from '../../../support/bare-machine';
import { linkFor } from '../run-alone';

/** One call of a C function. */
export interface Call {
  cFunction: CFunction;
  /** Where its return address is. */
  base: number;
  caller?: Call;
  /** The lines that it ran and the calls that it made, in order. */
  events: Event[];
  line?: Event;
  endTime: number;
}

/** Times count instructions. A line's event lasts until another line of the same call runs. */
export interface Event {
  /** The line's number, or the callee's name. */
  token: number | string;
  pc: number;
  time: number;
  endTime: number;
  callee?: Call;
  /** When the line of a `for` came to the loop's test, after its first clause or its last. */
  testTime?: number;
}

const [SP, PC] = [6, 7];
const STACK_TOP = 0o160000;

export class Build {
  readonly symbols: Symbols;
  machine!: Machine;
  private readonly places: ({ cFunction: CFunction; line: number } | undefined)[] = [];
  private readonly tests = new Set<number>();

  constructor(
    source: string,
    entry: string,
    private readonly options: CompileOptions,
  ) {
    // Strings and function statics get names that the linker keeps, for translating pointers.
    const text = compileToAssembly(source, { ...options, debug: true }).replace(
      /\bL([ST]\d+)\b/g,
      'data.$1',
    );
    const start = assemble(`.globl start; start: jsr pc,_${entry}; halt`);
    const objects = [start, assemble(text, { lineRecords: false })];
    const program = linkFor(
      objects.map((object, index) => ({ name: `${index}.o`, object })),
      options,
    );
    const executable = parseExecutable(encodeProgram(program), encodeDebugFile(program, '.'));
    this.symbols = new Symbols(executable, 'a.out');
    if (this.symbols.warnings.length > 0) throw new Error(this.symbols.warnings[0]);
    for (const cFunction of this.symbols.functions.filter(({ scope }) => scope)) {
      for (let pc = cFunction.start; pc < cFunction.end; pc += 2)
        this.places[pc / 2] = { cFunction, line: this.symbols.lineAt(pc)!.line };
    }
  }

  /** Yields before each instruction; `isOwn` unless it is in a library routine. Returns the outermost call. */
  *run(): Generator<{ call: Call; time: number; isOwn: boolean }, Call> {
    const { executable } = this.symbols;
    const model = this.options.eis === false ? '11/20' : '11/45';
    const machine = (this.machine = new Machine({ model, clock: false }));
    const { registers } = machine.cpu;
    machine.memory.load(0, executable.image);
    machine.start(executable.addressOf('start')!);
    registers[SP] = STACK_TOP;
    machine.step();
    let call: Call | undefined;
    let previous = 0;
    for (let time = 0, wasCall = true; ; time++) {
      const pc = registers[PC];
      if (pc < executable.handlerEnd) throw new Error('the program trapped');
      const place = this.places[pc / 2];
      if (call && registers[SP] > call.base) {
        call.endTime = call.line!.endTime = time;
        if (!call.caller) return call;
        call = call.caller;
      } else if (wasCall && place) {
        const { cFunction } = place;
        const callee = { cFunction, base: registers[SP], caller: call, events: [], endTime: 0 };
        call?.events.push({ token: cFunction.name, pc, time, endTime: time, callee });
        call = callee;
      }
      if (place && place.line !== call!.line?.token) {
        if (call!.line) call!.line.endTime = time;
        call!.events.push((call!.line = { token: place.line, pc, time, endTime: time }));
      }
      if (place && this.isJumpToTest(previous, pc)) this.tests.add(pc);
      if (this.tests.has(pc)) call!.line!.testTime ??= time;
      previous = pc;
      yield { call: call!, time, isOwn: place !== undefined };
      wasCall = decode(machine.memory.words[pc / 2])?.mnemonic === 'jsr';
      machine.step();
    }
  }

  /** The test of a `for` lies after the body, and is first reached by a jump from the same line. */
  private isJumpToTest(from: number, to: number): boolean {
    const [source, target] = [this.places[from / 2], this.places[to / 2]!];
    if (source?.line !== target.line || to <= from) return false;
    for (let pc = from; pc < to; pc += 2)
      if (this.places[pc / 2]?.line !== target.line) return true;
    return false;
  }

  /** Runs it to the end, calling `watch` before each instruction. */
  trace(watch?: (call: Call, time: number) => void): Call {
    const steps = this.run();
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      watch?.(step.value.call, step.value.time);
    }
  }
}
