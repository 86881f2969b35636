/** The KWV11-A programmable real-time clock: a 16-bit counter, and two Schmitt triggers. */
import { octalWord } from '../../../pdp11/bytes';
import { INTERRUPT_ENABLE, merge, WHOLE_WORD } from '../../bus';
import { SECOND, type TimedEvent } from '../../timeline';
import { defineDevice } from '../device';

const GO = 0o1;
const MODE = 0o6;
const RATE = 0o70;
const RATE_SHIFT = 3;
const OVERFLOW = 0o200;
const MAINTENANCE_ST1 = 0o400;
const MAINTENANCE_ST2 = 0o1000;
const MAINTENANCE_OSCILLATOR = 0o2000;
const OSCILLATOR_DISABLE = 0o4000;
const FLAG_OVERRUN = 0o10000;
const ST2_GO_ENABLE = 0o20000;
const ST2_INTERRUPT_ENABLE = 0o40000;
const ST2_FLAG = 0o100000;
const PULSES = MAINTENANCE_ST1 | MAINTENANCE_ST2 | MAINTENANCE_OSCILLATOR;

const [SINGLE_INTERVAL, REPEATED_INTERVAL, EVENT_TIMING, EVENT_TIMING_FROM_ZERO] = [0, 2, 4, 6];
const MODE_NAMES = ['single interval', 'repeated interval', 'event timing', 'timing from zero'];
/** Counts a second. The first five come from the crystal, and the last from the mains. */
const RATES = [0, 1e6, 1e5, 1e4, 1e3, 100, 0, 60];
const RATE_NAMES = ['stopped', '1 MHz', '100 kHz', '10 kHz', '1 kHz', '100 Hz', 'ST1', '60 Hz'];
const RATE_ST1 = 6;
const COUNTS = 0o200000;

export default defineDevice({
  title: 'KWV11 programmable clock',
  // DEC's vectors are 440 and 444, where the trap handler lies.
  addresses: { csr: 0o170420, words: 2, vector: 0o350, vectors: 2 },
  inputs: ['st1', 'st2'],
  settings: (z) => ({
    threshold: z.number().default(0).describe('The triggers fire as they rise past these volts.'),
  }),

  attach({ name, settings, timeline, bench, registers, interrupt }) {
    const [interruptOnOverflow, interruptOnSt2] = [interrupt(0), interrupt(1)];
    let [status, preset, overflows, crystalPulses] = [0, 0, 0, 0];
    /** The counter as it was at `countedTo`, the time of its last count. */
    let [counter, countedTo] = [0, 0];
    let nextOverflow: TimedEvent | undefined;

    const rate = (): number => (status & RATE) >> RATE_SHIFT;
    const hasCrystalRate = (): boolean => rate() > 0 && rate() < RATE_ST1;

    /** Between counts, in nanoseconds. */
    function period(): number {
      const isStill = !(status & GO) || (status & OSCILLATOR_DISABLE && hasCrystalRate());
      return isStill ? Infinity : Math.round(SECOND / RATES[rate()]);
    }

    function raise(flag: number): void {
      status |= status & flag ? FLAG_OVERRUN : flag;
    }

    function count(): void {
      if (++counter < COUNTS) return;
      const mode = status & MODE;
      counter = mode === REPEATED_INTERVAL ? preset : 0;
      if (mode === SINGLE_INTERVAL) status &= ~GO;
      raise(OVERFLOW);
      overflows++;
      bench.clockOverflow.emit();
    }

    /** Brings the counter up to now, lets `change` happen, and plans the next overflow. */
    function update(change?: () => void): void {
      for (let step; timeline.now - countedTo >= (step = period()); count()) {
        const counts = Math.min(Math.floor((timeline.now - countedTo) / step), COUNTS - counter);
        countedTo += counts * step;
        counter += counts - 1;
      }
      const before = period();
      change?.();
      if (period() !== before) countedTo = timeline.now;
      timeline.cancel(nextOverflow);
      const delay = countedTo + (COUNTS - counter) * period() - timeline.now;
      const kind = status & INTERRUPT_ENABLE ? 'background' : 'device';
      if (delay < Infinity) nextOverflow = timeline.schedule(delay, kind, update);
      interruptOnOverflow(!!(status & OVERFLOW && status & INTERRUPT_ENABLE));
      interruptOnSt2(!!(status & ST2_FLAG && status & ST2_INTERRUPT_ENABLE));
    }

    function go(): void {
      status |= GO;
      counter = (status & MODE) < EVENT_TIMING ? preset : 0;
      crystalPulses = 0;
    }

    function fireSt1(): void {
      if (status & GO && rate() === RATE_ST1) count();
      bench.externalStart.emit();
    }

    function fireSt2(): void {
      if (status & ST2_GO_ENABLE && !(status & GO)) {
        status &= ~ST2_GO_ENABLE;
        go();
      }
      if (!(status & GO)) return;
      raise(ST2_FLAG);
      if ((status & MODE) >= EVENT_TIMING) preset = counter;
      if ((status & MODE) === EVENT_TIMING_FROM_ZERO) counter = 0;
    }

    /** A program's stand-in for one cycle of the 1 MHz crystal. */
    function pulseCrystal(): void {
      if (!(status & GO && hasCrystalRate())) return;
      if (++crystalPulses % (RATES[1] / RATES[rate()]) === 0) count();
    }

    function writeStatus(value: number, lanes: number): void {
      const wasGoing = status & GO;
      status = merge(status, value, lanes & ~PULSES);
      if (status & GO && !wasGoing) go();
      if (value & lanes & MAINTENANCE_ST1) fireSt1();
      if (value & lanes & MAINTENANCE_ST2) fireSt2();
      if (value & lanes & MAINTENANCE_OSCILLATOR) pulseCrystal();
    }

    registers(
      {
        kind: 'status',
        read: () => status,
        write: (value, lanes) => update(() => writeStatus(value, lanes)),
      },
      // It takes only whole words.
      { kind: 'status', read: () => preset, write: (value) => (preset = value & WHOLE_WORD) },
    );
    bench.watch(`${name}.st1`, settings.threshold, (isHigh) => isHigh && update(fireSt1));
    bench.watch(`${name}.st2`, settings.threshold, (isHigh) => isHigh && update(fireSt2));

    return {
      initialize: () => update(() => (status = preset = counter = 0)),
      begin: () => (overflows = 0),
      show: () => ({
        Status: octalWord(status),
        Preset: octalWord(preset),
        Counting: status & GO ? `${RATE_NAMES[rate()]}, ${MODE_NAMES[(status & MODE) >> 1]}` : 'no',
        Overflows: `${overflows}`,
      }),
    };
  },
});
