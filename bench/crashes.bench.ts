import { type Figure, median, type Method } from './figure';
import { repeat } from './timing';
import { compiledPrograms, type Program, runWhole, SYSTEM_PROGRAMS } from './whole-programs';

export const title = "What the simulator's guard and the compiler's checks cost";

/** A difference of a few per cent needs many rounds to show through a host's noise. */
const ROUNDS = 9;
const MOST_FOR_GUARD = 1.05;
const WALL: Method = { clock: 'wall', leavesOut: 'start-up, building and loading' };

async function guardCost(program: Program): Promise<Figure> {
  const timeWith = async (guard: boolean): Promise<number> =>
    (await runWhole(program, { spec: { guard } })).seconds;
  // Each side goes first once in a round, so that neither gains from its place.
  const ratios = await repeat(ROUNDS, async () => {
    const first = await timeWith(true);
    const unguarded = (await timeWith(false)) + (await timeWith(false));
    return (first + (await timeWith(true))) / unguarded;
  });
  return { name: program.name, samples: ratios, unit: '× the time with no guard', ...WALL };
}

async function checksCost(optimise: boolean): Promise<Figure[]> {
  const [sizes, times]: number[][] = [[], []];
  for (const program of compiledPrograms(0.005)) {
    const spec = { speed: 'period' } as const;
    const checked = await runWhole(program, { spec, build: { optimise, checks: true } });
    const plain = await runWhole(program, { spec, build: { optimise } });
    sizes.push(checked.imageBytes / plain.imageBytes);
    times.push(checked.simulatedSeconds / plain.simulatedSeconds);
  }
  const name = `checks ${optimise ? 'with' : 'without'} -O, in seven programs`;
  const unit = '× without';
  return [
    {
      name: `${name}: text and data`,
      samples: sizes,
      unit,
      clock: 'none',
      leavesOut: 'bss and stack',
    },
    { name: `${name}: time on an 11/45`, samples: times, unit, ...WALL, clock: 'simulated' },
  ];
}

export async function run(): Promise<Figure[]> {
  const [compiled, system]: Figure[][] = [[], []];
  for (const program of compiledPrograms(2)) compiled.push(await guardCost(program));
  for (const program of SYSTEM_PROGRAMS) system.push(await guardCost(program));
  const samples = compiled.map((figure) => median(figure.samples));
  return [
    {
      ...compiled[0],
      name: 'the guard, on seven compiled programs',
      samples,
      atMost: MOST_FOR_GUARD,
    },
    ...compiled.map((figure) => ({ ...figure, name: `  ${figure.name}` })),
    ...system.map((figure) => ({
      ...figure,
      name: `the guard, on ${figure.name}`,
      atMost: MOST_FOR_GUARD,
    })),
    ...(await checksCost(false)),
    ...(await checksCost(true)),
  ];
}
