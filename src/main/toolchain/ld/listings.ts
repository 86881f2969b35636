/** What `nm`, `size` and `dis` print. */
import { printableLines } from '../../../shared/printable';
import { octalWord, signExtend, wordAt } from '../../pdp11/bytes';
import { disassemble, type Disassembly } from '../../pdp11/disassemble';
import { labelFinder } from './executable';
import type { Inspection } from './inspect';

export interface SymbolChoice {
  globalOnly?: boolean;
  undefinedOnly?: boolean;
  byValue?: boolean;
}

export function listSymbols({ symbols, wanted }: Inspection, choice: SymbolChoice = {}): string[] {
  const defined = symbols
    .filter(({ global }) => global || !choice.globalOnly)
    .map(({ name, value, type, global }) => ({
      name,
      value,
      letter: global ? type[0].toUpperCase() : type[0],
    }));
  const others = wanted.map(({ name, kind, binding, value }) =>
    kind === 'common'
      ? { name, value, letter: 'C' }
      : { name, value: -1, letter: binding === 'weak' ? 'w' : 'U' },
  );
  return [...defined, ...others]
    .filter(({ value }) => value < 0 || !choice.undefinedOnly)
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
    .sort((a, b) => (choice.byValue ? a.value - b.value : 0))
    .map(
      ({ name, value, letter }) => `${value < 0 ? '      ' : octalWord(value)} ${letter} ${name}`,
    );
}

export function listSizes(inspections: readonly Inspection[]): string[] {
  const row = (cells: (string | number)[], name: string): string =>
    `${cells.map((cell) => String(cell).padStart(7)).join(' ')}  ${name}`;
  return [
    row(['text', 'data', 'bss', 'total'], 'file'),
    ...inspections.map(({ textSize, dataSize, bssSize, name }) =>
      row([textSize, dataSize, bssSize, textSize + dataSize + bssSize], name),
    ),
  ];
}

function withOffset(name: string, offset: number): string {
  return offset === 0 ? name : `${name}${offset > 0 ? '+' : ''}${offset.toString(8)}`;
}

function instructionLine({ address, words, text }: Disassembly): string {
  return `${octalWord(address)}  ${words.map(octalWord).join(' ').padEnd(20)}\t${text}`;
}

export function listInstructions(inspection: Inspection): string[] {
  const { text, symbols, references, textSize, dataSize, bssSize } = inspection;
  const findLabel = labelFinder(symbols);
  const labels = new Map<number, string[]>();
  for (const { name, value, type } of symbols) {
    if (type === 'text') labels.set(value, [...(labels.get(value) ?? []), `${name}:`]);
  }
  const nameOf = (address: number): string | undefined => {
    const label = address < textSize + dataSize + bssSize ? findLabel(address) : undefined;
    return label && withOffset(label.name, label.offset);
  };
  const nameOfWordAt = (address: number): string | undefined => {
    const reference = references.get(address);
    if (!reference) return undefined;
    const { name, offset } = reference;
    return name ? withOffset(name, signExtend(offset)) : (nameOf(offset) ?? offset.toString(8));
  };
  const lines: string[] = [];
  for (let address = 0; address + 1 < text.length;) {
    const start = address;
    // Stopping at a label brings the listing back into step after data among the code.
    const read = (at: number): number | undefined =>
      at + 1 < text.length && (at === start || !labels.has(at)) ? wordAt(text, at) : undefined;
    const instruction = disassemble(address, read, { nameOf, nameOfWordAt });
    lines.push(...(labels.get(address) ?? []), instructionLine(instruction));
    address += 2 * instruction.words.length;
  }
  return lines;
}

/** Lines as text that is safe for a terminal, whatever names a file holds. */
export function asText(lines: readonly string[]): string {
  return printableLines(lines.map((line) => `${line}\n`).join(''));
}

/** One listing after another, each under its file's name if there are several. */
export function listEach(
  inspections: readonly Inspection[],
  list: (inspection: Inspection) => string[],
): string {
  const heading = ({ name }: Inspection): string[] =>
    inspections.length > 1 ? ['', `${name}:`] : [];
  return asText(inspections.flatMap((each) => [...heading(each), ...list(each)]));
}
