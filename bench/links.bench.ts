import { createHash } from 'node:crypto';
import { Loader } from '../src/main/cp/targets/pdp11/loader';
import { connect } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { MODELS, type LinkKind } from '../src/shared/satellite';
import type { Figure } from './figure';

export const title = "Loads of random words, against each link's period rate";

/** In words a second, as the paper gives them. */
const PERIOD_RATES = { dl11: 480, loop: 3000, dr11c: 10_000, dma: 100_000 } as const;
const LOAD_WORDS = 16 * 1024;
const LOOP_STATIONS = 4;
const DH11_LINES = 16;
const SHORT_LOAD_WORDS = 2 * 1024;

interface Times {
  simulated: number;
  wall: number;
}

async function secondsToLoad(session: Session, words: number): Promise<Times> {
  const image = createHash('shake256', { outputLength: 2 * words }).digest();
  const { station, rom } = session.target;
  const now = async (): Promise<Times> => ({
    simulated: (await session.statistics()).simulatedSeconds!,
    wall: performance.now() / 1000,
  });
  const before = await now();
  await new Loader(station, rom, image, () => {}).load({ recall: () => undefined, remember() {} });
  const after = await now();
  return { simulated: after.simulated - before.simulated, wall: after.wall - before.wall };
}

/** Loads so many satellites at once, and gives the time that the last of them took. */
async function loadAll(count: number, words: number, spec: SatelliteSpec): Promise<Times> {
  const connecting = Array.from({ length: count }, () => connect({ speed: 'period', ...spec }));
  const sessions = await Promise.all(connecting);
  const times = await Promise.all(sessions.map((session) => secondsToLoad(session, words)));
  await Promise.all(sessions.map((session) => session.close()));
  const longest = (clock: keyof Times): number => Math.max(...times.map((each) => each[clock]));
  return { simulated: longest('simulated'), wall: longest('wall') };
}

function rateFigure(name: string, words: number, seconds: number, periodRate: number): Figure {
  const rate = words / seconds;
  const note = `${Math.round(rate)} of ${periodRate} words/s; ${seconds.toFixed(2)} s`;
  return { name, value: (100 * rate) / periodRate, unit: '% of link', note };
}

export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [link, rate] of Object.entries(PERIOD_RATES) as [LinkKind, number][]) {
    for (const model of MODELS) {
      const { simulated } = await loadAll(1, LOAD_WORDS, { link, model, virtualTime: true });
      figures.push(rateFigure(`16K words, ${link}, ${model}`, LOAD_WORDS, simulated, rate));
    }
  }
  // Satellites share a clock only in real time.
  const shared = async (link: LinkKind, count: number, rate: number): Promise<Figure> => {
    const { wall } = await loadAll(count, SHORT_LOAD_WORDS, { link, model: 'lsi-11' });
    const name = `${count} LSI-11s at once on one ${link}, in real time`;
    return rateFigure(name, count * SHORT_LOAD_WORDS, wall, rate);
  };
  figures.push(await shared('loop', LOOP_STATIONS, PERIOD_RATES.loop));
  figures.push(await shared('dh11', DH11_LINES, DH11_LINES * PERIOD_RATES.dl11));
  return figures;
}
