import type { BytePort } from '../../../shared/satellite';
import { HostStreams } from './host-streams';

const END_OF_FILE = 0o4;
const LINE_ENDS = [0o12, 0o15];
const READ_BYTES = 4096;

export interface HostTerminal {
  /** Settles when the user presses control-], or nobody reads the output any more. */
  left: Promise<void>;
  close(): void;
}

/** Makes this command's standard input and output the terminal on a satellite's console port. */
export function attachHostTerminal(port: BytePort): HostTerminal {
  const host = new HostStreams();
  const closed = new AbortController();
  const { input, terminal } = host.streams;

  /** The end of the input is typed as control-D: twice if a line is unfinished. */
  async function typeInput(from: Exclude<typeof input, 'terminal'>): Promise<void> {
    let isMidLine = false;
    for (let bytes; (bytes = await from.read(READ_BYTES, closed.signal)).length > 0;) {
      port.write(bytes);
      isMidLine = !LINE_ENDS.includes(bytes[bytes.length - 1]);
      await new Promise(setImmediate);
      if (closed.signal.aborted) return;
    }
    port.write(new Uint8Array(isMidLine ? 2 : 1).fill(END_OF_FILE));
  }

  port.received.on((bytes) => process.stdout.write(bytes));
  if (input === 'terminal') terminal?.keys.on((keys) => port.write(keys));
  // Input that cannot be read is treated as no input.
  else typeInput(input).catch(() => {});
  return {
    left: new Promise((resolve) => {
      host.escaped.on(resolve);
      process.stdout.on('error', () => resolve());
    }),
    close() {
      closed.abort();
      host.close();
    },
  };
}
