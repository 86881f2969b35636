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
import { octalWord, WORD_MASK, wordAt } from '../../pdp11/bytes';
import { decode, IMMEDIATE } from '../../pdp11/instructions';
import { PC, SP } from '../../pdp11/registers';
import { FIRST_VECTOR, VECTORS_END } from '../../pdp11/vectors';
import { OWN_STACKS_SYMBOL } from '../../toolchain/ld/marks';
import { IO_PAGE } from '../machine';
import type { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { callBefore } from '../stack/epilogue';
import { Stack } from '../stack/stack';
import { readTasks, type Task } from '../tasks/tasks';
import { checkBefore, outsideCheck, type Check } from './checks';
import { accessesOf, instructionAround, type Access } from './operands';
import { blameOverflow } from './overflow';
import { ownPlaceOf, placeOf, quoted } from './place';

/** A call through a null pointer traps at the `iot` in word 2. */
const AFTER_NULL_CALL = 4;
/** A processor that cannot push a trap sets sp to this, and tries again. */
const EMERGENCY_STACK = 4;
const TRAP_VECTORS_END = 0o40;
const BY_CHECKS = 'which a build with checks would find';
const LONGEST_PUSH = 8;
/** Bytes before the pc. A stopped program's memory comes over the link. */
const CODE_COMPARED = 256;
const WILD_STACK = 'the stack pointer is wild';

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

const isRefusal = (detail?: FaultDetail): boolean =>
  VIOLATIONS.some((kind) => kind === detail?.kind);

/** Whether the pc is past the instruction at fault, as after a trap. The guard leaves it before. */
export function isAfterFault({ signal, detail }: Pick<Crash, 'signal' | 'detail'>): boolean {
  if (detail?.kind === 'wreck' || isRefusal(detail)) return false;
  return signal === SIGNAL.badCall || Object.values(SIGNAL_OF_FAULT).includes(signal);
}

const nullStore = (address: number): string =>
  `store through a null pointer, at address ${octalWord(address)}`;

const overflowOf = ({ name }: Task): string => `task ${printable(name)} overflowed its stack`;

const withDeed = (event: string, deed?: string): string => (deed ? `${event}: ${deed}` : event);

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
      (await this.byRuinedVectors()) ??
      (isRefusal(detail) ? await this.byChangedCode(2) : undefined) ??
      (await this.byDetail()) ??
      (await this.byCheck()) ??
      (await this.byTaskTable()) ??
      (await this.byStackPointer()) ??
      (isAfterFault(this.crash) && signal !== SIGNAL.badCall
        ? ((await this.byWildPc()) ?? (await this.byChangedCode()) ?? (await this.byInstruction()))
        : {});
    const name = title ?? (detail?.kind === 'halt' ? detail.kind : signalName(signal));
    return `${name} ${place ?? (await ownPlaceOf(this.symbols, this.stack))}${what ? `: ${what}` : ''}`;
  }

  /** Where nothing stops a null store, whoever traps next is a bystander. */
  private async byRuinedVectors(): Promise<Finding | undefined> {
    const { symbols, memory } = this;
    const { image, hasTrapHandler } = symbols.executable;
    const { detail } = this.crash;
    const isLost =
      detail?.kind === 'wreck' ||
      !symbols.isText(this.general[PC] - 1) ||
      this.general[PC] < VECTORS_END;
    if (!hasTrapHandler || !isLost || isRefusal(detail)) return undefined;
    for (let vector = FIRST_VECTOR; vector < TRAP_VECTORS_END; vector += 4) {
      const routine = (await memory.word(vector)) ?? wordAt(image, vector);
      if (routine % 2 === 0 && routine >= VECTORS_END && symbols.isText(routine)) continue;
      const what = `vector ${vector.toString(8)} has been overwritten, as by a store through a null pointer, ${BY_CHECKS}`;
      return { place: `at ${octalWord(this.general[PC])}`, what };
    }
    return undefined;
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
        if (this.general[SP] >= address)
          return { what: `${WILD_STACK}, at ${octalWord(this.general[SP])}` };
        return { what: `store over the communication package, at address ${at}` };
      case 'stack overflow':
        return this.overflow(address);
      case 'wild return':
        return this.overwrittenReturn(address);
      case 'library store':
        return { what: `store over the C library's code, at address ${at}` };
      case 'wild jump':
        return { what: `jumped to ${at}, which is in ${this.ownerOf(address)}` };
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

  private ownerOf(address: number): string {
    const name = this.symbols.functionAt(address)?.name;
    if (name) return `the middle of ${quoted(name)}`;
    return address < this.crash.heapEnd ? 'the trap handler' : 'the communication package';
  }

  private async byCheck(): Promise<Finding | undefined> {
    const { symbols, memory, general, crash } = this;
    const isTrap = crash.signal === SIGNAL.iot && !crash.detail;
    const check = isTrap ? await checkBefore(symbols, memory, general[PC]) : undefined;
    return check && { title: 'failed check', ...(await this.failedCheck(check)) };
  }

  private async failedCheck(check: Check): Promise<Finding> {
    const { memory, general } = this;
    const { top } = this.stack;
    switch (check) {
      case 'stack':
        return this.overflow((general[SP] - general[0]) & WORD_MASK);
      case 'zeroDivisor':
        return { what: 'division by zero' };
      case 'overwrittenReturn':
        return this.overwrittenReturn((await memory.word(top.base ?? 1)) ?? 0);
      case 'nullPointer': {
        // The call is followed by a `tst` of the address that was to be stored in.
        const [word, number] = (await memory.instruction(top.pc))!.words;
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
    return { what: WILD_STACK };
  }

  private get hasOwnStacks(): boolean {
    return this.symbols.executable.addressOf(OWN_STACKS_SYMBOL) !== undefined;
  }

  private async overflow(address: number): Promise<Finding> {
    const sp = this.general[SP];
    const { symbols, stack } = this;
    const { header, dataAddress, handlerEnd } = symbols.executable;
    const { heapEnd } = this.crash;
    // A push of several words lies just above sp. A frame that is larger than memory wraps around.
    const wanted = address > sp && address <= sp + LONGEST_PUSH ? 0 : (sp - address) & WORD_MASK;
    const { place, deed } = await blameOverflow(symbols, stack, wanted);
    if (sp < handlerEnd && !deed) return { place, what: WILD_STACK };
    const task = sp < heapEnd && (await this.tasks()).find(({ isCurrent }) => isCurrent);
    const hasHeap = heapEnd > dataAddress + header.dataSize + header.bssSize + 1;
    const event = task
      ? overflowOf(task)
      : `the stack has grown into the ${hasHeap ? 'heap' : 'data'}`;
    return {
      place,
      what: withDeed(`${event}, at address ${octalWord(wanted > sp ? heapEnd : address)}`, deed),
    };
  }

  /** The kernel finds an overflow after the fact, and dumps core from a stack of its own. */
  private async byTaskTable(): Promise<Finding | undefined> {
    const { symbols, memory } = this;
    const task = (await this.tasks()).find(({ state }) => state === 'overflowed');
    const registers = await task?.savedRegisters();
    if (!task || !registers) return undefined;
    const { place, deed } = await blameOverflow(symbols, new Stack(symbols, memory, registers), 0);
    return { place, what: withDeed(overflowOf(task), deed) };
  }

  private async tasks(): Promise<Task[]> {
    const { memory, symbols } = this;
    const read = (address: number, count: number): Promise<Uint8Array> =>
      memory.read(address, count);
    return (await readTasks(read, symbols.executable).catch(() => undefined))?.tasks ?? [];
  }

  private overwrittenReturn(address: number): Finding {
    const frame = this.stack.top;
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
    return {
      place: `at ${target}`,
      what: `that is no code; a return address may have been overwritten, ${BY_CHECKS}`,
    };
  }

  /** `ahead` is how many bytes from the pc on belong to the instruction at fault. */
  private async byChangedCode(ahead = 0): Promise<Finding | undefined> {
    const { symbols, memory } = this;
    const { image, header, dataAddress } = symbols.executable;
    const { start = 0, end = 0 } =
      dataAddress === header.textSize ? (this.stack.top.cFunction ?? {}) : {};
    const pc = this.general[PC];
    const last = Math.min(end, pc + ahead);
    for (let address = Math.max(start, pc - CODE_COMPARED); address < last; address += 2) {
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
export async function explainCrash(
  symbols: Symbols,
  memory: Memory,
  crash: Crash,
): Promise<string> {
  try {
    const registers = await shownRegisters(symbols, memory, crash);
    return await new Inquest(symbols, memory, { ...crash, registers }).verdict();
  } catch {
    // The program's memory may be in any state, and the signal's name is always true.
    return signalName(crash.signal);
  }
}

export async function shownRegisters(
  symbols: Symbols,
  memory: Memory,
  { signal, registers }: Crash,
): Promise<Registers> {
  return signal === SIGNAL.iot ? outsideCheck(symbols, memory, registers) : registers;
}
