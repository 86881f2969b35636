import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import { Tally, checkValues } from '../test/toolchain/cc/values/check';
import type { Figure } from './figure';

export const title = 'The locals that can be printed in a -g -O build, against the -g build';

const PROGRAMS = join(PACKAGE_ROOT, 'bench', 'programs');
const PRINTABLE_TARGET = 90;
/** How often each instruction is looked at, if it starts no statement. */
const MOST_LOOKS = 100;

const PROCESSORS = [
  { model: '11/45', eis: true, fpp: true },
  { model: '11/20', eis: false, fpp: false },
];

type Counts = Tally['locals'];

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
const share = ({ live, printable }: Counts): number => (100 * printable) / live;
const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(', ');

function printable(name: string, value: number, note: string): Figure {
  return {
    name,
    samples: [value],
    clock: 'none',
    leavesOut: 'statements of inlined functions, and those with no code of their own',
    unit: '%',
    atLeast: PRINTABLE_TARGET,
    note,
  };
}

const counted = (name: string, counts: Counts): Figure =>
  printable(name, share(counts), `${counts.printable} of ${counts.live}`);

async function measure({ model, ...processor }: (typeof PROCESSORS)[number]): Promise<Figure[]> {
  const tally = new Tally();
  const { locals, moved, statements } = tally;
  const programs: Figure[] = [];
  for (const name of readdirSync(PROGRAMS)) {
    const before = { ...locals };
    const options = { name, ...processor, mostLooks: MOST_LOOKS, everyStatement: true };
    await checkValues(readFileSync(join(PROGRAMS, name), 'utf8'), options, tally);
    const own = { live: locals.live - before.live, printable: locals.printable - before.printable };
    programs.push({ ...counted(`${model}: ${name}`, own), atLeast: undefined });
  }
  const sites = [...tally.sites.values()];
  const total = sum(Object.values(statements));
  return [
    ...programs,
    counted(`${model}: live locals that can be printed`, locals),
    counted(`${model}: the same, of those that left memory`, moved),
    printable(
      `${model}: the same, counting each line once`,
      sum(sites.map(share)) / sites.length,
      `${sites.length} pairs of a line and a local`,
    ),
    {
      name: `${model}: statements left out`,
      samples: [(100 * (total - statements.paired)) / total],
      clock: 'none',
      leavesOut: 'nothing',
      unit: '%',
      note: listed(statements),
    },
    {
      name: `${model}: wrong values`,
      samples: [tally.wrong],
      clock: 'none',
      leavesOut: `stops within a statement after an instruction's first ${MOST_LOOKS} runs, and array elements past the eighth`,
      unit: 'values',
      atMost: 0,
      note: [
        `compared: ${listed(tally.compared)}`,
        `not compared: ${listed(tally.uncompared)}`,
        `${tally.halfStored} half stored`,
        ...tally.faults.values(),
      ].join('; '),
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const processor of PROCESSORS) figures.push(...(await measure(processor)));
  return figures;
}
