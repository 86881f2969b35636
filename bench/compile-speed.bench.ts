import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildProgram } from '../src/main/toolchain/build';
import { BuildError } from '../src/shared/diagnostic';
import type { Figure } from './figure';

export const title = 'Compiling and linking, warm';

const LINES = 1000;
const GROWTH = 10;
const WARM_UPS = 8;
const RUNS = 7;

/** `@` makes the names of each copy its own. */
const PART = `#define LIMIT@ (16 + @ % 8)

/* A table of names, searched in order. */
struct entry@ {
    const char *name;
    unsigned hash;
    long total;
};

static struct entry@ table@[3];
static int used@;

static unsigned hash@(const char *text)
{
    unsigned value = @;

    while (*text)
        value = value * 31 + *text++;
    return value;
}

static struct entry@ *find@(const char *name)
{
    unsigned hash = hash@(name);
    int i;

    for (i = 0; i < used@; i++) {
        if (table@[i].hash == hash && strcmp(table@[i].name, name) == 0)
            return &table@[i];
    }
    return NULL;
}

int count@(const char *name, int amount)
{
    struct entry@ *entry = find@(name);

    if (entry == NULL || amount > LIMIT@) {
        printf("no %s\\n", name);
        return -1;
    }
    switch (amount) {
    case 0:
        return used@++;
    default:
        entry->total += amount;
    }
    return 0;
}
`;

function sourceOf(lines: number): string {
  const copies = Array.from({ length: Math.ceil(lines / PART.split('\n').length) }, (_, n) => n);
  return [
    '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>',
    ...copies.map((n) => PART.replaceAll('@', String(n))),
    `int main(int argc, char **argv)\n{`,
    // The linker drops the other half, without which the large program would not fit.
    ...copies.filter((n) => n % 2).map((n) => `    count${n}(*argv, argc);`),
    '}',
  ].join('\n');
}

/** The mean time of a build that writes its program, in milliseconds. */
async function timeToBuild(
  cwd: string,
  file: string,
  optimise: boolean,
  builds: number,
): Promise<number> {
  const start = performance.now();
  for (let done = 0; done < builds; done++) {
    const { executable, diagnostics } = await buildProgram({
      cwd,
      files: [file],
      output: 'a.out',
      optimise,
      debug: !optimise,
    });
    if (!executable) throw new BuildError(diagnostics);
  }
  return (performance.now() - start) / builds;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The two sizes take turns, and equal shares of the time, so that other work slows both alike. */
async function measure(cwd: string, optimise: boolean): Promise<Figure[]> {
  const flag = optimise ? '-O' : '-g';
  const times: number[] = [];
  const ratios: number[] = [];
  await timeToBuild(cwd, 'small.c', optimise, WARM_UPS);
  for (let round = 0; round < RUNS; round++) {
    times.push(await timeToBuild(cwd, 'small.c', optimise, GROWTH));
    ratios.push((await timeToBuild(cwd, 'large.c', optimise, 1)) / times[round]);
  }
  return [
    { name: `${LINES} lines, ${flag}`, value: median(times), unit: 'ms', atMost: 300 },
    {
      name: `${GROWTH} times the source, ${flag}`,
      value: median(ratios),
      unit: 'times',
      atMost: 12,
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), 'sps-bench-'));
  try {
    writeFileSync(join(cwd, 'small.c'), sourceOf(LINES));
    writeFileSync(join(cwd, 'large.c'), sourceOf(LINES * GROWTH));
    return [...(await measure(cwd, true)), ...(await measure(cwd, false))];
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
