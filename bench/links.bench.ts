import { createHash } from 'node:crypto';
import { Loader } from '../src/main/cp/targets/pdp11/loader';
import { connect } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { wordAt } from '../src/main/pdp11/bytes';
import { MODELS } from '../src/shared/satellite';
import { type Figure, median } from './figure';
import { repeat, ROUNDS } from './timing';

export const title = "Loads of random words, against each link's period rate";

/** The line sets the pace. Escapes take 1 byte in 256, and the rest is for frames and answers. */
const SERIAL_PERCENT = 95;
/** The paper gives these rates as round figures, one of them as "about". */
const PARALLEL_PERCENT = 90;
/** Random words do not pack, so a faster load would be a fault in the simulated link. */
const MOST_PERCENT = 100;

/** The rates are the paper's. Its 9600 baud is 480 words a second, at ten bits to the byte. */
const LINKS = {
  dl11: { wordsPerSecond: 480, atLeast: SERIAL_PERCENT },
  dh11: { wordsPerSecond: 480, atLeast: SERIAL_PERCENT },
  loop: { wordsPerSecond: 3000, atLeast: SERIAL_PERCENT },
  dr11c: { wordsPerSecond: 10_000, atLeast: PARALLEL_PERCENT },
  dma: { wordsPerSecond: 100_000, atLeast: PARALLEL_PERCENT },
} as const;
const LOAD_WORDS = 16 * 1024;
const LOOP_STATIONS = 4;
const DH11_LINES = 16;
const SHORT_LOAD_WORDS = 2 * 1024;

type Link = keyof typeof LINKS;
type Clock = 'simulated' | 'wall';

async function secondsToLoad(session: Session, image: Uint8Array, clock: Clock): Promise<number> {
  const { station, rom } = session.target;
  const now = async (): Promise<number> =>
    clock === 'wall' ? performance.now() / 1000 : (await session.statistics()).simulatedSeconds!;
  const began = await now();
  await new Loader(station, rom, image, () => {}).load({ recall: () => undefined, remember() {} });
  return (await now()) - began;
}

/** Through the operator's console, which owes nothing to the link. */
async function checkLoaded({ console }: Session, image: Uint8Array): Promise<void> {
  for (let address = 0; address < image.length; address += 2) {
    if ((await console!.examine(address)) === wordAt(image, address)) continue;
    throw new Error(`The load is wrong at ${address.toString(8)}.`);
  }
}

/** Loads so many satellites at once, and gives the time that the last of them took. */
async function loadAll(count: number, words: number, spec: SatelliteSpec): Promise<number> {
  const image = createHash('shake256', { outputLength: 2 * words }).digest();
  const clock = spec.virtualTime ? 'simulated' : 'wall';
  const connecting = Array.from({ length: count }, () => connect({ speed: 'period', ...spec }));
  const sessions = await Promise.all(connecting);
  try {
    const times = await Promise.all(sessions.map((each) => secondsToLoad(each, image, clock)));
    for (const session of sessions) await checkLoaded(session, image);
    return Math.max(...times);
  } finally {
    await Promise.all(sessions.map((session) => session.close()));
  }
}

/** `words` is what each line carries, in each of `seconds`. */
function rateFigure(
  name: string,
  link: Link,
  words: number,
  seconds: number[],
  clock: Clock,
): Figure {
  const { wordsPerSecond, atLeast } = LINKS[link];
  const usual = median(seconds);
  return {
    name,
    samples: seconds.map((each) => (100 * words) / each / wordsPerSecond),
    unit: '% of link',
    atLeast,
    atMost: MOST_PERCENT,
    note: `${Math.round(words / usual)} of ${wordsPerSecond} words/s; ${usual.toFixed(2)} s`,
    clock,
    leavesOut: clock === 'wall' ? 'connecting' : "connecting, and the CP's own computing",
  };
}

/** Satellites share a clock only in real time. */
async function together(link: Link, count: number, lines: number): Promise<Figure> {
  const seconds = await repeat(ROUNDS, () =>
    loadAll(count, SHORT_LOAD_WORDS, { link, model: 'lsi-11' }),
  );
  const name = `2K words each, ${count} LSI-11s on one ${link}`;
  return rateFigure(name, link, (count * SHORT_LOAD_WORDS) / lines, seconds, 'wall');
}

export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const link of ['dl11', 'loop', 'dr11c', 'dma'] as const) {
    for (const model of MODELS) {
      const seconds = await loadAll(1, LOAD_WORDS, { link, model, virtualTime: true });
      figures.push(
        rateFigure(`16K words, ${link}, ${model}`, link, LOAD_WORDS, [seconds], 'simulated'),
      );
    }
  }
  return [
    ...figures,
    await together('loop', LOOP_STATIONS, 1),
    await together('dh11', DH11_LINES, DH11_LINES),
  ];
}
