import type { Range } from './range';

const STEPS = [
  0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60,
  120, 300, 600, 1800, 3600,
];

/** Such as `4.25 s` or `2:04.25`. */
export function timeText(seconds: number, decimals = 3): string {
  const rounded = Number(seconds.toFixed(decimals));
  if (rounded < 60) return `${rounded.toFixed(decimals)} s`;
  const rest = (rounded % 60).toFixed(decimals).replace(/^\d(?!\d)/, '0$&');
  return `${Math.floor(rounded / 60)}:${rest}`;
}

/** What the clock could not measure is less than its `resolution`. */
export function durationText(seconds: number, resolution = 0): string {
  if (seconds < resolution / 2) return `<${durationText(resolution)}`;
  if (seconds < 0.000_9995) return `${Math.round(1e6 * seconds)} µs`;
  if (seconds < 0.9995) return `${Number((1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0))} ms`;
  if (seconds < 99.5) return `${Number(seconds.toPrecision(seconds < 10 ? 3 : 2))} s`;
  return `${Number((seconds / 60).toFixed(1))} min`;
}

/** At most about `most` round times. */
export function axisTicks({ from, to }: Range, most: number): { at: number; text: string }[] {
  const step = STEPS.find((each) => each * most >= to - from) ?? STEPS.at(-1)!;
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const first = Math.max(0, Math.ceil(from / step));
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
    const at = (first + index) * step;
    return { at, text: timeText(at, decimals) };
  });
}
