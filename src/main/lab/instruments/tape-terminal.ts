import type { BytePort } from '../../../shared/satellite';
import type { Scrollback } from './scrollback';
import { ERASE_ALL, RESET } from './terminal';
import { Vt52 } from './vt52';

/** The window's terminal while a paper tape has the satellite's line: no shell, and no link between. */
export class TapeTerminal {
  private readonly vt52 = new Vt52((answer) => this.port?.write(answer));

  /** With no `port`, the tape talks to a terminal that is out of our reach. */
  constructor(
    private readonly port: BytePort | undefined,
    private readonly scrollback: Scrollback,
  ) {
    port?.received.on((bytes) => this.display(bytes));
  }

  type(keys: Uint8Array): void {
    this.port?.write(this.vt52.translateKeys(keys));
  }

  /** A tape cannot ask for the size. */
  resize(): void {}

  clear(): void {
    this.scrollback.restartWith(Buffer.from(ERASE_ALL));
  }

  reset(): void {
    this.display(Buffer.from(RESET));
  }

  private display(bytes: Uint8Array): void {
    const shown = this.vt52.translate(bytes);
    if (shown.length > 0) this.scrollback.append(shown);
  }
}
