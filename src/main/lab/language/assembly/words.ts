/** What the assembler's own words mean, other than its mnemonics. */
import { SYSTEM_CALLS } from '../../../cp/v6/calls/table';
import { BUILT_IN_NUMBERS } from '../../../toolchain/as/keywords';

export const DIRECTIVE_HELP: Readonly<Record<string, string>> = {
  '.text': 'What follows goes in the section for code.',
  '.data': 'What follows goes in the section for data.',
  '.bss': 'What follows goes in the section that starts as zeros: only labels and `.=.+n`.',
  '.fragment': 'Starts a piece that the linker drops if nothing refers to it.',
  '.even': 'Skips a byte if the address is odd.',
  '.byte': 'Lays down a byte for each value.',
  '.globl': 'Shares these names with other objects. C knows `_name` as `name`.',
  '.weak': 'As `.globl`, but a definition gives way to any other, and a missing one is 0.',
  '.comm': '`.comm name,size` makes a block of zeros that all objects share.',
  '.if': 'Assembles up to `.else` or `.endif` if the value is not 0.',
  '.else': 'Starts the other part of an `.if`.',
  '.endif': 'Ends an `.if`.',
  '.include': 'Reads a file, named in double quotes from the folder of this one.',
  '.debug': 'A record in JSON for the debugger.',
};

const SCRATCH =
  'A C function need not keep it, and returns its value in r0, or a long in r0 and r1.';
const KEPT = 'A function that C calls must keep it.';
const STACK = 'The stack pointer, r6. Push with `-(sp)`, and pop with `(sp)+`.';
const COUNTER = 'The program counter, r7.';

export function registerHelp(name: string): string {
  if (name.startsWith('fr'))
    return `Floating point accumulator ${name[2]}. Only fr0 to fr3 can be the fr of two operands.`;
  if (name === 'sp' || name === 'r6') return STACK;
  if (name === 'pc' || name === 'r7') return COUNTER;
  return `General register ${name[1]}. ${name < 'r2' ? SCRATCH : KEPT}`;
}

export const CALL_NAMES: string[] = [...BUILT_IN_NUMBERS.keys()].filter((name) => name !== '..');

export function callHelp(name: string): string {
  const number = BUILT_IN_NUMBERS.get(name)!;
  const call = SYSTEM_CALLS.get(number);
  if (!call) return `System call ${number}: makes the call at the address in the next word.`;
  const register = call.format.includes('%r') ? 'an argument in r0' : undefined;
  const words = ['', 'a word', 'two words', 'three words', 'four words'][call.words];
  const takes = [register, words && `${words} after the instruction`].filter(Boolean).join(' and ');
  return `System call ${number}, with ${takes || 'no argument'}. If it fails, C is set and r0 says why.`;
}

/** A number in each base, since one with no dot is octal. */
export function numberHelp(value: number): string {
  const signed = value > 0o77777 ? `, or ${value - 0o200000}.` : '';
  return `Octal ${value.toString(8)}, decimal ${value}.${signed}, hexadecimal ${value.toString(16)}`;
}
