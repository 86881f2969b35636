import { merge } from '../bus';
import {
  BYTE,
  C,
  CURRENT_MODE,
  FLAGS,
  KERNEL,
  N,
  PC,
  PREVIOUS_MODE,
  PRIORITY,
  REGISTER_SET,
  signedByte,
  SP,
  TRACE,
  TRAP,
  USER,
  V,
  WORD,
  Z,
} from './architecture';
import type { Handler, Handlers } from './dispatch';
import { logical, moveTo } from './integer';
import type { Location, Processor } from './processor';

const R5 = 5;

const isLess = (flags: number): boolean => !(flags & N) !== !(flags & V);

function branchIf(condition: (flags: number) => boolean): Handler {
  let takenWith = 0;
  for (let flags = 0; flags <= FLAGS; flags++) if (condition(flags)) takenWith |= 1 << flags;
  return (cpu, word) => {
    if (!((takenWith >> cpu.flags) & 1)) return;
    cpu.registers[PC] = (cpu.registers[PC] + 2 * signedByte(word)) & 0o177777;
    cpu.charge('branchTaken');
  };
}

function trapWith(trap: number): Handler {
  return (cpu) => cpu.request(trap);
}

function jumpWith(arrive: (cpu: Processor, word: number) => void): Handler {
  return (cpu, word) => {
    const { traits, registers } = cpu;
    if ((word & 0o70) === 0) {
      return cpu.request(traits.jumpToRegisterIsReserved ? TRAP.reserved : TRAP.illegal);
    }
    let target = cpu.locate(word & 0o77, WORD) & 0o177777;
    if (traits.jumpsAfterIncrement && (word & 0o70) === 0o20) target = registers[word & 7];
    arrive(cpu, word);
    registers[PC] = target;
    cpu.guard?.checkJump(word);
  };
}

/** Outside kernel mode, a program can neither change its priority nor gain privilege. */
function returnFromInterrupt(cpu: Processor): void {
  const { registers, dataSpace } = cpu;
  const pc = cpu.readWord(registers[SP] | dataSpace);
  const status = cpu.readWord(((registers[SP] + 2) & 0o177777) | dataSpace);
  registers[SP] = (registers[SP] + 4) & 0o177777;
  registers[PC] = pc;
  const kept = cpu.status & (CURRENT_MODE | PREVIOUS_MODE | REGISTER_SET | PRIORITY);
  cpu.status = cpu.mode === KERNEL ? status : (status & ~PRIORITY) | kept;
}

function inPreviousSpace(cpu: Processor, location: Location, data: boolean): Location {
  return (location & 0o177777) | cpu.mmu.spaceOf(cpu.previousMode, data);
}

function moveFromPrevious(data: boolean): Handler {
  return (cpu, word) => {
    const location = cpu.locate(word & 0o77, WORD);
    // A user cannot read an execute-only program with mfpi.
    const fromData = data || (cpu.mode === USER && cpu.previousMode === USER);
    const value =
      location === ~SP
        ? cpu.stackPointerOf(cpu.previousMode)
        : cpu.load(location < 0 ? location : inPreviousSpace(cpu, location, fromData), WORD);
    cpu.push(logical(cpu, WORD, value));
  };
}

function moveToPrevious(data: boolean): Handler {
  return (cpu, word) => {
    const value = logical(cpu, WORD, cpu.pop());
    const location = cpu.locate(word & 0o77, WORD);
    if (location === ~SP) cpu.setStackPointerOf(cpu.previousMode, value);
    else cpu.store(location < 0 ? location : inPreviousSpace(cpu, location, data), WORD, value);
  };
}

/** Branches, calls, traps, and the instructions that work on the processor's own state. */
export const CONTROL_HANDLERS = {
  br: branchIf(() => true),
  bne: branchIf((flags) => !(flags & Z)),
  beq: branchIf((flags) => !!(flags & Z)),
  bpl: branchIf((flags) => !(flags & N)),
  bmi: branchIf((flags) => !!(flags & N)),
  bvc: branchIf((flags) => !(flags & V)),
  bvs: branchIf((flags) => !!(flags & V)),
  bcc: branchIf((flags) => !(flags & C)),
  bcs: branchIf((flags) => !!(flags & C)),
  bge: branchIf((flags) => !isLess(flags)),
  blt: branchIf(isLess),
  bgt: branchIf((flags) => !isLess(flags) && !(flags & Z)),
  ble: branchIf((flags) => isLess(flags) || !!(flags & Z)),
  bhi: branchIf((flags) => !(flags & (C | Z))),
  blos: branchIf((flags) => !!(flags & (C | Z))),
  sob({ registers }, word) {
    const register = (word >> 6) & 7;
    registers[register] = (registers[register] - 1) & 0o177777;
    if (registers[register]) registers[PC] = (registers[PC] - 2 * (word & 0o77)) & 0o177777;
  },

  jmp: jumpWith(() => {}),
  jsr: jumpWith((cpu, word) => {
    const link = (word >> 6) & 7;
    cpu.push(link === SP ? (cpu.registers[SP] - 2) & 0o177777 : cpu.registers[link]);
    cpu.registers[link] = cpu.registers[PC];
  }),
  rts(cpu, word) {
    cpu.registers[PC] = cpu.registers[word & 7];
    cpu.registers[word & 7] = cpu.pop();
    if ((word & 7) === PC) cpu.guard?.checkReturn(cpu.instructionAddress);
  },
  mark(cpu, word) {
    const { registers } = cpu;
    const saved = (registers[PC] + 2 * (word & 0o77)) & 0o177777;
    registers[PC] = registers[R5];
    registers[R5] = cpu.readWord(saved | cpu.dataSpace);
    registers[SP] = (saved + 2) & 0o177777;
  },

  bpt: trapWith(TRAP.bpt),
  iot: trapWith(TRAP.iot),
  emt: trapWith(TRAP.emt),
  trap: trapWith(TRAP.trap),
  rtt: returnFromInterrupt,
  rti(cpu) {
    returnFromInterrupt(cpu);
    // A model with no rtt lets one instruction run first, as rtt does.
    if (cpu.status & TRACE && cpu.traits.sets.includes('extended')) cpu.request(TRAP.trace);
  },

  halt(cpu) {
    if (cpu.mode === KERNEL) cpu.suspend('halted');
    else cpu.request(cpu.traits.userHaltIsReserved ? TRAP.reserved : TRAP.illegal);
  },
  wait: (cpu) => cpu.suspend('waiting'),
  reset(cpu) {
    if (cpu.mode === KERNEL) cpu.bus.initialized.emit();
  },

  ccc: (cpu, word) => void (cpu.flags &= ~word),
  scc: (cpu, word) => void (cpu.flags |= word & FLAGS),
  spl(cpu, word) {
    if (cpu.mode === KERNEL) cpu.status = merge(cpu.status, word << 5, PRIORITY);
  },
  mtps(cpu, word) {
    const value = cpu.load(cpu.locate(word & 0o77, BYTE), BYTE);
    cpu.status = merge(cpu.status, value, PRIORITY | FLAGS);
  },
  mfps(cpu, word) {
    const value = logical(cpu, BYTE, cpu.status);
    moveTo(cpu, cpu.locate(word & 0o77, BYTE), BYTE, value);
  },

  mfpi: moveFromPrevious(false),
  mfpd: moveFromPrevious(true),
  mtpi: moveToPrevious(false),
  mtpd: moveToPrevious(true),
} satisfies Handlers;
