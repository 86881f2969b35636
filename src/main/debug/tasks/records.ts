/**
 * Decodes the records that resources/libc/tasks/records.s makes.
 *
 * A record is a code and its operands. The code's top bit says that one tick has passed since the
 * record before, so time is mostly free. A code below FAR is a whole record: a switch to the task
 * in that row. As an operand a task is likewise one byte, or else FAR and then its id. A word has
 * its low byte first.
 */
import { signExtend } from '../../pdp11/bytes';
import { ROW_STATES, type RowState } from '../../toolchain/ld/task-table';

const ONE_TICK = 0o200;
const FAR = 0o152;
const NAME_PIECE_BYTES = 6;
const NOBODY = 0o177777;
const TIME_LIMIT = 0o100;
const NESTED_INTERRUPT = 0o200;

/** `enum task_waker`. */
const WAKERS = ['task', 'clock', 'interrupt', 'unknown'] as const;
export type Waker = (typeof WAKERS)[number];

export interface Wait {
  state: RowState;
  hasTimeLimit: boolean;
  /** What it waits for, the number of its call, or the ticks of its sleep; or 0. */
  detail: number;
}

export type TaskRecord =
  | { kind: 'begin'; ticks: number; task: number }
  | { kind: 'ticks'; count: number }
  /** The meter's reading since the tick, for the next record; and its readings in a whole tick. */
  | { kind: 'fine' | 'rate'; amount: number }
  | { kind: 'switch' | 'change'; task: number }
  /** How the running task leaves at the next switch, and at each of its own until it says more. */
  | ({ kind: 'leave' } & Wait)
  /** So many rows in all will be described, in order: each by any `name`s, a `row` and a `row state`. */
  | { kind: 'rows'; count: number }
  | { kind: 'name'; bytes: number[] }
  | { kind: 'row'; namePointer: number; stackBytes: number; stackUnused: number }
  | ({ kind: 'row state'; priority: number; turns: number } & Wait)
  | { kind: 'wake'; task: number; waker: Waker }
  | { kind: 'holder'; waitedFor: number; task?: number }
  | { kind: 'priority'; task: number; priority: number }
  | { kind: 'stack'; task: number; unused: number }
  | { kind: 'interrupt'; vector: number; isNested: boolean }
  | { kind: 'mark'; text: number; value: number };

interface Operands {
  byte: () => number;
  word(): number;
  task(): number;
}

function stateOf(code: number): Omit<Wait, 'detail'> {
  const state = ROW_STATES[code & ~TIME_LIMIT] ?? 'waiting';
  return { state, hasTimeLimit: (code & TIME_LIMIT) !== 0 };
}

/** By code, from FAR to the last that there can be. */
const KINDS: ((next: Operands) => TaskRecord)[] = [
  (next) => ({ kind: 'switch', task: next.word() }),
  (next) => ({ kind: 'leave', state: 'sleeping', hasTimeLimit: true, detail: next.byte() }),
  (next) => ({ kind: 'name', bytes: Array.from({ length: NAME_PIECE_BYTES }, next.byte) }),
  (next) => ({ kind: 'begin', ticks: next.word() * 0x10000 + next.word(), task: next.task() }),
  (next) => ({ kind: 'ticks', count: next.byte() }),
  (next) => ({ kind: 'fine', amount: next.byte() }),
  (next) => ({ kind: 'fine', amount: next.word() }),
  (next) => ({ kind: 'rate', amount: next.word() }),
  (next) => ({ kind: 'leave', ...stateOf(next.byte()), detail: next.word() }),
  (next) => {
    const [waitedFor, task] = [next.word(), next.task()];
    return { kind: 'holder', waitedFor, task: task === NOBODY ? undefined : task };
  },
  (next) => ({ kind: 'priority', task: next.task(), priority: next.byte() }),
  (next) => ({ kind: 'stack', task: next.task(), unused: next.word() }),
  (next) => ({ kind: 'change', task: next.task() }),
  (next) => {
    const code = next.byte();
    const isNested = (code & NESTED_INTERRUPT) !== 0;
    return { kind: 'interrupt', vector: 4 * (code & ~NESTED_INTERRUPT), isNested };
  },
  (next) => ({ kind: 'mark', text: next.word(), value: signExtend(next.word()) }),
  (next) => ({ kind: 'rows', count: next.word() }),
  (next) => ({
    kind: 'row',
    namePointer: next.word(),
    stackBytes: next.word(),
    stackUnused: next.word(),
  }),
  (next) => ({
    kind: 'row state',
    ...stateOf(next.byte()),
    priority: next.byte(),
    detail: next.word(),
    turns: next.word(),
  }),
  ...WAKERS.map((waker) => (next: Operands): TaskRecord => ({
    kind: 'wake',
    task: next.task(),
    waker,
  })),
];

export class RecordDecoder {
  private unfinished: number[] = [];

  constructor(private readonly idOfRow: (index: number) => number) {}

  /** The records that these bytes complete. They may be split anywhere. */
  decode(chunk: Uint8Array): TaskRecord[] {
    const bytes = [...this.unfinished, ...chunk];
    const records: TaskRecord[] = [];
    let [at, decoded] = [0, 0];
    const byte = (): number => bytes[at++] ?? 0;
    const word = (): number => byte() | (byte() << 8);
    const task = (): number => {
      const index = byte();
      return index < FAR ? this.idOfRow(index) : word();
    };
    while (at < bytes.length) {
      const first = byte();
      const code = first & ~ONE_TICK;
      const record: TaskRecord =
        code < FAR
          ? { kind: 'switch', task: this.idOfRow(code) }
          : KINDS[code - FAR]({ byte, word, task });
      if (at > bytes.length) break;
      if (first & ONE_TICK) records.push({ kind: 'ticks', count: 1 });
      records.push(record);
      decoded = at;
    }
    this.unfinished = bytes.slice(decoded);
    return records;
  }
}
