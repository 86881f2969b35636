/** Telnet's commands and options (RFC 854, 856, 857 and 858), with no I/O. */
import { Emitter } from '../../../shared/emitter';

const IAC = 255;
const DONT = 254;
const DO = 253;
const WONT = 252;
const WILL = 251;
const SB = 250;
const BRK = 243;
const SE = 240;

export const BINARY = 0;
const ECHO = 1;
const SUPPRESS_GO_AHEAD = 3;
/** RFC 2217. */
export const COM_PORT = 44;

const WE_WILL = [BINARY, SUPPRESS_GO_AHEAD, COM_PORT];
const THEY_MAY = [BINARY, ECHO, SUPPRESS_GO_AHEAD, COM_PORT];
/** No subnegotiation that we read is longer. */
const MOST_PARAMETERS = 16;

export const TELNET_BREAK = Uint8Array.of(IAC, BRK);

export function escapeTelnet(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)));
}

export function subnegotiation(option: number, parameters: readonly number[]): Uint8Array {
  return Uint8Array.of(IAC, SB, option, ...escapeTelnet(Uint8Array.from(parameters)), IAC, SE);
}

/** Takes the commands out of a telnet stream. It agrees only to an 8-bit line and to RFC 2217. */
export class TelnetReader {
  /** By option, whether the peer lets us use it. Absent until the peer has said. */
  readonly weMay = new Map<number, boolean>();
  /** The same, for whether the peer will use it. */
  readonly theyWill = new Map<number, boolean>();
  /** An option, and then its parameters. */
  readonly subnegotiated = new Emitter<number[]>();
  private state: 'data' | 'command' | 'option' = 'data';
  private verb = 0;
  private parameters: number[] | undefined;
  private readonly said = new Set<number>();

  constructor(private readonly send: (bytes: Uint8Array) => void) {
    this.say(WILL, COM_PORT);
    this.say(WILL, BINARY);
    this.say(DO, BINARY);
  }

  read(bytes: Uint8Array): Uint8Array {
    return bytes.filter((byte) => {
      if (!this.isData(byte)) return false;
      if (this.parameters && this.parameters.length < MOST_PARAMETERS) this.parameters.push(byte);
      return !this.parameters;
    });
  }

  private isData(byte: number): boolean {
    const { state } = this;
    this.state = 'data';
    if (state === 'option') {
      this.negotiate(this.verb, byte);
      return false;
    }
    if (state === 'data') {
      if (byte === IAC) this.state = 'command';
      return byte !== IAC;
    }
    this.verb = byte;
    if (byte >= WILL && byte <= DONT) this.state = 'option';
    if (byte === SE && this.parameters) this.subnegotiated.emit(this.parameters);
    if (byte === SB || byte === SE) this.parameters = byte === SB ? [] : undefined;
    return byte === IAC;
  }

  private negotiate(verb: number, option: number): void {
    if (verb === DO || verb === DONT) this.weMay.set(option, verb === DO);
    else this.theyWill.set(option, verb === WILL);
    if (verb === DO) this.say(WE_WILL.includes(option) ? WILL : WONT, option);
    if (verb === WILL) this.say(THEY_MAY.includes(option) ? DO : DONT, option);
  }

  /** Sends each reply only once, or the two ends would acknowledge each other for ever. */
  private say(verb: number, option: number): void {
    const phrase = (verb << 8) | option;
    if (!this.said.has(phrase)) this.send(Uint8Array.of(IAC, verb, option));
    this.said.add(phrase);
  }
}
