import type { ConsoleKind } from '../../../shared/satellite';
import { DONE } from '../bus';
import { FrontPanel } from '../front-panel';
import type { LineDevice } from '../links';
import type { Machine } from '../machine';
import { IO_PAGE, UNMAPPED_IO_PAGE } from '../memory';
import { MILLISECOND } from '../timeline';
import { ConsoleEmulator } from './m9312';
import { Odt } from './odt';

const POLL_TIME = MILLISECOND / 20;
const SEVEN_BITS = 0o177;

/**
 * Gives a halted machine a console on the serial port at `address`. Like the real ones it polls the
 * port's registers and does not read while it prints, so whoever types too fast overruns it.
 */
export function attachConsole(
  machine: Machine,
  kind: ConsoleKind,
  address: number,
  port: LineDevice,
): LineDevice {
  const { bus, cpu, timeline } = machine;
  const panel = new FrontPanel(machine);
  const program = kind === 'odt' ? new Odt(panel, cpu) : new ConsoleEmulator(panel, cpu);
  const [keyStatus, keyData, printStatus, printData] = [0, 2, 4, 6].map(
    (offset) => address - UNMAPPED_IO_PAGE + IO_PAGE + offset,
  );
  let output: number[] = [];
  let state: 'entering' | 'active' | 'left' = 'entering';
  let isPolling = false;

  const print = (text: string): void => void output.push(...Buffer.from(text, 'latin1'));

  /** Prints one character or takes one key. Returns false if it can do neither. */
  function work(): boolean {
    if (cpu.state !== 'halted') state = 'left';
    if (state === 'left') return false;
    if (state === 'entering') {
      state = 'active';
      output = [];
      print(program.greet());
    }
    if (!(bus.read(printStatus) & DONE)) return false;
    if (output.length > 0) return bus.write(printData, output.shift()!);
    if (!(bus.read(keyStatus) & DONE)) return false;
    const key = bus.read(keyData);
    bus.write(printData, key);
    print(program.obey(String.fromCharCode(key & SEVEN_BITS)));
    return true;
  }

  function pollSoon(): void {
    if (isPolling || state === 'left') return;
    isPolling = true;
    timeline.schedule(POLL_TIME, 'device', () => {
      while (work());
      isPolling = false;
      // Keep polling while a device event is pending: it may be a byte on its way in or out.
      if (timeline.isPending('device')) pollSoon();
    });
  }

  machine.halted.on(() => {
    if (program.followsHalts) state = 'entering';
    pollSoon();
  });
  pollSoon();
  return {
    receive(bytes) {
      port.receive(bytes);
      pollSoon();
    },
  };
}
