/**
 * Says what a program has done wrong, and where, from its registers and memory alone: so it is the
 * same for a core file and a stopped program, and on any satellite. What a simulator's guard or a
 * compiled check has found comes first. Then come the causes whose fault strikes far from them: an
 * overflowed stack, a jump out of the code, and code that has been overwritten. Last, the
 * instruction that trapped is taken at its word.
 */
import { printable } from '../../../shared/printable';
import { VIOLATIONS } from '../../../shared/guard';
import type { FaultDetail, Registers } from '../../cp/target';
import { SIGNAL, SIGNAL_OF_FAULT, signalName } from '../../cp/v6/signals';
import { octalWord, wordAt } from '../../pdp11/bytes';
import { decode, IMMEDIATE } from '../../pdp11/instructions';
import { PC, SP } from '../../pdp11/registers';
import { CHECK_ROUTINES } from '../../toolchain/checks';
import { OWN_STACKS_SYMBOL } from '../../toolchain/ld/marks';
import type { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { callBefore } from '../stack/epilogue';
import { Stack, type Frame } from '../stack/stack';
import { readTasks } from '../tasks/tasks';
import { accessesOf, instructionAround, IO_PAGE, type Access } from './operands';
import { blameOverflow } from './overflow';
import { ownPlaceOf, placeOf, quoted } from './place';

const VECTORS_END = 0o400;
/** A call through a null pointer traps at the `iot` in word 2. */
const AFTER_NULL_CALL = 4;
/** A processor that cannot push a trap sets sp to this, and tries again. */
const EMERGENCY_STACK = 4;

export interface Crash {
  signal: number;
  registers: Registers;
  detail?: FaultDetail;
  /** The end of the data and the heap. */
  heapEnd: number;
}

interface Finding {
  /** In place of the signal's name. */
  title?: string;
  /** By default, the innermost line of the user's own. */
  place?: string;
  what?: string;
}

/** Whether the pc is past the instruction at fault, as after a trap. The guard leaves it before. */
export function isAfterFault({ signal, detail }: Pick<Crash, 'signal' | 'detail'>): boolean {
  if (detail?.kind === 'wreck' || VIOLATIONS.some((kind) => kind === detail?.kind)) return false;
  return signal === SIGNAL.badCall || Object.values(SIGNAL_OF_FAULT).includes(signal);
}

const nullStore = (address: number): string =>
  `store through a null pointer, at address ${octalWord(address)}`;

class Inquest {
  private readonly stack: Stack;
  private readonly general: number[];

  constructor(
    private readonly symbols: Symbols,
    private readonly memory: Memory,
    private readonly crash: Crash,
  ) {
    this.stack = new Stack(symbols, memory, crash.registers, isAfterFault(crash));
    this.general = crash.registers.general;
  }

  async verdict(): Promise<string> {
    const { signal, detail } = this.crash;
    const { title, place, what } =
      (await this.byDetail()) ??
      (await this.byCheck()) ??
      (await this.byStackPointer()) ??
      (isAfterFault(this.crash) && signal !== SIGNAL.badCall
        ? ((await this.byWildPc()) ?? (await this.byChangedCode()) ?? (await this.byInstruction()))
        : {});
    const name = title ?? (detail?.kind === 'halt' ? detail.kind : signalName(signal));
    return `${name} ${place ?? (await ownPlaceOf(this.symbols, this.stack))}${what ? `: ${what}` : ''}`;
  }

  private async byDetail(): Promise<Finding | undefined> {
    const { kind, address = 0 } = this.crash.detail ?? {};
    const at = octalWord(address);
    switch (kind) {
      case 'null store':
        return { what: nullStore(address) };
      case 'vector store':
        return { what: `${nullStore(address)}; if that vector is meant, turn the guard off` };
      case 'handler store':
        return { what: `store over the trap handler, at address ${at}` };
      case 'package store':
        return { what: `store over the communication package, at address ${at}` };
      case 'stack overflow':
        return this.overflow(address);
      case 'wild return':
        return this.overwrittenReturn(this.stack.top, address);
      case 'wild jump':
        return {
          what: `jumped to ${at}, which is in the ${address < this.crash.heapEnd ? 'trap handler' : 'communication package'}`,
        };
      case 'stray interrupt':
        return { title: kind, what: 'a device interrupted through a vector that has not been set' };
      case 'bad address':
        return {
          what: address
            ? `the call cannot use the address ${at}`
            : 'the call was given a null pointer',
        };
      case 'wreck':
        return {
          title: 'wreck',
          what: 'the trap handler no longer works; a wild store or jump has ruined it',
        };
      default:
        return undefined;
    }
  }

  /** A failed check has called a routine that traps. */
  private async byCheck(): Promise<Finding | undefined> {
    const { signal } = this.crash;
    const routine = signal === SIGNAL.iot && this.stack.top.name;
    const isCheck = Object.values(CHECK_ROUTINES).some((name) => name === routine);
    const caller = isCheck ? await this.stack.at(1) : undefined;
    return caller && { title: 'failed check', ...(await this.failedCheck(caller)) };
  }

  private async failedCheck(caller: Frame): Promise<Finding> {
    const { memory, general } = this;
    switch (this.stack.top.name) {
      case CHECK_ROUTINES.stack:
        return this.overflow(Math.max(0, caller.sp - general[0]), caller.sp);
      case CHECK_ROUTINES.zeroDivisor:
        return { what: 'division by zero' };
      case CHECK_ROUTINES.overwrittenReturn:
        return this.overwrittenReturn(caller, (await memory.word(caller.base ?? 1)) ?? 0);
      default: {
        // The call is followed by a `tst` of the address that was to be stored in.
        const [word, number] = (await memory.instruction(caller.pc))!.words;
        return { what: nullStore((word & 0o77) === IMMEDIATE ? number : general[word & 7]) };
      }
    }
  }

  private async byStackPointer(): Promise<Finding | undefined> {
    const { heapEnd, detail } = this.crash;
    const sp = this.general[SP];
    const isLost = sp % 2 === 1 || sp <= EMERGENCY_STACK;
    if (!isLost && sp < heapEnd && !this.hasOwnStacks) return this.overflow(sp);
    if (detail?.kind !== 'wild stack' && !(detail?.kind === 'halt' && isLost)) return undefined;
    return { what: 'the stack pointer is wild' };
  }

  private get hasOwnStacks(): boolean {
    return this.symbols.executable.addressOf(OWN_STACKS_SYMBOL) !== undefined;
  }

  private async overflow(address: number, sp = this.general[SP]): Promise<Finding> {
    const { symbols, memory, stack } = this;
    const { header, dataAddress } = symbols.executable;
    const { heapEnd } = this.crash;
    const { place, deed } = await blameOverflow(symbols, stack, Math.max(0, sp - address));
    const table =
      sp < heapEnd &&
      (await readTasks(memory.read.bind(memory), symbols.executable).catch(() => undefined));
    const task = table ? table.tasks.find(({ isCurrent }) => isCurrent) : undefined;
    const hasHeap = heapEnd > dataAddress + header.dataSize + header.bssSize + 1;
    const event = task
      ? `task ${printable(task.name)} overflowed its stack`
      : `the stack has grown into the ${hasHeap ? 'heap' : 'data'}`;
    return { place, what: `${event}, at address ${octalWord(address)}${deed ? `: ${deed}` : ''}` };
  }

  private overwrittenReturn(frame: Frame, address: number): Finding {
    const isCode =
      address % 2 === 0 &&
      address >= this.symbols.executable.handlerEnd &&
      this.symbols.isText(address);
    const where = `${octalWord(address)}, ${isCode ? 'where no call is' : 'which is no code'}`;
    return {
      place: placeOf(this.symbols, frame),
      what: `returned to ${where}: ${quoted(frame.name)} overwrote its return address`,
    };
  }

  /** Code may be in the data or on the stack, so only a fault in fetching it shows the pc to be wild. */
  private async byWildPc(): Promise<Finding | undefined> {
    const { symbols, memory, stack } = this;
    const { signal, detail } = this.crash;
    const pc = this.general[PC];
    const isNull = symbols.executable.hasTrapHandler && pc === AFTER_NULL_CALL;
    const isUnfetched = pc % 2 === 1 || !memory.has(pc, 2);
    const isJunk = detail?.kind === 'halt' || signal === SIGNAL.illegalInstruction;
    const isOutside =
      !symbols.isText(pc - 2) || (symbols.executable.hasTrapHandler && pc <= VECTORS_END);
    if (!isNull && !isUnfetched && !(isJunk && isOutside)) return undefined;

    const target = octalWord(isUnfetched ? pc : pc - 2);
    const returnAddress = await memory.word(this.general[SP]);
    const caller = await callerAt(symbols, memory, this.crash.registers, returnAddress);
    if (caller) {
      const what = isNull ? 'call through a null pointer' : `called ${target}, which is no code`;
      return { place: await ownPlaceOf(symbols, caller), what };
    }
    // The operator's way to a core file comes by the same word.
    if (isNull)
      return { place: placeOf(symbols, stack.top), what: 'restarted at 2, or jumped to 0' };
    const advice =
      'a return address may have been overwritten, which a build with checks would find';
    return { place: `at ${target}`, what: `that is no code; ${advice}` };
  }

  private async byChangedCode(): Promise<Finding | undefined> {
    const { symbols, memory } = this;
    const { image, header, dataAddress } = symbols.executable;
    const { start = 0, end = 0 } =
      dataAddress === header.textSize ? (this.stack.top.cFunction ?? {}) : {};
    for (let address = start; address < Math.min(end, this.general[PC]); address += 2) {
      if ((await memory.word(address)) !== wordAt(image, address))
        return {
          what: `the code at ${octalWord(address)} has been overwritten, by a store from elsewhere`,
        };
    }
    return undefined;
  }

  private async byInstruction(): Promise<Finding> {
    const { symbols, memory, stack } = this;
    const { signal } = this.crash;
    if (signal === SIGNAL.illegalInstruction) {
      const word = (await memory.word(this.general[PC] - 2)) ?? 0;
      const mnemonic = decode(word)?.mnemonic;
      return {
        what: mnemonic
          ? `this processor cannot execute ${octalWord(word)}, a ${mnemonic}`
          : `${octalWord(word)} is no instruction`,
      };
    }
    const instruction = await instructionAround(symbols, memory, stack.top.site);
    if (!instruction) return {};
    if (signal === SIGNAL.floatingPoint) {
      const divides =
        decode(instruction.words[0])?.mnemonic === 'divf' || stack.top.name === 'rt.ddiv';
      return divides ? { what: 'floating division by zero' } : {};
    }
    if (signal !== SIGNAL.busError && signal !== SIGNAL.memoryFault) return {};
    return { what: this.wrongAddress(await accessesOf(instruction, this.general, memory)) };
  }

  /** A device's register is out of the debugger's sight too, so it is the last suspect. */
  private wrongAddress(accesses: Access[]): string | undefined {
    const isMapped = this.crash.signal === SIGNAL.memoryFault;
    const unseen = accesses.filter(({ address }) => !this.memory.has(address, 1));
    const odd = accesses.find(({ address, isWord }) => isWord && address % 2 === 1);
    const absent = unseen.find(({ address }) => isMapped || address < IO_PAGE);
    if (odd && !isMapped) return `odd address ${octalWord(odd.address)}`;
    if (absent) return `no memory at address ${octalWord(absent.address)}`;
    const devices = unseen.map(({ address }) => octalWord(address));
    return devices.length > 0 ? `no device at address ${devices.join(' or ')}` : undefined;
  }
}

/** The stack as it was at a call through a pointer, if that is what `returnAddress` comes from. */
async function callerAt(
  symbols: Symbols,
  memory: Memory,
  { general, ps }: Registers,
  returnAddress: number | undefined,
): Promise<Stack | undefined> {
  const call = returnAddress === undefined ? undefined : await callBefore(memory, returnAddress);
  if (!call) return undefined;
  const atCall = general.with(SP, general[SP] + 2).with(PC, call.address);
  return new Stack(symbols, memory, { general: atCall, ps });
}

/** Such as `bus error in total at list.c:16: odd address 000005`. */
export function explainCrash(symbols: Symbols, memory: Memory, crash: Crash): Promise<string> {
  // The program's memory may be in any state, and the signal's name is always true.
  return new Inquest(symbols, memory, crash).verdict().catch(() => signalName(crash.signal));
}
