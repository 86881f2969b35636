/** `npm run bench -- [NAME...]` */
import { readdirSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { UserError } from '../src/shared/errors';
import { runSuite } from '../test/support/long-suite';
import type { Benchmark } from './figure';
import { report } from './report';

const SUFFIX = '.bench.ts';

function choose(names: string[]): string[] {
  const all = readdirSync(new URL('.', import.meta.url))
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  const unknown = names.find((name) => !all.includes(name));
  if (unknown === undefined) return names.length > 0 ? names : all;
  throw new UserError(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);
}

await runSuite(async () => {
  const names = choose(process.argv.slice(2));
  const load = loadavg()[0].toFixed(2);
  console.log(`Node ${process.version}, ${availableParallelism()} cores, load average ${load}`);
  const failures: string[] = [];
  for (const name of names) {
    const benchmark = (await import(`./${name}${SUFFIX}`)) as Benchmark;
    console.log(`\n${benchmark.title} (${name})`);
    failures.push(...(await report(benchmark, console.log)).map((line) => `  ${name}: ${line}`));
  }
  if (failures.length > 0) console.error(['\nFailed:', ...failures].join('\n'));
  return failures.length === 0;
});
