/** The code that the debugger loads into the trap handler's spare room: `helpers/` in the firmware. */
import { UserError } from '../../../shared/errors';
import { wordBytes, wordsOf } from '../../pdp11/bytes';
import type { FloatWords } from '../../pdp11/float';
import { OPCODES } from '../../pdp11/instructions';
import { ACCUMULATORS, PC, SP } from '../../pdp11/registers';
import { placeFirmware } from '../../toolchain/firmware';
import type { TracedProgram } from './traced-program';

const TRACE_VECTOR = 0o14;
/** What fits in the spare room after the code. */
export const MOST_WATCHED_WORDS = 9;

export class Helpers {
  /** A V6 program has no trap handler, and a stripped one does not say where the room is. */
  readonly room: number | undefined;
  private loaded = Buffer.alloc(0);
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly program: TracedProgram) {
    this.room = program.symbols.executable.addressOf('sps.spare');
  }

  get hasFloats(): boolean {
    const { tracee, symbols } = this.program;
    const { instructionSets, packages } = symbols.executable;
    const hasUnit = tracee.processor.hasFloatingPoint || packages.includes('floatingPoint');
    return hasUnit && instructionSets.includes('fp11');
  }

  /** Resolves once no helper is at work, and so the program may run. */
  get idle(): Promise<unknown> {
    return this.queue;
  }

  /** There is room for one helper at a time. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  /** Gives the helper's labels. `purpose` is for the message if it cannot be loaded. */
  async load(
    name: string,
    purpose: string,
    symbols: Record<string, number> = {},
  ): Promise<Map<string, number>> {
    if (this.room === undefined) {
      throw new UserError(
        `The debugger cannot ${purpose} in a V6 program, or in one that has lost its symbols.`,
      );
    }
    const placed = placeFirmware(name, this.room, symbols);
    await this.write(Buffer.from(placed.bytes));
    return placed.symbols;
  }

  /** Gives the patch that starts the watch. With no helper, every instruction traps to the CP. */
  async watch(addresses: readonly number[]): Promise<[address: number, word: number][]> {
    const { room, program } = this;
    const { symbols, tracee, memory } = program;
    const trace = symbols.executable.addressOf('sps.trace');
    if (room === undefined || trace === undefined) return [];
    const RETURN = tracee.processor.model === '11/20' ? OPCODES.rti : OPCODES.rtt;
    const table: number[] = [];
    for (const address of addresses) table.push(address, (await memory.word(address))!);
    const { bytes } = placeFirmware('watch.o', room, { trace, RETURN });
    await this.write(Buffer.concat([bytes, wordBytes([...table, 0])]));
    return [[TRACE_VECTOR, room]];
  }

  async accumulators(): Promise<FloatWords[] | undefined> {
    const { room, program } = this;
    if (room === undefined || !this.hasFloats) return undefined;
    const words = await this.inTurn(async () => {
      await this.load('floats.o', 'read the floating point registers');
      const registers = await program.runHelper({ [PC]: room });
      const pushed = await program.tracee.read(registers.general[SP], 8 * ACCUMULATORS);
      if (program.owesSignal) await program.returnToStop();
      return wordsOf(pushed);
    });
    return Array.from({ length: ACCUMULATORS }, (_, index) =>
      words.slice(4 * index, 4 * index + 4),
    ).reverse();
  }

  private async write(bytes: Buffer<ArrayBuffer>): Promise<void> {
    const from = bytes.findIndex((byte, index) => byte !== this.loaded[index]);
    this.loaded = bytes;
    if (from >= 0) await this.program.tracee.write(this.room! + from, bytes.subarray(from));
  }
}
