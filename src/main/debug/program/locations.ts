/** Where a breakpoint goes: `FILE:LINE`, `FUNCTION` or `*ADDRESS`. */
import { UserError } from '../../../shared/errors';
import { OPCODES } from '../../pdp11/instructions';
import { WORD_MASK, wordAt } from '../../pdp11/bytes';
import { octal } from '../machine';
import { isNamed } from './lines';
import type { Symbols } from './symbols';

/** `jsr r5,csv`, with which each of V6's C functions builds its frame. */
const V6_PROLOGUE = OPCODES.jsr | 0o567;
/** `jsr pc,routine`. */
const RELATIVE_CALL = OPCODES.jsr | 0o767;

/** Past the prologue, if the address is in one. */
export function bodyAt(symbols: Symbols, address: number): number {
  const cFunction = symbols.functionAt(address);
  if (cFunction) return Math.max(address, cFunction.body);
  const { image, hasTrapHandler } = symbols.executable;
  return !hasTrapHandler && wordAt(image, address) === V6_PROLOGUE ? address + 4 : address;
}

/** Where each call of a routine returns to. */
export function returnsFrom({ executable }: Symbols, routine: string): number[] {
  const { image, header } = executable;
  const target = executable.addressOf(routine);
  const returns: number[] = [];
  for (let after = 4; target !== undefined && after < header.textSize; after += 2) {
    const isCall = wordAt(image, after - 4) === RELATIVE_CALL;
    if (isCall && ((after + wordAt(image, after - 2)) & WORD_MASK) === target) returns.push(after);
  }
  return returns;
}

function addressesOfLine(symbols: Symbols, file: string, line: number): number[] {
  const paths = [...new Set(symbols.lines.map(({ path }) => path))];
  const named = paths.filter((path) => isNamed(path, file));
  const inFile = symbols.lines.filter(({ path }) => named.includes(path));
  if (inFile.length === 0) throw new UserError(`The program has no code from ${file}.`);
  const nearest = inFile.reduce(
    (least, range) => (range.line >= line ? Math.min(least, range.line) : least),
    Infinity,
  );
  if (nearest === Infinity) throw new UserError(`${file} has no code at line ${line} or after it.`);
  const firsts = new Map<unknown, number>();
  for (const { start, path } of inFile.filter((range) => range.line === nearest)) {
    const owner = symbols.functionAt(start) ?? path;
    if (!firsts.has(owner)) firsts.set(owner, bodyAt(symbols, start));
  }
  return [...firsts.values()];
}

function addressesOfFunction(symbols: Symbols, name: string): number[] {
  const named = symbols.functions.filter((cFunction) => cFunction.name === name);
  const own = named.filter(({ unit }) => !unit.isLibrary);
  if (named.length > 0) return (own.length > 0 ? own : named).map(({ body }) => body);
  const symbol = symbols.symbolNamed(name);
  if (symbol?.type === 'text') return [bodyAt(symbols, symbol.value)];
  throw new UserError(
    `The program has no function "${name}". One that is never called, or is inlined, is left out.`,
  );
}

export function checkCodeAddress({ executable }: Symbols, address: number): number {
  if (address % 2 !== 0)
    throw new UserError(`No instruction is at the odd address ${octal(address)}.`);
  if (address < executable.handlerEnd) {
    throw new UserError(`${octal(address)} is in the trap handler, which cannot be stopped.`);
  }
  return address;
}

/** For a line or a function. A function in a header may be in the program several times. */
export function addressesOf(symbols: Symbols, location: string): number[] {
  const [, file, line] = /^(.+):(\d+)$/.exec(location) ?? [];
  const addresses = file
    ? addressesOfLine(symbols, file, Number(line))
    : addressesOfFunction(symbols, location);
  return addresses.map((address) => checkCodeAddress(symbols, address));
}
