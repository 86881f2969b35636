/** Prints benchmarks' figures, and judges them against their targets. */
import { messageOf, UserError } from '../src/shared/errors';
import { type Benchmark, type Clock, type Figure, median } from './figure';

const CLOCKS: Record<Clock, string> = {
  wall: 'Wall time',
  processor: 'Processor time',
  simulated: 'Simulated time',
  none: 'No clock',
};

const rounded = (value: number): string => String(Number(value.toPrecision(4)));

/** A figure with no value misses even if it has no target. */
function misses({ samples, atLeast = -Infinity, atMost = Infinity }: Figure): boolean {
  const value = median(samples);
  return !(value >= atLeast && value <= atMost);
}

function describe(figure: Figure): string {
  const { name, samples, unit, atLeast, atMost, note } = figure;
  const range = [Math.min(...samples), Math.max(...samples)].map(rounded).join(' to ');
  const remarks = [
    misses(figure) && 'MISSED',
    atLeast !== undefined && `at least ${atLeast}`,
    atMost !== undefined && `at most ${atMost}`,
    samples.length > 1 && `median of ${samples.length}, ${range}`,
    note,
  ].filter(Boolean);
  const amount = rounded(median(samples)).padStart(9);
  return `    ${name.padEnd(52)}${amount} ${unit.padEnd(12)} ${remarks.join('; ')}`.trimEnd();
}

/** Each figure stands under its method, which is printed again whenever it changes. */
function printFigures(figures: Figure[], print: (line: string) => void): void {
  let heading = '';
  for (const figure of figures) {
    const method = `  ${CLOCKS[figure.clock]}. Leaves out ${figure.leavesOut}.`;
    if (method !== heading) print((heading = method));
    print(describe(figure));
  }
}

/** Gives a line for each failure: a missed target, an error, or no figures at all. */
export async function report(
  benchmark: Benchmark,
  print: (line: string) => void,
): Promise<string[]> {
  try {
    const figures = await benchmark.run();
    printFigures(figures, print);
    if (figures.length === 0) return ['It measured nothing.'];
    return figures.filter(misses).map(({ name }) => `MISSED: ${name}`);
  } catch (error) {
    const hasStack = error instanceof Error && !(error instanceof UserError);
    print(`  ${hasStack ? error.stack : messageOf(error)}`);
    return [messageOf(error)];
  }
}
