/** What the body of a frame to the duplex package asks of it. */

export type Operation =
  | { kind: 'write'; address: number; bytes: Uint8Array }
  | { kind: 'read'; address: number; count: number }
  | { kind: 'free'; units: number }
  /** It takes the rest of its frame, so only another of its kind may follow. */
  | { kind: 'print'; bytes: Uint8Array };

type Write = Extract<Operation, { kind: 'write' }>;

export const MOST_WRITE_BYTES = 0o177;
/** The package keeps 127 bytes for its terminal, some of them still from the last frame. */
export const MOST_PRINT_BYTES = 96;
/** A read of up to so many is sent from a copy. */
export const COPIED_BYTES = 32;
export const FREE_UNIT_BYTES = 16;
const ANSWER = 0o200;
const WITH_DATA = 0o20;
const FREE = 0o240;
const READ = 0o260;
const PRINT = 0o261;

const bytesOf = (word: number): number[] => [word & 0xff, (word >> 8) & 0xff];

export function writeWords(address: number, ...words: number[]): Operation {
  return { kind: 'write', address, bytes: Uint8Array.from(words.flatMap(bytesOf)) };
}

/** A call's usual answer is two words, the first from 400 to 417, and has a short form. */
export function isAnswer(operation: Operation | undefined): boolean {
  if (operation?.kind !== 'write') return false;
  const { address, bytes } = operation;
  return address % 2 === 0 && bytes.length === 4 && bytes[0] < WITH_DATA && bytes[1] === 1;
}

export function encodeOperations(operations: readonly Operation[]): number[] {
  const body: number[] = [];
  const answer = ({ address, bytes }: Write, flag: number): number =>
    body.push(ANSWER + flag + bytes[0], ...bytesOf(address), bytes[2], bytes[3]);
  for (let index = 0; index < operations.length; index++) {
    const [operation, next] = [operations[index], operations[index + 1]];
    if (operation.kind === 'free') {
      body.push(FREE + operation.units);
    } else if (operation.kind === 'read') {
      body.push(READ, ...bytesOf(operation.address), ...bytesOf(operation.count));
    } else if (operation.kind === 'print') {
      if (operations[index - 1]?.kind !== 'print') body.push(PRINT);
      body.push(...operation.bytes);
    } else if (isAnswer(operation)) {
      answer(operation, 0);
    } else {
      const { address, bytes } = operation;
      if (next?.kind === 'write' && isAnswer(next) && countsBytes(next, operation)) {
        answer(next, WITH_DATA);
        index++;
      } else {
        body.push(bytes.length);
      }
      body.push(...bytesOf(address), ...bytes);
    }
  }
  return body;
}

/** As after a `read`. The short form stores the answer first, so the two must not overlap. */
function countsBytes(answer: Write, { address, bytes }: Write): boolean {
  const isApart = address + bytes.length <= answer.address || answer.address + 4 <= address;
  return isApart && answer.bytes[2] === bytes.length && answer.bytes[3] === 0;
}
