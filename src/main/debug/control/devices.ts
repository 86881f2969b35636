/** A stopped program's view of the I/O page, through `helpers/device.s`. Nothing here is cached. */
import { UserError } from '../../../shared/errors';
import { ADDRESS_SPACE, wordBytes, wordsOf } from '../../pdp11/bytes';
import { PC } from '../../pdp11/registers';
import { ROM_BYTES } from '../../toolchain/rom';
import { octal, PS_ADDRESS } from '../machine';
import type { Helpers } from './helpers';
import type { TracedProgram } from './traced-program';

/** Each word costs a run of the helper, and cannot be interrupted. */
export const MOST_DEVICE_WORDS = 64;

/** `mov (r1),r0` and `mov r0,(r1)`; with `BYTE`, `movb`. */
const [READ, WRITE, BYTE] = [0o011100, 0o010011, 0o100000];
const MOV_NUMBER_TO_R0 = 0o012700;

/** Where the communication package's table has the address of the link's first register. */
const LINK_ENTRY = 0o12;
const LINK_BYTES = 0o10;
const DMA_LINK_BYTES = 0o22;

export class Devices {
  constructor(
    private readonly program: TracedProgram,
    private readonly helpers: Helpers,
  ) {}

  async read(address: number, count: number): Promise<Uint8Array> {
    const words: number[] = [];
    for (const at of await this.registersIn(address, count))
      words.push(await this.access(at, count === 1 ? READ | BYTE : READ));
    return wordBytes(words).subarray(0, count);
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    if (bytes.length > 1 && bytes.length % 2 === 1)
      throw new UserError('Device registers are written a byte or a word at a time.');
    const words = bytes.length === 1 ? [bytes[0]] : wordsOf(bytes);
    // The device may answer by changing memory.
    this.program.memory.forget();
    for (const [index, at] of (await this.registersIn(address, bytes.length)).entries())
      await this.access(at, bytes.length === 1 ? WRITE | BYTE : WRITE, words[index]);
  }

  /** All are checked before any is touched. */
  private async registersIn(address: number, count: number): Promise<number[]> {
    if (count > 1 && address % 2 === 1)
      throw new UserError(`${octal(address)} is odd, so only a byte of a register can be there.`);
    if (count > 2 * MOST_DEVICE_WORDS || address + count > ADDRESS_SPACE) {
      throw new UserError(
        `Device registers end at 0177777, and at most ${MOST_DEVICE_WORDS} are read at once.`,
      );
    }
    const addresses = Array.from({ length: Math.ceil(count / 2) }, (_, at) => address + 2 * at);
    for (const at of addresses) {
      if (at >= PS_ADDRESS)
        throw new UserError(`${octal(at)} is the PS, which is the debugger's for now. Use $ps.`);
      if (await this.isLinks(at)) {
        throw new UserError(
          `${octal(at)} is a register of the link, which the debugger itself depends on.`,
        );
      }
    }
    return addresses;
  }

  private async isLinks(address: number): Promise<boolean> {
    const { memory, tracee } = this.program;
    const rom = tracee.readable(0) - ROM_BYTES;
    const first = (await memory.word(rom + LINK_ENTRY))!;
    if (address < first || address >= first + DMA_LINK_BYTES) return false;
    if (address < first + LINK_BYTES) return true;
    // This may as well be the next serial line. Only the DMA link's package mentions the address.
    const code = wordsOf(await memory.read(rom, ROM_BYTES));
    return code.some(
      (word, at) => word === MOV_NUMBER_TO_R0 && code[at + 1] === first + LINK_BYTES,
    );
  }

  private async access(address: number, ACCESS: number, word = 0): Promise<number> {
    const { program, helpers } = this;
    await helpers.load('device.o', 'reach a device register', { ACCESS });
    const registers = await program.runHelper({ 0: word, 1: address, [PC]: helpers.room! });
    if (program.owesSignal) await program.returnToStop();
    const [read, , hasAnswered] = registers.general;
    if (!hasAnswered) throw new UserError(`No device answers at ${octal(address)}.`);
    return read;
  }
}
