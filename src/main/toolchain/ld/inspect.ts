/** One view of objects, archive members and executables, for `nm`, `size` and `dis`. */
import { readInputFile } from '../../host/files';
import { decodeAout, isAout, isLinked } from '../../pdp11/aout';
import { decodeArchive, isArchive } from '../../pdp11/archive';
import { WORD_MASK, wordAt } from '../../pdp11/bytes';
import { isDefinition, type ObjectFile, type ObjectSymbol } from '../../pdp11/object-file';
import { readDebugText } from './debug-file';
import { parseExecutable } from './executable';
import { decoding, parseObject } from './inputs';
import type { LinkedSymbol, Sizes } from './link';

export interface Inspection extends Sizes {
  name: string;
  text: Uint8Array;
  /** In an object, addresses are those of its sections laid end to end from 0. */
  symbols: LinkedSymbol[];
  /** An object's undefined names and common blocks. */
  wanted: ObjectSymbol[];
  /** For each word of text that the linker has yet to fill: the name, or the address, it stands for. */
  references: Map<number, { name?: string; offset: number }>;
}

function inspectObject(object: ObjectFile, name: string): Inspection {
  const { fragments } = object;
  const starts: number[] = [];
  let end = 0;
  const [textEnd, dataEnd] = ['text', 'data', 'bss'].map((section) => {
    fragments.forEach((fragment, index) => {
      if (fragment.section !== section) return;
      starts[index] = end;
      end += fragment.size;
    });
    return end;
  });
  const text = new Uint8Array(textEnd);
  const references: Inspection['references'] = new Map();
  fragments.forEach(({ section, bytes, relocations }, own) => {
    if (section !== 'text') return;
    text.set(bytes, starts[own]);
    for (const { kind, index, offset, pcRelative } of relocations) {
      const base = (kind === 'fragment' ? starts[index] : 0) + (pcRelative ? offset + 2 : 0);
      references.set(starts[own] + offset, {
        name: kind === 'symbol' ? object.symbols[index].name : undefined,
        offset: (base + wordAt(bytes, offset)) & WORD_MASK,
      });
    }
  });
  const symbols = object.symbols.filter(isDefinition).map((symbol): LinkedSymbol => {
    const { kind, fragment, value } = symbol;
    const common = { name: symbol.name, global: symbol.binding !== 'local' };
    if (kind !== 'relative')
      return { ...common, value, type: kind === 'register' ? kind : 'absolute' };
    return { ...common, value: starts[fragment] + value, type: fragments[fragment].section };
  });
  const wanted = object.symbols.filter((symbol) => !isDefinition(symbol));
  const sizes = { textSize: textEnd, dataSize: dataEnd - textEnd, bssSize: end - dataEnd };
  return { name, text, symbols, wanted, references, ...sizes };
}

function inspectOne(bytes: Uint8Array, name: string, debugText?: string): Inspection {
  const linked = isAout(bytes) && isLinked(decoding(name, () => decodeAout(bytes)));
  if (!linked) return inspectObject(parseObject(bytes, name), name);
  const { header, image, symbols } = parseExecutable(bytes, debugText, name);
  const text = image.subarray(0, header.textSize);
  return { name, text, symbols, wanted: [], references: new Map(), ...header };
}

export function inspectBytes(bytes: Uint8Array, name: string, debugText?: string): Inspection[] {
  if (!isArchive(bytes)) return [inspectOne(bytes, name, debugText)];
  const members = decoding(name, () => decodeArchive(bytes));
  return members.map((member) => inspectOne(member.bytes, `${name}(${member.name})`));
}

/** One inspection for a file, or one for each member of an archive. */
export function inspectFile(path: string): Inspection[] {
  return inspectBytes(readInputFile(path), path, readDebugText(path));
}
