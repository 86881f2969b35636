/** A telnet connection in binary mode, with RFC 2217 if the server offers it. */
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import { ComPort } from './com-port';
import type { Connection } from './host-line';
import { connectTcp } from './tcp';
import { BINARY, COM_PORT, escapeTelnet, TELNET_BREAK, TelnetReader } from './telnet-codec';

/** A peer that has not answered by then is taken to pass bytes as they are. */
const ANSWER_MS = 3000;
/** SIMH agrees to binary mode, and never answers about RFC 2217. */
const COM_PORT_MS = 200;
/** Enough for a server's notice that it is busy. */
const MOST_EARLY_BYTES = 4096;

/** `baud` is asked of a server that speaks RFC 2217. */
export async function connectTelnet(
  host: string,
  port: number,
  baud: number | undefined,
): Promise<Connection> {
  const { stream, close } = await connectTcp(host, port);
  const name = `${host}:${port}`;
  const send = (bytes: Uint8Array): void => void stream.write(bytes);
  const reader = new TelnetReader(send);
  const changed = new Emitter();
  stream.on('close', () => changed.emit());

  function unwrap(chunk: Uint8Array): Uint8Array {
    const bytes = reader.read(chunk);
    changed.emit();
    return bytes;
  }

  function until(isDone: () => boolean, limitMs: number = ANSWER_MS): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        stopListening();
        resolve();
      };
      const check = (): void => void ((isDone() || stream.destroyed) && finish());
      const timer = setTimeout(finish, limitMs);
      const stopListening = changed.on(check);
      check();
    });
  }

  async function negotiate(): Promise<Partial<Connection>> {
    const { weMay, theyWill } = reader;
    const isRefused = (): boolean => weMay.get(BINARY) === false || theyWill.get(BINARY) === false;
    const isAgreed = (): boolean => weMay.has(BINARY) && theyWill.has(BINARY);
    const began = performance.now();
    await until(() => isAgreed() || isRefused());
    // A server may offer binary mode unasked, and its answers then take as long again.
    if (isAgreed()) await until(() => weMay.has(COM_PORT), performance.now() - began + COM_PORT_MS);
    if (isRefused()) {
      throw new UserError(
        `${name} refuses telnet's binary mode, so it would change some bytes. ` +
          'Turn binary mode on at the server, or make its port raw and give tcp://.',
      );
    }
    if (!weMay.get(COM_PORT))
      return { setBreak: async (isOn) => void (isOn && send(TELNET_BREAK)) };
    const comPort = new ComPort({ name, reader, send, until });
    return {
      baud: await comPort.configure(baud),
      setBaud: async (rate) => void (await comPort.setBaud(rate)),
      setBreak: (isOn) => comPort.setBreak(isOn),
    };
  }

  let early = new Uint8Array();
  const keep = (chunk: Uint8Array): void => {
    early = Buffer.concat([early, unwrap(chunk)]).subarray(0, MOST_EARLY_BYTES);
  };
  stream.on('data', keep).on('error', () => stream.destroy());
  try {
    return { ...(await negotiate()), stream, close, wrap: escapeTelnet, unwrap, early };
  } catch (error) {
    close();
    throw error;
  } finally {
    stream.pause().off('data', keep);
  }
}
