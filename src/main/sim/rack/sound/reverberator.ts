import { BLOCK, type Buses, fraction, type Unit } from './unit';

/** The registers, in order. */
const [LEVEL, TIME] = [0, 1];

/** In samples. They are primes, so that their echoes seldom fall together. */
const COMB_DELAYS = [887, 1009, 1117, 1231, 1319, 1427];
const ALL_PASS_DELAYS = [151, 53];
const ALL_PASS_GAIN = 0.7;
/** High frequencies die away sooner, as in a room. */
const DAMPING = 0.3;
/** `TIME` is for a fall of 60 dB. */
const FALL = 0.001;

class Delay {
  readonly samples: Float64Array;
  /** What last came out, smoothed. */
  damped = 0;
  private at = 0;

  constructor(length: number) {
    this.samples = new Float64Array(length);
  }

  get oldest(): number {
    return this.samples[this.at];
  }

  push(sample: number): void {
    this.samples[this.at] = sample;
    this.at = (this.at + 1) % this.samples.length;
  }
}

/** Schroeder's reverberator, on the output: combs side by side, then all-pass stages. */
export class Reverberator implements Unit {
  static readonly WORDS = TIME + 1;
  readonly words = new Uint16Array(Reverberator.WORDS);
  private combs: Delay[] = [];
  private allPasses: Delay[] = [];

  reset(): void {
    this.words.fill(0);
    this.combs = COMB_DELAYS.map((length) => new Delay(length));
    this.allPasses = ALL_PASS_DELAYS.map((length) => new Delay(length));
  }

  render({ output }: Buses): void {
    const { words, combs } = this;
    if (words[LEVEL] === 0) return;
    const level = fraction(words[LEVEL]) / combs.length;
    const feedback = COMB_DELAYS.map((length) => FALL ** (length / BLOCK / words[TIME]));
    for (let i = 0; i < BLOCK; i++) {
      let echo = 0;
      for (let index = 0; index < combs.length; index++) {
        const comb = combs[index];
        echo += comb.oldest;
        comb.damped = DAMPING * comb.damped + (1 - DAMPING) * comb.oldest;
        comb.push(output[i] + feedback[index] * comb.damped);
      }
      for (const stage of this.allPasses) {
        const entering = echo + ALL_PASS_GAIN * stage.oldest;
        echo = stage.oldest - ALL_PASS_GAIN * entering;
        stage.push(entering);
      }
      output[i] += level * echo;
    }
  }
}
