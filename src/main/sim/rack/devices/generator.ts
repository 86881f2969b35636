/** A signal generator. */
import { defineDevice } from '../device';
import { whiteNoise } from '../noise';

/** Each gives a level from −1 to 1, for a phase from 0 to 1. */
const SHAPES = {
  sine: (phase: number): number => Math.sin(2 * Math.PI * phase),
  square: (phase: number): number => (phase < 0.5 ? 1 : -1),
  triangle: (phase: number): number => 1 - 4 * Math.abs(((phase + 0.25) % 1) - 0.5),
  sawtooth: (phase: number): number => 2 * phase - 1,
};

export default defineDevice({
  title: 'Signal generator',
  settings: (z) => ({
    to: z.string().describe('The input that it drives, such as "adv11.ch0".'),
    wave: z.enum(['sine', 'square', 'triangle', 'sawtooth', 'noise']).default('sine'),
    hertz: z.number().min(0).max(1e6).default(1),
    volts: z.number().default(1).describe('From the middle to a peak.'),
    offset: z.number().default(0).describe('The middle, in volts.'),
  }),

  attach({ settings: { to, wave, hertz, volts, offset }, bench }) {
    const seconds = bench.stopwatch();
    let noise = whiteNoise();
    const level = (): number =>
      wave === 'noise' ? noise() : SHAPES[wave]((seconds() * hertz) % 1);
    bench.wire(to).source = () => offset + volts * level();
    return {
      begin: () => (noise = whiteNoise()),
      show: () => ({
        To: to,
        Wave: wave === 'noise' ? wave : `${wave}, ${hertz} Hz`,
        Level: `${offset} ± ${volts} V`,
      }),
    };
  },
});
