/** Reads a scheduler's table, a piece at a time, from a satellite's memory or a core file's. */
import type { Registers } from '../../cp/target';
import { FRAME_BYTES, registersIn } from '../../cp/targets/pdp11/trap-frame';
import { signExtend, textAt, WORD_MASK, wordAt } from '../../pdp11/bytes';
import { PC } from '../../pdp11/registers';
import { IO_PAGE } from '../machine';
import {
  badTable,
  type FieldName,
  type Layout,
  type Program,
  type RowState,
} from '../../toolchain/ld/task-table';
import { READ_OVERHEAD_BYTES, readScattered, readWord, type ReadMemory } from './scattered-memory';
import { TaskNames, type NameTexts } from './task-names';
import { WaitNames } from './wait-names';

const MOST_ROWS = 1024;
export const TURN_BYTES = 4;
const SYS = 0o104400;
const CALL_NUMBER = 0o77;

/** The scheduler's variables at one moment. */
export interface Header {
  firstRow: number;
  count: number;
  /** The id of the task that runs. */
  current: number;
  tick?: number;
  hasInterrupts?: boolean;
  historyCount?: number;
}

/** One task. A field that the table lacks is absent. */
export interface Row extends Partial<Record<Exclude<FieldName, 'name' | 'state'>, number>> {
  /** What `current`, `blocker` and the history call it: its index or its address. */
  id: number;
  index: number;
  name: string;
  state: RowState;
  /** `waitsFor` in words. */
  wait?: string;
}

export interface UnnamedRow {
  row: Row;
  /** Where its name lies, if that is not in the row. */
  namePointer?: number;
}

export class TaskTable {
  readonly waitNames: WaitNames;
  readonly names: TaskNames;
  private readonly calls = new Map<number, { key: string; call?: number }>();
  /** The start of a row, up to its last field; a stack within the row is not read. */
  private readonly usedBytes: number;

  constructor(
    private readonly read: ReadMemory,
    program: Program,
    readonly layout: Layout,
    private readonly gapBytes = READ_OVERHEAD_BYTES,
  ) {
    this.names = new TaskNames(read, gapBytes);
    this.waitNames = new WaitNames(program);
    const ends = Object.entries(layout.fields).map(([name, { offset, size }]) =>
      name === 'stack' && size > 2 ? 0 : offset + size,
    );
    this.usedBytes = Math.max(2, ...ends);
  }

  async header(): Promise<Header> {
    const { layout, read } = this;
    const { rowsPointer, countWord, currentWord, ticksWord } = layout;
    const { interruptsWord, historyCountWord } = layout;
    const wanted = [
      rowsPointer,
      countWord,
      currentWord,
      ticksWord,
      interruptsWord,
      historyCountWord,
    ];
    const words = await readScattered(read, wanted.filter(Boolean), 2);
    const at = (address: number): number | undefined =>
      address ? wordAt(words.get(address)!, 0) : undefined;
    const count = at(countWord) ?? (layout.count || MOST_ROWS);
    if (count > MOST_ROWS) throw badTable(`counts ${count} rows, and ${MOST_ROWS} is the most`);
    return {
      firstRow: at(rowsPointer) ?? layout.rows,
      count,
      current: at(currentWord)!,
      tick: at(ticksWord),
      hasInterrupts: interruptsWord ? at(interruptsWord) !== 0 : undefined,
      historyCount: at(historyCountWord),
    };
  }

  /** What the records and the history call the task in a row of an array. */
  idOf({ firstRow }: Header, index: number): number {
    return this.layout.isByIndex ? index : firstRow + index * this.layout.rowBytes;
  }

  /** All rows that are in use, in batches that each take one read of about `readBytes`. */
  async *rows({ firstRow, count }: Header, readBytes = Infinity): AsyncGenerator<Row[]> {
    const { rowBytes, fields } = this.layout;
    const isSparse = fields.next || rowBytes - this.usedBytes > this.gapBytes;
    const rowsARead = isSparse
      ? 1
      : Math.max(1, Math.floor((readBytes - this.usedBytes) / rowBytes) + 1);
    const seen = new Set<number>();
    const texts: NameTexts = new Map();
    // A list may be a ring, or change as it is followed.
    for (let index = 0, address = firstRow; address && index < count && !seen.has(address);) {
      seen.add(address);
      const length = Math.min(rowsARead, count - index);
      const batch = await this.readRows(address, index, length);
      index += length;
      address = fields.next ? batch[0].row.next! : address + length * rowBytes;
      yield await this.withWords(batch, texts);
    }
  }

