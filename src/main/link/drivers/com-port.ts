/** RFC 2217: a terminal server's serial port, set through telnet. */
import { UserError } from '../../../shared/errors';
import { advice } from '../../../shared/remedies';
import { COM_PORT, subnegotiation, type TelnetReader } from './telnet-codec';

const SET_BAUDRATE = 1;
const SET_DATASIZE = 2;
const SET_PARITY = 3;
const SET_STOPSIZE = 4;
const SET_CONTROL = 5;
/** The server answers a command with its code plus this, and the value that is then in force. */
const ANSWER = 100;

/** As a value, it changes nothing. */
const QUERY = 0;
const DATA_BITS = 8;
const NO_PARITY = 1;
const ONE_STOP_BIT = 1;
const NO_FLOW_CONTROL = 1;
const BREAK_ON = 5;
const BREAK_OFF = 6;
/** A UART's divider gives most rates only nearly. */
const RATE_TOLERANCE = 0.03;

export interface TelnetPeer {
  name: string;
  reader: TelnetReader;
  send(bytes: Uint8Array): void;
  /** Resolves once `isDone`, or when the peer has had time enough to answer. */
  until(isDone: () => boolean): Promise<void>;
}

/** A server that acknowledges nothing is taken to have obeyed. */
export class ComPort {
  private readonly answers = new Map<number, number>();

  constructor(private readonly peer: TelnetPeer) {
    peer.reader.subnegotiated.on(([option, code, ...bytes]) => {
      const value = bytes.reduce((sum, byte) => 256 * sum + byte, 0);
      if (option === COM_PORT) this.answers.set(code - ANSWER, value);
    });
  }

  /** Sets 8N1 with no flow control, and the rate if one is given. Gives the rate, if it is told. */
  async configure(baud: number | undefined): Promise<number | undefined> {
    const [rate, dataBits = DATA_BITS, parity = NO_PARITY] = await Promise.all([
      this.setBaud(baud ?? QUERY),
      this.command(SET_DATASIZE, [DATA_BITS]),
      this.command(SET_PARITY, [NO_PARITY]),
      this.command(SET_STOPSIZE, [ONE_STOP_BIT]),
      this.command(SET_CONTROL, [NO_FLOW_CONTROL]),
    ]);
    if (dataBits === DATA_BITS && parity === NO_PARITY) return rate;
    throw new UserError(
      `${this.peer.name} will not set its port to 8 data bits and no parity. Set that on the server.`,
    );
  }

  async setBaud(baud: number): Promise<number | undefined> {
    const bytes = [24, 16, 8, 0].map((shift) => (baud >>> shift) & 0xff);
    const rate = (await this.command(SET_BAUDRATE, bytes)) || undefined;
    if (baud === QUERY || !rate || Math.abs(rate - baud) <= RATE_TOLERANCE * baud) return rate;
    throw new UserError(
      `${this.peer.name} keeps its port at ${rate} baud, and will not set ${baud}. ` +
        `Set the rate on the server, or ${advice('otherBaud')}`,
    );
  }

  async setBreak(isOn: boolean): Promise<void> {
    await this.command(SET_CONTROL, [isOn ? BREAK_ON : BREAK_OFF]);
  }

  private async command(code: number, value: number[]): Promise<number | undefined> {
    this.answers.delete(code);
    this.peer.send(subnegotiation(COM_PORT, [code, ...value]));
    await this.peer.until(() => this.answers.has(code));
    return this.answers.get(code);
  }
}
