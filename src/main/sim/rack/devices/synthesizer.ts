/** The digital sound synthesizer. The paper names its parts; the registers are our own. */
import { type DeviceRegister, merge, WHOLE_WORD } from '../../bus';
import { MILLISECOND, type TimedEvent } from '../../timeline';
import { defineDevice } from '../device';
import { Filter } from '../sound/filter';
import { Multiplier } from '../sound/multiplier';
import { Oscillator } from '../sound/oscillator';
import { Reverberator } from '../sound/reverberator';
import { BLOCK, Buses, fraction, type Unit } from '../sound/unit';

const [OSCILLATORS, MULTIPLIERS, FILTERS] = [64, 8, 8];

/** The control registers, in order. The units' follow. */
const [STATUS, CLOCK, LATE, VOLUME] = Array(4).keys();
const CONTROL_WORDS = 4;
/** After the control registers is a count of samples that never stops, for timing a program. */
const COUNTER_WORDS = 1;
const RUN = 0o1;

const LOUDEST = 0o77777;
/** Sound leaves in pieces of this many milliseconds. */
const PIECE = 20;

export default defineDevice({
  title: 'Digital sound synthesizer',
  addresses: {
    csr: 0o160400,
    words:
      CONTROL_WORDS +
      COUNTER_WORDS +
      Reverberator.WORDS +
      MULTIPLIERS * Multiplier.WORDS +
      FILTERS * Filter.WORDS +
      OSCILLATORS * Oscillator.WORDS,
  },

  attach({ timeline, registers, play }) {
    const control = new Uint16Array(CONTROL_WORDS);
    const reverberator = new Reverberator();
    const multipliers = Array.from({ length: MULTIPLIERS }, () => new Multiplier());
    const filters = Array.from({ length: FILTERS }, () => new Filter());
    const oscillators = Array.from({ length: OSCILLATORS }, () => new Oscillator());
    const inSignalOrder: Unit[] = [...oscillators, ...multipliers, ...filters, reverberator];
    const buses = new Buses();
    const piece = new Int16Array(PIECE * BLOCK);
    let [startedAt, milliseconds, filled, notes, lateNotes, clipped] = [0, 0, 0, 0, 0, 0];
    let nextPiece: TimedEvent | undefined;

    function flush(): void {
      if (filled > 0) play(piece.slice(0, filled));
      filled = 0;
    }

    function renderMillisecond(): void {
      buses.clear();
      for (const unit of inSignalOrder) unit.render(buses, milliseconds);
      const gain = LOUDEST * fraction(control[VOLUME]);
      for (const level of buses.output) {
        const sample = Math.round(gain * level);
        if (Math.abs(sample) > LOUDEST) clipped++;
        piece[filled++] = Math.max(-LOUDEST, Math.min(LOUDEST, sample));
      }
      control[CLOCK] = ++milliseconds;
      if (filled === piece.length) flush();
    }

    /** Sound is made only when it is due to leave, or when a register is touched. */
    function catchUp(): void {
      if (!(control[STATUS] & RUN)) return;
      while (timeline.now - startedAt >= (milliseconds + 1) * MILLISECOND) renderMillisecond();
    }

    function keepPlaying(): void {
      catchUp();
      const due = startedAt + (milliseconds - (milliseconds % PIECE) + PIECE) * MILLISECOND;
      nextPiece = timeline.schedule(due - timeline.now, 'background', keepPlaying);
    }

    function setRunning(isRunning: boolean): void {
      if (isRunning === !!(control[STATUS] & RUN)) return;
      control[STATUS] = isRunning ? RUN : 0;
      timeline.cancel(nextPiece);
      flush();
      // The clock goes on from where it stood.
      startedAt = timeline.now - milliseconds * MILLISECOND;
      if (isRunning) keepPlaying();
    }

    function writeControl(index: number, word: number): void {
      if (index === STATUS) setRunning(!!(word & RUN));
      else if (index !== CLOCK) control[index] = word;
    }

    function writeOscillator(oscillator: Oscillator, index: number, word: number): void {
      const note = oscillator.write(index, word, milliseconds);
      if (note) notes++;
      if (note === 'late') [control[LATE], lateNotes] = [control[LATE] + 1, lateNotes + 1];
    }

    /** They are all `data`, since they change with time and no event marks it. */
    function registersOf(
      words: Uint16Array,
      write = (index: number, word: number): void => void (words[index] = word),
    ): DeviceRegister[] {
      return Array.from(words.keys(), (index) => ({
        kind: 'data',
        read() {
          catchUp();
          return words[index];
        },
        write(value, lanes) {
          catchUp();
          write(index, merge(words[index], value, lanes));
        },
      }));
    }

    registers(
      ...registersOf(control, writeControl),
      { kind: 'data', read: () => Math.floor((timeline.now / MILLISECOND) * BLOCK) & WHOLE_WORD },
      ...[reverberator, ...multipliers, ...filters].flatMap(({ words }) => registersOf(words)),
      ...oscillators.flatMap((each) =>
        registersOf(each.words, (index, word) => writeOscillator(each, index, word)),
      ),
    );

    return {
      initialize() {
        catchUp();
        setRunning(false);
        control.fill(0);
        milliseconds = 0;
        for (const unit of inSignalOrder) unit.reset();
      },
      begin: () => (notes = clipped = lateNotes = 0),
      flushSound() {
        catchUp();
        flush();
      },
      show: () => ({
        Clock: control[STATUS] & RUN ? `${(milliseconds / 1000).toFixed(1)} s` : 'stopped',
        Oscillators: `${oscillators.filter(({ isBusy }) => isBusy).length} of ${OSCILLATORS} busy`,
        Notes: `${notes}, ${lateNotes} late`,
        'Clipped samples': `${clipped}`,
      }),
    };
  },
});
