/** The `struct task_table` of resources/include/task_table.h, from a program's file. */
import { UserError } from '../../../shared/errors';
import { wordAt } from '../../pdp11/bytes';
import type { Executable } from './executable';
import { RECORDS_SYMBOL, TASK_TABLE_SYMBOL } from './marks';

const VERSION = 1;
const BY_INDEX = 0o1;
const IDLE_FIRST = 0o2;
const MOST_ROW_BYTES = 4096;
const MOST_HISTORY = 4096;
const RECORDS_VERSION = 1;
const RECORDS_VERSION_AT = 10;

/** `enum task_state`. */
export const ROW_STATES = [
  'free',
  'ready',
  'sleeping',
  'waiting',
  'semaphore',
  'mutex',
  'sending',
  'receiving',
  'calling',
  'ended',
  'overflowed',
] as const;
export type RowState = (typeof ROW_STATES)[number];

/** The structure's first words, and then its fields, in order. */
const WORDS = [
  'version',
  'flags',
  'rows',
  'rowsPointer',
  'rowBytes',
  'count',
  'countWord',
  'currentWord',
  'ticksWord',
  'interruptsWord',
  'states',
  'stateCount',
  'history',
  'historyLength',
  'historyCountWord',
] as const;
const FIELDS = [
  'next',
  'name',
  'state',
  'priority',
  'waitsFor',
  'blocker',
  'hasTimeLimit',
  'stack',
  'stackBytes',
  'stackUnused',
  'sp',
  'timeUsed',
  'turns',
] as const;
const FIELD_BYTES = 4;
const SAVED_REGISTERS = 8;
const SAVED_AT = 2 * WORDS.length + FIELD_BYTES * FIELDS.length;
const LAYOUT_BYTES = SAVED_AT + SAVED_REGISTERS + 2;

export type FieldName = (typeof FIELDS)[number];

export interface Field {
  offset: number;
  size: number;
}

/** An address that is left out is 0. */
export interface Layout extends Record<(typeof WORDS)[number], number> {
  isByIndex: boolean;
  isIdleFirst: boolean;
  fields: Partial<Record<FieldName, Field>>;
  /** For each value of the state field. */
  stateNames: readonly (RowState | undefined)[];
  /** The offsets of r0 to r5, pc and ps from a row's sp, where they are saved. */
  saved: (number | undefined)[];
  savedBytes: number;
}

export type Program = Pick<Executable, 'addressOf' | 'symbolAt' | 'symbols' | 'image' | 'debug'>;

export const hasTaskTable = (program: Program): boolean =>
  program.addressOf(TASK_TABLE_SYMBOL) !== undefined;

/** The address of its `struct records`. With none, or one of a later version, it is polled. */
export function recordsOf(program: Program): number | undefined {
  const address = program.addressOf(RECORDS_SYMBOL);
  if (address === undefined) return undefined;
  const version = wordAt(program.image, address + RECORDS_VERSION_AT);
  return version === RECORDS_VERSION ? address : undefined;
}

export function badTable(why: string): UserError {
  return new UserError(`the program's task_table ${why}. See docs/tasks.md.`);
}

export function layoutOf(program: Program): Layout | undefined {
  const address = program.addressOf(TASK_TABLE_SYMBOL);
  if (address === undefined) return undefined;
  const bytes = program.image.subarray(address, address + LAYOUT_BYTES);
  if (bytes.length < LAYOUT_BYTES) throw badTable('has no initialiser, or is something else');
  const words = Object.fromEntries(
    WORDS.map((name, index) => [name, wordAt(bytes, 2 * index)]),
  ) as Record<(typeof WORDS)[number], number>;
  if (words.version !== VERSION) {
    throw badTable(`has version ${words.version}, and this SPS reads ${VERSION}`);
  }

  const fields: Layout['fields'] = {};
  FIELDS.forEach((name, index) => {
    const at = 2 * WORDS.length + FIELD_BYTES * index;
    const [offset, size] = [wordAt(bytes, at), wordAt(bytes, at + 2)];
    if (size > 0) fields[name] = { offset, size };
  });
  const states = program.image.subarray(words.states, words.states + words.stateCount);
  return checked({
    ...words,
    isByIndex: (words.flags & BY_INDEX) !== 0,
    isIdleFirst: (words.flags & IDLE_FIRST) !== 0,
    fields,
    stateNames: words.states ? Array.from(states, (state) => ROW_STATES[state]) : ROW_STATES,
    saved: Array.from(bytes.subarray(SAVED_AT, SAVED_AT + SAVED_REGISTERS), (place) =>
      place ? place - 1 : undefined,
    ),
    savedBytes: wordAt(bytes, SAVED_AT + SAVED_REGISTERS),
  });
}

function checked(layout: Layout): Layout {
  const { fields, rowBytes, historyLength } = layout;
  if (!layout.rows && !layout.rowsPointer) throw badTable('needs rows or rows_pointer');
  if (!layout.currentWord) throw badTable('needs current_word');
  if (rowBytes < 1 || rowBytes > MOST_ROW_BYTES) {
    throw badTable(`needs row_bytes, from 1 to ${MOST_ROW_BYTES}`);
  }
  if (!fields.next && !layout.count && !layout.countWord) {
    throw badTable('needs count, count_word or next');
  }
  for (const [name, { offset, size }] of Object.entries(fields)) {
    const member = name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
    if (offset + size > rowBytes) throw badTable(`has its ${member} past the end of a row`);
    const mayBeArray = name === 'name' || name === 'stack';
    if (!mayBeArray && ![1, 2, 4].includes(size)) {
      throw badTable(`has a ${member} of ${size} bytes, and not 1, 2 or 4`);
    }
  }
  const isPowerOfTwo = historyLength > 0 && (historyLength & (historyLength - 1)) === 0;
  const isRing = isPowerOfTwo && historyLength <= MOST_HISTORY;
  if (layout.history && !(isRing && layout.historyCountWord && layout.ticksWord)) {
    throw badTable(
      `has a history, so it needs ticks_word, history_count_word, and a history_length that is a power of two up to ${MOST_HISTORY}`,
    );
  }
  return layout;
}
