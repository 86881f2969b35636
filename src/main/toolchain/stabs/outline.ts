/** Sorts an object's stabs into its files, lines, types, functions and blocks. */
import { isAbsolute, resolve } from 'node:path';
import { FormatError, signExtend } from '../../pdp11/bytes';
import type { AddressRange, LineRow } from '../debug-info';
import { TypeReader, type TypeNumber } from './type-reader';

/** A stab, with the value that it has in the linked program. */
export interface LinkedStab {
  type: number;
  description: number;
  value: number;
  text: string;
}

export interface StabVariable {
  name: string;
  type: TypeNumber;
  /** A global's stab has no address: the symbol of its name does. */
  storage: 'global' | 'static' | 'frame' | 'register';
  value: number;
  /** Of its declaration. */
  line: number;
}

export interface StabBlock extends AddressRange {
  variables: StabVariable[];
  blocks: StabBlock[];
}

export interface StabFunction {
  name: string;
  start: number;
  returns: TypeNumber;
  /** The parameters, at the offsets where the caller pushed them. */
  parameters: StabVariable[];
  /** By name, the register or frame slot to which the function moves a parameter. */
  homes: Map<string, StabVariable>;
  blocks: StabBlock[];
}

/** Stabs do not tell whether the code is optimised, so our driver of GCC adds one that does. */
export const OPTIMISED_MARK = 'optimised.';
export const OPTION_STAB = 0x3c;

const SOURCE_LINE = 0x44;
const SOURCE_FILE = 0x64;
const INCLUDED_FILE = 0x84;
const BLOCK_START = 0xc0;
const BLOCK_END = 0xe0;
const DEEPEST_BLOCK = 256;

const DECLARATION = /^([^:]*):([A-Za-z]?)(.*)$/s;
const STORAGE: Record<string, StabVariable['storage'] | undefined> = {
  G: 'global',
  S: 'static',
  V: 'static',
  r: 'register',
  '': 'frame',
  p: 'frame',
};

export class Outline {
  readonly files: string[] = [];
  readonly lines: LineRow[] = [];
  readonly types = new TypeReader();
  readonly typeNames = new Map<TypeNumber, string>();
  readonly typedefs = new Map<string, TypeNumber>();
  readonly globals: StabVariable[] = [];
  readonly functions: StabFunction[] = [];
  isMarkedOptimised = false;
  private file = 0;
  /** A block's variables come before its start. */
  private declared: StabVariable[] = [];
  private readonly open: StabBlock[] = [];

  /** Relative names start from `folder`, unless the stabs name another. */
  constructor(
    stabs: readonly LinkedStab[],
    private folder: string,
  ) {
    for (const stab of stabs) {
      try {
        this.add(stab);
      } catch (error) {
        // A stab that cannot be read, such as a C++ type, is skipped.
        if (!(error instanceof FormatError)) throw error;
      }
    }
  }

  private add({ type, description, value, text }: LinkedStab): void {
    if (type === SOURCE_LINE) this.lines.push([value, description, this.file]);
    else if (type === SOURCE_FILE && /[/\\]$/.test(text)) this.folder = text;
    else if (type === SOURCE_FILE || type === INCLUDED_FILE) this.enterFile(text);
    else if (type === BLOCK_START) this.startBlock(value);
    else if (type === BLOCK_END) Object.assign(this.open.pop() ?? {}, { end: value });
    else if (text === OPTIMISED_MARK) this.isMarkedOptimised = true;
    else this.declare(text, value, description);
  }

  private enterFile(name: string): void {
    if (name === '') return;
    const path = isAbsolute(name) ? name : resolve(this.folder, name);
    this.file = this.files.includes(path) ? this.files.indexOf(path) : this.files.push(path) - 1;
  }

  private startBlock(start: number): void {
    if (this.open.length >= DEEPEST_BLOCK) throw new FormatError('blocks are nested too deeply');
    const block: StabBlock = { start, end: start, variables: this.declared, blocks: [] };
    (this.open.at(-1) ?? this.functions.at(-1))?.blocks.push(block);
    this.open.push(block);
    this.declared = [];
  }

  private declare(text: string, value: number, line: number): void {
    const [, name, letter, rest] = DECLARATION.exec(text) ?? [];
    if (rest === undefined) return;
    const type = this.types.read(rest);
    const storage = STORAGE[letter];
    if (letter === 'T' || letter === 't') this.nameType(name.trim(), type, letter === 'T');
    else if (letter === 'F' || letter === 'f') {
      const start = value;
      this.functions.push({
        name,
        start,
        returns: type,
        parameters: [],
        homes: new Map(),
        blocks: [],
      });
      this.declared = [];
      this.open.length = 0;
    } else if (storage) {
      const signed = storage === 'frame' ? signExtend(value) : value;
      this.addVariable(letter, { name, type, storage, value: signed, line });
    }
  }

  private nameType(name: string, type: TypeNumber, isTag: boolean): void {
    const kind = this.types.definitions.get(type)?.kind;
    if (isTag || kind === 'integer' || kind === 'float') this.typeNames.set(type, name);
    else if (name !== 'void' && kind !== 'boolean') this.typedefs.set(name, type);
  }

  private addVariable(letter: string, variable: StabVariable): void {
    const owner = this.functions.at(-1);
    const isParameter =
      owner?.blocks.length === 0 &&
      !owner.homes.has(variable.name) &&
      owner.parameters.some(({ name }) => name === variable.name);
    if (letter === 'G' || letter === 'S') this.globals.push(variable);
    else if (letter === 'p') owner?.parameters.push(variable);
    else if (isParameter && letter !== 'V') owner.homes.set(variable.name, variable);
    else this.declared.push(variable);
  }
}
