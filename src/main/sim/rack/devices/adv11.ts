/** The ADV11-A: sixteen channels of 12-bit analogue input, from −5.12 V to +5.12 V. */
import { octalWord } from '../../../pdp11/bytes';
import { DONE, INTERRUPT_ENABLE, merge } from '../../bus';
import type { TimedEvent } from '../../timeline';
import { showVolts } from '../bench';
import { codeOf, FULL_SCALE, voltsOf } from '../converter';
import { defineDevice, numbered } from '../device';

const START = 0o1;
const MAINTENANCE = 0o4;
const ID_ENABLE = 0o10;
const EXTERNAL_START_ENABLE = 0o20;
const CLOCK_START_ENABLE = 0o40;
const CHANNEL = 0o7400;
const CHANNEL_SHIFT = 8;
const ERROR_INTERRUPT_ENABLE = 0o40000;
const ERROR = 0o100000;
const WRITABLE = 0o147574;
/** In the buffer. */
const ID = 0o10000;

const CONVERSION_NANOSECONDS = 34_240;
const INPUTS = numbered('ch', 16);

export default defineDevice({
  title: 'ADV11 A/D converter',
  // DEC's vectors are 400 and 404, where the trap handler lies.
  addresses: { csr: 0o170400, words: 2, vector: 0o340, vectors: 2 },
  inputs: INPUTS,

  attach({ name, timeline, bench, registers, interrupt }) {
    const wires = INPUTS.map((input) => bench.wire(`${name}.${input}`));
    const [interruptWhenDone, interruptOnError] = [interrupt(0), interrupt(1)];
    const latest = new Map<string, number>();
    let [status, buffer, conversions, overruns] = [0, 0, 0, 0];
    let conversion: TimedEvent | undefined;

    function setStatus(value: number): void {
      status = value;
      interruptWhenDone(!!(status & DONE && status & INTERRUPT_ENABLE));
      interruptOnError(!!(status & ERROR && status & ERROR_INTERRUPT_ENABLE));
    }

    function overrun(): void {
      overruns++;
      setStatus(status | ERROR);
    }

    function start(): void {
      if (status & START) return overrun();
      const channel = (status & CHANNEL) >> CHANNEL_SHIFT;
      const code = status & MAINTENANCE ? (channel & 1) * FULL_SCALE : codeOf(wires[channel].volts);
      setStatus(status | START);
      conversion = timeline.schedule(CONVERSION_NANOSECONDS, 'device', () => {
        if (status & DONE) overrun();
        buffer = code;
        conversions++;
        latest.set(INPUTS[channel], code);
        setStatus((status & ~START) | DONE);
      });
    }

    registers(
      {
        kind: 'status',
        read: () => status,
        write(value, lanes) {
          setStatus(merge(status, value, lanes & WRITABLE));
          if (value & lanes & START) start();
        },
      },
      {
        kind: 'data',
        read() {
          setStatus(status & ~DONE);
          return buffer | (status & ID_ENABLE ? ID : 0);
        },
      },
    );
    bench.clockOverflow.on(() => status & CLOCK_START_ENABLE && start());
    bench.externalStart.on(() => status & EXTERNAL_START_ENABLE && start());

    return {
      initialize() {
        timeline.cancel(conversion);
        setStatus(0);
      },
      begin() {
        conversions = overruns = 0;
        latest.clear();
      },
      show: () => ({
        Status: octalWord(status),
        Conversions: `${conversions}`,
        Overruns: `${overruns}`,
        ...Object.fromEntries(
          [...latest].map(([input, code]) => [input, showVolts(voltsOf(code))]),
        ),
      }),
    };
  },
});
