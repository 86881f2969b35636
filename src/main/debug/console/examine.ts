/** The commands that show raw memory: `x` and `disassemble`. */
import { UserError } from '../../../shared/errors';
import { MOST_DEVICE_WORDS } from '../control/devices';
import { listInstructions } from '../listing';
import type { LiveProgram } from '../live-program';
import { octal } from '../machine';
import type { Symbols } from '../program/symbols';
import { DOUBLE, FLOAT, integerType, sizeOf, type CType } from '../program/types';
import { Formatter, isRadix, RADIXES, ROOM } from '../values/format';
import type { Scope } from '../values/scope';
import { constant } from '../values/value';
import { countIn, splitFormat, type Command, type Context } from './context';
import { instructionText } from './reports';

const FORMATS = [...RADIXES, 'f', 's', 'i'];
/** gdb's letters, but a word is this machine's. */
const UNIT_BYTES: Record<string, number> = { b: 1, h: 2, w: 2, l: 4, g: 8 };
const MOST_EXAMINED = 32_768;
const UNITS_IN_A_ROW = 8;
const UNLABELLED_INSTRUCTIONS = 16;

/** One line of `x`, and how much of memory it shows. */
interface Row {
  text: string;
  bytes: number;
  units: number;
}

function unitOf(format: string, size: string | undefined): CType {
  if (format === 'f') return size === 'l' || size === 'w' ? FLOAT : DOUBLE;
  return integerType(size ? UNIT_BYTES[size] : format === 'c' ? 1 : 2, true);
}

async function rowAt(
  scope: Scope,
  program: LiveProgram,
  address: number,
  format: string,
  type: CType,
  most: number,
): Promise<Row> {
  const { symbols, memory, frame } = scope;
  if (format === 'i') {
    const [instruction] = await listInstructions(symbols, memory, address, 1);
    if (!instruction) throw new UserError(`There is no code at ${octal(address)}.`);
    const end = instruction.address + 2 * instruction.words.length;
    return { text: instructionText(instruction, frame?.pc), bytes: end - address, units: 1 };
  }
  const name = symbols.nameOf(address);
  const head = `${octal(address)}${name ? ` <${name}>` : ''}:\t`;
  if (format === 's') {
    const { text, bytes } = await new Formatter(scope, ROOM.full).textAt(address);
    return { text: head + text, bytes, units: 1 };
  }
  const size = sizeOf(type);
  // A register has a row to itself, so that it is shown even if the next one does not answer.
  const isDevice = memory.isDevice(address);
  const units = isDevice
    ? 1
    : Math.min(most, format === 'a' || format === 'f' ? 2 : UNITS_IN_A_ROW);
  const bytes = await (isDevice
    ? program.readDevice(address, size)
    : memory.read(address, units * size));
  const formatter = new Formatter(scope, Infinity, isRadix(format) ? format : undefined);
  const texts: string[] = [];
  for (let at = 0; at < bytes.length; at += size)
    texts.push(await formatter.format(constant(type, bytes.subarray(at, at + size))));
  return { text: head + texts.join('\t'), bytes: bytes.length, units };
}

async function examine(context: Context, operands: string): Promise<void> {
  const { examined } = context;
  const [letters, expression] = splitFormat(operands);
  const [, digits, rest] = /^(\d*)(.*)$/.exec(letters)!;
  const size = rest ? [...rest].find((letter) => letter in UNIT_BYTES) : examined?.size;
  const format = rest.replace(size ?? '', '') || (examined?.format ?? 'o');
  if (!FORMATS.includes(format))
    throw new UserError(`The formats are ${FORMATS.join(', ')}, and the sizes b, w, l, g.`);
  let next = expression ? await context.addressOf(expression) : examined?.next;
  if (next === undefined) throw new UserError('An address must follow.');

  const scope = await context.scope();
  const count = countIn(digits, 1);
  const most = scope.memory.isDevice(next) ? MOST_DEVICE_WORDS : MOST_EXAMINED;
  const { program } = context.engine.snapshot;
  if (count > most) await context.print(`Only the first ${most} are shown.`);
  for (let left = Math.min(count, most); left > 0;) {
    const row = await rowAt(scope, program, next, format, unitOf(format, size), left);
    await context.print(row.text);
    left -= row.units;
    next += row.bytes;
    context.examined = { next, format, size };
  }
}

/** The code from the label that holds an address up to the next label. */
function routineAround(symbols: Symbols, address: number): [start: number, end: number] {
  const startOf = (at: number): number | undefined => {
    const label = symbols.isText(at) ? symbols.labelAt(at) : undefined;
    return label && at - label.offset;
  };
  const start = startOf(address);
  if (start === undefined) return [address, Infinity];
  let end = address;
  while (startOf(end) === start) end += 2;
  return [start, end];
}

async function disassemble(context: Context, operands: string): Promise<void> {
  const { symbols, memory, frame } = await context.scope();
  const [letter, range] = splitFormat(operands);
  if (!/^[ms]?$/.test(letter)) throw new UserError('The only option is /s, which adds the source.');
  const [first, last] = range.split(',').map((part) => part.trim());
  const address = await context.addressOf(first || '$pc');
  const [start, end] =
    last === undefined
      ? routineAround(symbols, address)
      : [address, (last.startsWith('+') ? address : 0) + (await context.addressOf(last))];
  const count = end === Infinity ? UNLABELLED_INSTRUCTIONS : Infinity;
  let line: number | undefined;
  for (const instruction of await listInstructions(symbols, memory, start, count, end)) {
    const { source } = instruction;
    if (letter && source && source.line !== line) await context.print(context.sources.line(source));
    line = source?.line;
    await context.print(instructionText(instruction, frame?.pc));
  }
}

export const EXAMINING_COMMANDS: Command[] = [
  {
    names: ['x'],
    operands: '[/NFS] ADDRESS',
    help: 'show N units of memory; F also f, s or i; S is b, w, l or g',
    repeats: (operands) => `/${splitFormat(operands)[0]}`,
    run: examine,
  },
  {
    names: ['disassemble', 'disas'],
    operands: '[/s] [ADDRESS [, END]]',
    help: 'show the instructions of a function; /s with its source',
    run: disassemble,
  },
];
