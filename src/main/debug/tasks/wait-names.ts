import { systemCall } from '../../cp/v6/calls/table';
import type { Program, RowState } from '../../toolchain/ld/task-table';
import { objectName } from './object-names';

const LAST_CALL = 0o77;
/** Where `struct queue` has the semaphore that a sender waits for. */
const QUEUE_SPACES_AT = 6;

const WAIT_WORDS: Partial<Record<RowState, string>> = {
  semaphore: 'semaphore ',
  mutex: 'mutex ',
  sending: 'room in ',
  receiving: 'message in ',
  waiting: '',
};

/** Says in words what a task waits for. */
export class WaitNames {
  private readonly known = new Map<string, string>();

  constructor(private readonly program: Program) {}

  of(state: RowState, address?: number): string | undefined {
    const word = WAIT_WORDS[state];
    if (word === undefined) return undefined;
    if (!address) return word.replace(/( in)? $/, '');
    const key = word + address;
    if (!this.known.has(key)) {
      const wholeOffset = state === 'sending' ? QUEUE_SPACES_AT : 0;
      this.known.set(key, word + objectName(this.program, address, wholeOffset));
    }
    return this.known.get(key);
  }

  ofCall(number?: number): string {
    const isKnown = number !== undefined && number <= LAST_CALL;
    return isKnown ? `system call ${systemCall(number).name}` : 'system call';
  }
}
