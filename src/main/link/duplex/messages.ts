/** What the duplex package's stream holds. */

export type Message =
  /** Of one or more `write` calls that the program has been told are done. */
  | { kind: 'output'; descriptor: number; bytes: Uint8Array }
  /** So many more writes have been gathered. */
  | { kind: 'count'; calls: number }
  | { kind: 'key'; key: number }
  /** `area` is the communication area after its first word. `data` is a fault's frame, or a write's. */
  | { kind: 'trap'; cause: number; area: Uint8Array; data: Uint8Array };

const CALL = 0o200;
const TRAP = 0o300;
const BYTE = 0o301;
const KEY = 0o302;
const COUNT = 0o303;
const FILE = 0o320;
const INDIRECT_CALL = 0o340;
/** In a trap's cause. */
const INDIRECT = 0o100;
const AREA_BYTES = 8;
const FULL_COUNT = 256;

/** Cuts the stream into messages, wherever its frames happen to end. */
export class MessageParser {
  private unfinished: number[] = [];
  private descriptor = 0;

  push(bytes: Uint8Array): Message[] {
    const messages: Message[] = [];
    let output: number[] = [];
    const endOutput = (): void => {
      const { descriptor } = this;
      if (output.length > 0)
        messages.push({ kind: 'output', descriptor, bytes: Uint8Array.from(output) });
      output = [];
    };
    for (const byte of bytes) {
      const whole = this.unfinished;
      if (whole.push(byte) < lengthOf(whole)) continue;
      this.unfinished = [];
      const [type] = whole;
      if (type < CALL || type === BYTE) {
        output.push(byte);
        continue;
      }
      endOutput();
      if (type >= FILE && type < INDIRECT_CALL) this.descriptor = type - FILE;
      else messages.push(messageOf(whole));
    }
    endOutput();
    return messages;
  }
}

const isShortCall = (type: number): boolean =>
  (type >= CALL && type < TRAP) || type >= INDIRECT_CALL;

function lengthOf([type, , dataBytes = 0]: number[]): number {
  if (type === TRAP) return 3 + AREA_BYTES + dataBytes;
  if (type === BYTE || type === KEY || type === COUNT) return 2;
  return isShortCall(type) ? 1 + AREA_BYTES : 1;
}

function messageOf(bytes: number[]): Message {
  const [type, second] = bytes;
  if (type === KEY) return { kind: 'key', key: second };
  if (type !== TRAP && !isShortCall(type))
    return { kind: 'count', calls: type === COUNT ? second : FULL_COUNT };
  const rest = Uint8Array.from(bytes.slice(type === TRAP ? 3 : 1));
  const cause =
    type === TRAP ? second : type < TRAP ? type - CALL : type - INDIRECT_CALL + INDIRECT;
  return {
    kind: 'trap',
    cause,
    area: rest.subarray(0, AREA_BYTES),
    data: rest.subarray(AREA_BYTES),
  };
}
