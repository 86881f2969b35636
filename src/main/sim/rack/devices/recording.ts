/** Plays a column of a CSV file, or a channel of a WAV file, into an input. */
import { defineDevice } from '../device';
import { readSignal } from '../signal-file';
import type { Signal } from '../signal/signal';
import { TIME_UNITS, type TimeUnit } from '../table/units';

/** Where `seconds` falls among the values; between two of them, a fraction. */
function positionAt({ times, rate = 1 }: Signal, seconds: number): number {
  if (!times) return seconds * rate;
  let [low, high] = [0, times.length - 1];
  if (seconds >= times[high]) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= seconds) low = middle;
    else high = middle;
  }
  return low + (seconds - times[low]) / (times[high] - times[low]);
}

export default defineDevice({
  title: 'Recording',
  settings(z) {
    const column = z.union([z.string(), z.int().min(1)], 'expected a name, or a number from 1');
    return {
      to: z.string().describe('The input that it drives, such as "adv11.ch0".'),
      file: z.string().min(1).describe('A CSV or WAV file, from the project folder.'),
      column: column.optional().describe('The column or channel to play.'),
      time: column.optional().describe('The column that has the time of each row.'),
      rate: z.number().positive().optional().describe('Rows or samples a second.'),
      timeUnit: z
        .enum(Object.keys(TIME_UNITS) as TimeUnit[])
        .optional()
        .describe('What the time column counts.'),
      dateOrder: z.enum(['dmy', 'mdy']).optional().describe('How to read 01/02/2026.'),
      separator: z
        .enum([',', ';', '|', '\t', ' '])
        .optional()
        .describe('What stands between columns.'),
      decimal: z.enum(['.', ',']).optional().describe('The decimal mark.'),
      scale: z.number().optional().describe("Volts for each unit, or for a WAV file's full scale."),
      offset: z.number().default(0).describe('Volts to add.'),
      repeat: z.boolean().default(false).describe('Otherwise the last value stays.'),
    };
  },
  load: (settings, locate) => readSignal(locate(settings.file), settings),
  remark: ({ file }, { description }) => `${file}: playing ${description}.`,

  attach({ settings: { to, file, scale, offset, repeat }, bench }) {
    const stopwatch = bench.stopwatch();
    let signal: Signal | undefined;
    let [readings, position] = [0, 0];

    function advance(playing: Signal): number {
      const { times, rate, values } = playing;
      const length = times?.at(-1);
      const seconds = repeat && length ? stopwatch() % length : stopwatch();
      const reached = times || rate ? positionAt(playing, seconds) : readings++;
      return repeat ? reached % values.length : Math.min(reached, values.length - 1);
    }

    bench.wire(to).source = () => {
      if (!signal) return 0;
      const { values, gain } = signal;
      const index = Math.floor((position = advance(signal)));
      const [here, next] = [values[index], values[(index + 1) % values.length]];
      return offset + (scale ?? signal.scale) * gain * (here + (next - here) * (position - index));
    };
    return {
      begin: (loaded) => ([signal, readings, position] = [loaded, 0, 0]),
      show: () => ({
        To: to,
        File: file,
        ...(signal && {
          Playing: signal.description,
          Value: `${Math.floor(position) + 1} of ${signal.values.length}`,
        }),
      }),
    };
  },
});
