import { SAMPLE_RATE } from '../../../../shared/devices';
import { DONE } from '../../bus';
import { whiteNoise } from '../noise';
import { BLOCK, type Buses, fraction, type Unit } from './unit';
import { TABLE_SIZE, waveTable } from './waves';

/** The registers, in order. */
const [CONTROL, TO, FREQUENCY, LEVEL, START, LENGTH, ATTACK, DECAY, SUSTAIN, RELEASE, FROM, DEPTH] =
  Array(12).keys();

const GO = 0o1;
const WAVE = 0o16;
const NOISE = 4;
const STEPS_PER_HERTZ = 8;
/** `DEPTH` at which a full signal moves the phase by one cycle. */
const DEPTH_PER_CYCLE = 0o10000;
/** A decay is as good as over after this many time constants. */
const TIME_CONSTANTS = 4;

/** An oscillator with its envelope. It plays a note at the time that it is told, by itself. */
export class Oscillator implements Unit {
  static readonly WORDS = DEPTH + 1;
  readonly words = new Uint16Array(Oscillator.WORDS);
  private startsAt = 0;
  private phase = 0;
  private noise = whiteNoise();

  get isBusy(): boolean {
    return !(this.words[CONTROL] & DONE);
  }

  /** Writes a register. If that starts a note, says whether it is late; a late one begins now. */
  write(index: number, word: number, clock: number): 'in time' | 'late' | undefined {
    this.words[index] = index === CONTROL ? (word & WAVE) | (word & GO || DONE) : word;
    if (index !== CONTROL || !(word & GO)) return undefined;
    const [wait] = Int16Array.of(this.words[START] - clock);
    [this.startsAt, this.phase, this.noise] = [clock + Math.max(0, wait), 0, whiteNoise()];
    return wait < 0 ? 'late' : 'in time';
  }

  reset(): void {
    this.words.fill(0);
    this.words[CONTROL] = DONE;
  }

  render(buses: Buses, clock: number): void {
    const { words } = this;
    const age = clock - this.startsAt;
    if (!this.isBusy || age < 0) return;
    const peak = fraction(words[LEVEL]);
    const level = peak * this.envelope(age);
    const slope = (peak * this.envelope(age + 1) - level) / BLOCK;
    const wave = (words[CONTROL] & WAVE) >> 1;
    const output = buses.at(words[TO]);
    if (wave < NOISE) this.addTone(wave, output, buses.at(words[FROM]), level, slope);
    else for (let i = 0; i < BLOCK; i++) output[i] += (level + slope * i) * this.noise();
    if (words[LENGTH] > 0 && age + 1 >= words[LENGTH] + words[RELEASE]) {
      words[CONTROL] = (words[CONTROL] & WAVE) | DONE;
    }
  }

  private addTone(
    wave: number,
    output: Float64Array,
    modulator: Float64Array,
    level: number,
    slope: number,
  ): void {
    const hertz = this.words[FREQUENCY] / STEPS_PER_HERTZ;
    const table = waveTable(wave, hertz);
    const depth = this.words[DEPTH] / DEPTH_PER_CYCLE;
    for (let i = 0; i < BLOCK; i++) {
      const position = TABLE_SIZE * (this.phase + (i * hertz) / SAMPLE_RATE + depth * modulator[i]);
      const whole = Math.floor(position);
      const at = whole & (TABLE_SIZE - 1);
      output[i] +=
        (level + slope * i) * (table[at] + (table[at + 1] - table[at]) * (position - whole));
    }
    this.phase = (this.phase + (BLOCK * hertz) / SAMPLE_RATE) % 1;
  }

  /** From 0 to 1. A `LENGTH` of 0 holds the note until that is changed. */
  private envelope(age: number): number {
    const { words } = this;
    const length = words[LENGTH] || Infinity;
    if (age <= length) return this.heldLevel(age);
    return this.heldLevel(length) * Math.max(0, 1 - (age - length) / words[RELEASE]) ** 2;
  }

  private heldLevel(age: number): number {
    const { words } = this;
    if (age < words[ATTACK]) return age / words[ATTACK];
    const sustain = fraction(words[SUSTAIN]);
    if (words[DECAY] === 0) return sustain;
    const decayed = Math.exp((-TIME_CONSTANTS * (age - words[ATTACK])) / words[DECAY]);
    return sustain + (1 - sustain) * decayed;
  }
}
