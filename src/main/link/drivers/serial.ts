import { messageOf, UserError } from '../../../shared/errors';
import { advice } from '../../../shared/remedies';
import type { Connection } from './host-line';

/** serialport gives no error codes, so each system's messages are matched. */
const CAUSES: [RegExp, string][] = [
  [/no such file|file not found/i, `there is no such port. ${advice('listPorts')}`],
  [/inappropriate ioctl/i, `that is not a serial port. ${advice('listPorts')}`],
  [/permission denied/i, "you have no permission. Join the port's group, often dialout"],
  [/cannot lock|busy|access denied/i, 'the port is busy. Close the program that has it open'],
];

/** Eight bits, no parity, one stop bit, and no flow control of any kind. */
export async function connectSerial(path: string, baudRate: number): Promise<Connection> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  await new Promise<void>((resolve, reject) => {
    port.open((error) => {
      if (!error) return resolve();
      const cause = CAUSES.find(([pattern]) => pattern.test(error.message))?.[1];
      reject(new UserError(`cannot open ${path}: ${cause ?? messageOf(error)}.`));
    });
  });
  // Every `set` gives all the flags, and fails at the last if the driver has no such mode.
  const setFlags = (brk: boolean, lowLatency: boolean): Promise<Error | null> => {
    const flags = { brk, lowLatency };
    return new Promise((resolve) => port.set(flags, resolve));
  };
  // On Linux this cuts an FTDI adapter's 16 ms of holding bytes to 1 ms. It is only a wish.
  const hasLowLatency = process.platform === 'linux' && !(await setFlags(false, true));
  const check = (error: Error | null, what: string): void => {
    if (error)
      throw new UserError(`${path} cannot ${what}: ${error.message}. Try another adapter.`);
  };
  return {
    stream: port,
    close: () => new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve())),
    setBaud: async (baud) =>
      check(
        await new Promise((resolve) => port.update({ baudRate: baud }, resolve)),
        `run at ${baud} baud`,
      ),
    setBreak: async (isOn) => check(await setFlags(isOn, hasLowLatency), 'send BREAK'),
  };
}
