import type { Connection } from './host-line';
import { connectTcp } from './tcp';

/** RFC 854, with the options of RFC 856, 857 and 858. */
const IAC = 255;
const DONT = 254;
const DO = 253;
const WONT = 252;
const WILL = 251;
const SB = 250;
const SE = 240;
const BINARY = 0;
const ECHO = 1;
const SUPPRESS_GO_AHEAD = 3;

const WE_WILL = [BINARY, SUPPRESS_GO_AHEAD];
const THEY_MAY = [BINARY, ECHO, SUPPRESS_GO_AHEAD];

export function escapeTelnet(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)));
}

/** Takes the commands out of a telnet stream, and agrees to nothing but an 8-bit clean line. */
export class TelnetReader {
  private state: 'data' | 'command' | 'option' = 'data';
  private verb = 0;
  private inSubnegotiation = false;
  private readonly said = new Set<number>();

  constructor(private readonly send: (bytes: Uint8Array) => void) {
    this.say(WILL, BINARY);
    this.say(DO, BINARY);
  }

  read(bytes: Uint8Array): Uint8Array {
    return bytes.filter((byte) => this.isData(byte) && !this.inSubnegotiation);
  }

  private isData(byte: number): boolean {
    const { state } = this;
    this.state = 'data';
    if (state === 'option') {
      if (this.verb === DO) this.say(WE_WILL.includes(byte) ? WILL : WONT, byte);
      if (this.verb === WILL) this.say(THEY_MAY.includes(byte) ? DO : DONT, byte);
      return false;
    }
    if (state === 'data') {
      if (byte === IAC) this.state = 'command';
      return byte !== IAC;
    }
    this.verb = byte;
    if (byte >= WILL && byte <= DONT) this.state = 'option';
    if (byte === SB || byte === SE) this.inSubnegotiation = byte === SB;
    return byte === IAC;
  }

  /** Sends each reply only once, or the two ends would acknowledge each other for ever. */
  private say(verb: number, option: number): void {
    const phrase = (verb << 8) | option;
    if (!this.said.has(phrase)) this.send(Uint8Array.of(IAC, verb, option));
    this.said.add(phrase);
  }
}

export async function connectTelnet(host: string, port: number): Promise<Connection> {
  const connection = await connectTcp(host, port);
  const reader = new TelnetReader((bytes) => connection.stream.write(bytes));
  return { ...connection, wrap: escapeTelnet, unwrap: (bytes) => reader.read(bytes) };
}
