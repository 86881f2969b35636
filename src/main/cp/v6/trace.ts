import { printable } from '../../../shared/printable';
import { signExtend } from '../../pdp11/bytes';
import type { ErrorName } from '../call-error';
import { asText } from '../files/root-folder';
import type { Call } from './call';

const SHOWN_BYTES = 32;

const octal = (word: number): string => (word === 0 ? '0' : `0${word.toString(8)}`);
const quote = (text: string): string => `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;

function showData(data: Uint8Array): string {
  const text = quote(String.fromCharCode(...data.subarray(0, SHOWN_BYTES)));
  const ascii = text.replace(/[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8)}`);
  return data.length > SHOWN_BYTES ? `${ascii}...` : ascii;
}

export function describeGathered(descriptor: number, data: Uint8Array): string {
  return `write(${descriptor}, ${showData(data)}, ${data.length}), gathered`;
}

/**
 * A finished call as one line. In a format, `%r` is r0 as it came. Before the `=`, each other
 * mark takes the next inline word, and after it the next result: `%d` signed, `%u` unsigned,
 * `%o` octal, `%l` a long, `%s` a path name, `%b` the bytes that were read or written.
 */
export function describeCall(format: string, call: Call, error?: ErrorName): string {
  const fill = (part: string, words: number[]): string => {
    let next = 0;
    return part.replace(/%(.)/g, (_, mark: string) => {
      if (mark === 'r') return String(signExtend(call.r0));
      const path = call.strings[next];
      const word = words[next++];
      if (mark === 's' && path !== undefined) return quote(asText(path));
      if (mark === 'b' && call.data) return showData(call.data);
      if (mark === 'l') return String(word * 0x10000 + words[next++]);
      if (mark === 'd') return String(signExtend(word));
      return mark === 'u' ? String(word) : octal(word);
    });
  };
  const [request, answer] = format.split(' = ');
  const { r0, r1 = 0 } = call.result;
  const line = fill(request, call.args);
  if (error) return `${line} fails: ${error}`;
  return answer && r0 !== undefined ? `${line} = ${fill(answer, [r0, r1])}` : line;
}
