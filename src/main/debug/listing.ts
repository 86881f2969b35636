import type { Instruction } from '../../shared/api/debug';
import type { Memory } from './memory';
import type { Symbols } from './program/symbols';

const LONGEST_INSTRUCTION = 6;

/** The instructions from `start`, up to `end` or `count` of them, whichever comes first. */
export async function listInstructions(
  symbols: Symbols,
  memory: Memory,
  start: number,
  count: number,
  end = Infinity,
): Promise<Instruction[]> {
  const list: Instruction[] = [];
  for (let address = start & ~1; list.length < count && address < end;) {
    const instruction = await memory.instruction(address);
    if (!instruction) break;
    const line = symbols.lineAt(address);
    const source = line && { path: line.path, line: line.line };
    list.push({
      address,
      label: symbols.nameOf(address),
      words: instruction.words,
      text: instruction.text,
      source,
    });
    address += 2 * instruction.words.length;
  }
  return list;
}

/** Code cannot be decoded backwards, so earlier instructions are decoded from a label before. */
export async function listAround(
  symbols: Symbols,
  memory: Memory,
  address: number,
  count: number,
  before = 0,
): Promise<Instruction[]> {
  const farthest = Math.max(0, address - LONGEST_INSTRUCTION * before);
  const label = before > 0 && symbols.isText(address) ? symbols.labelAt(farthest) : undefined;
  const earlier = label
    ? await listInstructions(symbols, memory, farthest - label.offset, Infinity, address)
    : [];
  const ahead = earlier.slice(Math.max(0, earlier.length - Math.min(before, count)));
  return [...ahead, ...(await listInstructions(symbols, memory, address, count - ahead.length))];
}
