/** `npm run test:line-errors [RUNS]`: seeded runs of the record keeper over a bad line. */
import { isDeepStrictEqual } from 'node:util';
import { connect } from '../../src/main/lab/satellite/connect';
import { UserError } from '../../src/shared/errors';
import { LINKS, MODELS, SPEEDS } from '../../src/shared/satellite';
import { recordKeeper } from './records';

const RECORDS = 50;
/** A run takes well under a second. */
const HANG_MS = 120_000;
const runs = Number(process.argv[2] ?? 1000);
const keeper = await recordKeeper(RECORDS);

for (const chance of [0.001, 0.01]) {
  const tally = { right: 0, refused: 0, wrong: 0, retries: 0 };
  for (let seed = 1; seed <= runs; seed++) {
    const spec = {
      model: MODELS[seed % MODELS.length],
      speed: SPEEDS[(seed >> 2) % SPEEDS.length],
      link: LINKS[(seed >> 3) % LINKS.length],
      memoryWords: 8192,
      lineErrors: { chance, seed },
      virtualTime: true,
    };
    const watchdog = setTimeout(() => {
      console.log(`Hung: ${JSON.stringify(spec)}`);
      process.exit(1);
    }, HANG_MS);
    try {
      const session = await connect(spec);
      const result = await keeper.run(session).finally(() => session.close());
      const isRight = isDeepStrictEqual(result, keeper.expected);
      tally[isRight ? 'right' : 'wrong']++;
      tally.retries += (await session.statistics()).retries;
      if (!isRight) console.log(`Wrong: ${JSON.stringify(spec)}, status ${result.status}`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      tally.refused++;
      console.log(`Refused: ${JSON.stringify(spec)}: ${error.message}`);
    }
    clearTimeout(watchdog);
    if (seed % 100 === 0 && seed < runs) console.log(`${seed} of ${runs} at ${chance}`);
  }
  console.log(`${runs} runs of ${RECORDS} records at ${chance}:`, tally);
  if (tally.wrong > 0 || (chance < 0.01 && tally.refused > 0)) process.exitCode = 1;
}
keeper.remove();
