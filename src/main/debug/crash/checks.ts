/** A compiled check that fails calls a routine, which traps. The user is shown the call. */
import type { Registers } from '../../cp/target';
import { PC, SP } from '../../pdp11/registers';
import { CHECK_ROUTINES } from '../../toolchain/checks';
import type { Memory } from '../memory';
import type { Symbols } from '../program/symbols';
import { callBefore } from '../stack/epilogue';

export type Check = keyof typeof CHECK_ROUTINES;

function checkAt(symbols: Symbols, address: number | undefined): Check | undefined {
  const name = address === undefined ? undefined : symbols.labelAt(address)?.name;
  return (Object.keys(CHECK_ROUTINES) as Check[]).find((check) => CHECK_ROUTINES[check] === name);
}

/** The registers after an `iot`, as if the caller had trapped itself if that is a check's. */
export async function outsideCheck(
  symbols: Symbols,
  memory: Memory,
  registers: Registers,
): Promise<Registers> {
  const { general, ps } = registers;
  const returnAddress = checkAt(symbols, general[PC] - 1) && (await memory.word(general[SP]));
  if (!returnAddress) return registers;
  return { general: general.with(SP, general[SP] + 2).with(PC, returnAddress), ps };
}

/** The check that was called just before `pc`. */
export async function checkBefore(
  symbols: Symbols,
  memory: Memory,
  pc: number,
): Promise<Check | undefined> {
  return checkAt(symbols, (await callBefore(memory, pc))?.target);
}
