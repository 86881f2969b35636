/**
 * `npm run test:line-errors -- [RUNS [CHANCE...]]`: seeded runs of the record keeper over a line
 * that damages each byte with that chance. Every run must end with the exact file.
 */
import { isDeepStrictEqual } from 'node:util';
import { connect } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { UserError } from '../../src/shared/errors';
import { LINKS, MODELS, SPEEDS } from '../../src/shared/satellite';
import { positiveInteger, runSuite } from '../support/long-suite';
import { recordKeeper } from './records';

const RECORDS = 50;
const SERIAL_LINKS = ['dl11', 'dh11', 'console'] as const;
const USUAL_CHANCES = ['0.001', '0.01'];
/** A run takes well under a second. */
const HANG_MS = 120_000;

type Keeper = Awaited<ReturnType<typeof recordKeeper>>;

interface Outcome {
  verdict: 'right' | 'wrong' | 'refused';
  retries: number;
}

function chanceFrom(text: string): number {
  const chance = Number(text);
  if (chance > 0 && chance < 1) return chance;
  throw new UserError(`CHANCE must lie between 0 and 1, not "${text}".`);
}

/** Every other run is on a link that the duplex package serves. */
function specOf(chance: number, seed: number): SatelliteSpec {
  const [isDuplex, turn] = [seed % 2 === 0, seed >> 1];
  const links = isDuplex ? SERIAL_LINKS : LINKS;
  return {
    model: MODELS[turn % MODELS.length],
    speed: isDuplex ? 'period' : SPEEDS[(turn >> 2) % SPEEDS.length],
    link: links[(turn >> 3) % links.length],
    duplex: isDuplex,
    memoryWords: 8192,
    lineErrors: { chance, seed },
    virtualTime: true,
  };
}

async function runOnce(keeper: Keeper, spec: SatelliteSpec): Promise<Outcome> {
  const watchdog = setTimeout(() => {
    console.log(`Hung: ${JSON.stringify(spec)}`);
    process.exit(1);
  }, HANG_MS);
  try {
    const session = await connect(spec);
    let wasDuplex = false;
    session.target.traps.on(() => (wasDuplex = session.target.isDuplex));
    const result = await keeper.run(session).finally(() => session.close());
    const isRight = isDeepStrictEqual(result, keeper.expected) && wasDuplex === spec.duplex;
    if (!isRight) console.log(`Wrong: ${JSON.stringify(spec)}, status ${result.status}`);
    return { verdict: isRight ? 'right' : 'wrong', retries: (await session.statistics()).retries };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    console.log(`Refused: ${JSON.stringify(spec)}: ${error.message}`);
    return { verdict: 'refused', retries: 0 };
  } finally {
    clearTimeout(watchdog);
  }
}

async function survives(keeper: Keeper, runs: number, chance: number): Promise<boolean> {
  const tally = { right: 0, refused: 0, wrong: 0, retries: 0 };
  for (let seed = 1; seed <= runs; seed++) {
    const { verdict, retries } = await runOnce(keeper, specOf(chance, seed));
    tally[verdict]++;
    tally.retries += retries;
    if (seed % 100 === 0 && seed < runs) console.log(`${seed} of ${runs} at ${chance}`);
  }
  console.log(`${runs} runs of ${RECORDS} records at ${chance}:`, tally);
  if (tally.right < runs) console.log(`FAILED: ${runs - tally.right} did not give the file.`);
  else if (tally.retries === 0) console.log('FAILED: nothing was retried, so nothing was checked.');
  return tally.right === runs && tally.retries > 0;
}

await runSuite(async () => {
  const [count = '1000', ...given] = process.argv.slice(2);
  const runs = positiveInteger('RUNS', count);
  const chances = (given.length > 0 ? given : USUAL_CHANCES).map(chanceFrom);
  const keeper = await recordKeeper(RECORDS);
  try {
    const results: boolean[] = [];
    for (const chance of chances) results.push(await survives(keeper, runs, chance));
    return results.every(Boolean);
  } finally {
    keeper.remove();
  }
});
