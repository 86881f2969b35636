/** `npm run test:random-c -- [COUNT [FIRST_SEED]]`, or `-- show SEED` to print a program. */
import { positiveInteger, runSuite } from '../../../support/long-suite';
import { HOST_COMPILER_NAMES, requirePeer } from '../../../support/peers';
import { disagreements } from './compare';
import { randomProgram } from './program';

const PROGRAMS_PER_HOST_BUILD = 50;

function compareMany(count: number, first: number): boolean {
  const compiler = requirePeer(...HOST_COMPILER_NAMES);
  let failures = 0;
  for (let done = 0; done < count; done += PROGRAMS_PER_HOST_BUILD) {
    const seeds = Array.from(
      { length: Math.min(PROGRAMS_PER_HOST_BUILD, count - done) },
      (_, index) => first + done + index,
    );
    for (const line of disagreements(compiler, seeds)) {
      console.log(line);
      failures++;
    }
  }
  console.log(
    `${count} programs from seed ${first}, each built three ways: ${failures} builds disagree with ${compiler}.`,
  );
  return failures === 0;
}

await runSuite(() => {
  const [what = '2000', seed = '1'] = process.argv.slice(2);
  const first = positiveInteger('SEED', seed);
  if (what !== 'show') return compareMany(positiveInteger('COUNT', what), first);
  console.log(randomProgram(first));
  return true;
});
