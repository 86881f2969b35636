import { SAMPLE_RATE } from '../../../../shared/devices';

/** Heights from 0 to 1, evenly spaced from left to right. */
export type Trace = number[];

export const [LOWEST_HERTZ, HIGHEST_HERTZ] = [40, SAMPLE_RATE / 2];
export const WAVEFORM_MS = 20;
const [QUIETEST_DB, LOUDEST_DB] = [-100, -15];
const SPECTRUM_POINTS = 240;
const OCTAVES = Math.log2(HIGHEST_HERTZ / LOWEST_HERTZ);

/** Where a frequency lies across the spectrum, from 0 to 1. */
export const placeOf = (hertz: number): number => Math.log2(hertz / LOWEST_HERTZ) / OCTAVES;

/** It starts where the wave rises through zero, as an oscilloscope's does, and so stands still. */
export function waveformOf(analyser: AnalyserNode): Trace {
  const length = (WAVEFORM_MS * SAMPLE_RATE) / 1000;
  const all = new Float32Array(analyser.fftSize);
  analyser.getFloatTimeDomainData(all);
  const start = all.findLastIndex(
    (sample, at) => at + length <= all.length && all[at - 1] < 0 && sample >= 0,
  );
  const shown = all.subarray(Math.max(0, start), Math.max(0, start) + length);
  return Array.from(shown, (sample) => (1 + sample) / 2);
}

/** Each octave has the same width, and each point is the loudest of its band. */
export function spectrumOf(analyser: AnalyserNode): Trace {
  const decibels = new Float32Array(analyser.frequencyBinCount);
  analyser.getFloatFrequencyData(decibels);
  const binAt = (point: number): number =>
    (LOWEST_HERTZ * 2 ** ((OCTAVES * point) / SPECTRUM_POINTS) * analyser.fftSize) / SAMPLE_RATE;
  const heightOf = (level: number): number =>
    Math.max(0, Math.min(1, (level - QUIETEST_DB) / (LOUDEST_DB - QUIETEST_DB)));
  return Array.from({ length: SPECTRUM_POINTS }, (_, point) => {
    const [from, to] = [binAt(point), binAt(point + 1)];
    const bin = Math.floor(from);
    if (to - from >= 1) return heightOf(Math.max(...decibels.subarray(bin, to)));
    const [left, right] = [heightOf(decibels[bin]), heightOf(decibels[bin + 1])];
    return left + (right - left) * (from - bin);
  });
}

/** A trace as an SVG path, in a square of side 1. */
export function pathOf(trace: Trace): string {
  const points = trace.map(
    (height, at) => `${(at / (trace.length - 1)).toFixed(4)},${(1 - height).toFixed(3)}`,
  );
  return points.join(' ');
}