  /** One row of an array; `undefined` if it is not in use, or there is no such row. */
  async row({ firstRow, count }: Header, id: number): Promise<Row | undefined> {
    const { rowBytes, isByIndex } = this.layout;
    const index = isByIndex ? id : (id - firstRow) / rowBytes;
    if (!Number.isInteger(index) || index < 0 || index >= count) return undefined;
    return (await this.withWords(await this.readRows(firstRow + index * rowBytes, index, 1))).at(0);
  }

  /** The last `count` entries of the history before the header was read, oldest first. */
  async history(header: Header, count: number): Promise<{ task: number; tick: number }[]> {
    const { history, historyLength } = this.layout;
    const addresses = Array.from(
      { length: count },
      (_, index) =>
        history + TURN_BYTES * ((header.historyCount! - count + index) & (historyLength - 1)),
    );
    const entries = await readScattered(this.read, addresses, TURN_BYTES);
    return addresses
      .map((address) => entries.get(address)!)
      .map((bytes) => ({ task: wordAt(bytes, 0), tick: wordAt(bytes, 2) }));
  }

  /** Of a task that is not running. A register that its scheduler does not save is 0. */
  async savedRegisters({ state, waitsFor, sp }: Row): Promise<Registers | undefined> {
    if (state === 'calling' && waitsFor) return registersIn(await this.read(waitsFor, FRAME_BYTES));
    const { saved, savedBytes } = this.layout;
    if (!sp || sp % 2 !== 0 || saved[6] === undefined || state === 'ended') return undefined;
    const bytes = await this.read(sp, Math.max(...saved.map((offset) => offset ?? 0)) + 2);
    const words = saved.map((offset) => (offset === undefined ? 0 : wordAt(bytes, offset)));
    return {
      general: [...words.slice(0, 6), (sp + savedBytes) & WORD_MASK, words[6]],
      ps: words[7],
    };
  }

  private async readRows(address: number, index: number, length: number): Promise<UnnamedRow[]> {
    const { rowBytes } = this.layout;
    const bytes = await this.read(address, (length - 1) * rowBytes + this.usedBytes);
    return Array.from({ length }, (_, row) =>
      this.decode(bytes.subarray(row * rowBytes), address + row * rowBytes, index + row),
    );
  }

  /** Those that are in use, with their names and their waits in words. */
  private async withWords(batch: UnnamedRow[], texts: NameTexts = new Map()): Promise<Row[]> {
    const rows = await this.names.add(batch, texts);
    for (const row of rows) row.wait = await this.waitOf(row);
    return rows;
  }

  private decode(bytes: Uint8Array, address: number, index: number): UnnamedRow {
    const { fields, isByIndex, stateNames } = this.layout;
    const values: Partial<Record<FieldName, number>> = {};
    for (const [field, { offset, size }] of Object.entries(fields)) {
      const word = wordAt(bytes, offset);
      const long = (): number => word * 0x10000 + wordAt(bytes, offset + 2);
      values[field as FieldName] = size === 1 ? bytes[offset] : size === 2 ? word : long();
    }
    const { name: namePointer, state, ...numbers } = values;
    const row: Row = {
      ...numbers,
      id: isByIndex ? index : address,
      index,
      name: `task ${index}`,
      state: state === undefined ? 'ready' : (stateNames[state] ?? 'waiting'),
    };
    if (fields.priority?.size === 2) row.priority = signExtend(row.priority!);
    if (fields.stack && fields.stack.size > 2) {
      row.stack = address + fields.stack.offset;
      row.stackBytes ??= fields.stack.size;
    }
    const { name } = fields;
    if (!name || name.size === 2) return { row, namePointer };
    row.name = textAt(bytes, name.offset, name.offset + name.size) || row.name;
    return { row };
  }

  private async waitOf(row: Row): Promise<string | undefined> {
    const { id, state, waitsFor, turns } = row;
    if (state !== 'calling') return this.waitNames.of(state, waitsFor);
    const key = `${waitsFor} ${turns}`;
    if (this.calls.get(id)?.key !== key) this.calls.set(id, { key, call: await this.callOf(row) });
    return this.waitNames.ofCall(this.calls.get(id)!.call);
  }

  /** `undefined` if the call has ended since its row was read. */
  private async callOf(row: Row): Promise<number | undefined> {
    const pc = (await this.savedRegisters(row))?.general[PC] ?? 0;
    const isCode = row.waitsFor && pc >= 2 && pc % 2 === 0 && pc < IO_PAGE;
    const instruction = isCode ? await readWord(this.read, pc - 2).catch(() => 0) : 0;
    return (instruction & ~CALL_NUMBER) === SYS ? instruction & CALL_NUMBER : undefined;
  }
}
