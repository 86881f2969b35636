import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildProgram } from '../src/main/toolchain/build';
import { BuildError } from '../src/shared/diagnostic';
import { HOST_COMPILER_NAMES, requirePeer } from '../test/support/peers';
import type { Figure, Method } from './figure';
import { inTurns, repeat, timed } from './timing';
import { Workshop } from './workshop';

export const title = 'Compiling and linking, warm';

const LINES = 1000;
const GROWTH = 10;
const WARM_UPS = 8;
const BUILDS = 21;
const LARGE_BUILDS = 7;
const METHOD: Method = {
  clock: 'wall',
  leavesOut: `Node's start-up and ${WARM_UPS} builds of warm-up; the host's compiler starts each time`,
};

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

type Flag = '-O' | '-g';

async function millisecondsToBuild(cwd: string, file: string, flag: Flag): Promise<number> {
  const start = performance.now();
  const { executable, diagnostics } = await buildProgram({
    cwd,
    files: [file],
    output: 'a.out',
    optimise: flag === '-O',
    debug: flag === '-g',
  });
  if (!executable) throw new BuildError(diagnostics);
  return performance.now() - start;
}

async function measure(cwd: string, hostCompiler: string, flag: Flag): Promise<Figure[]> {
  const small = (): Promise<number> => millisecondsToBuild(cwd, 'small.c', flag);
  const onHost = (): number =>
    1000 *
    timed(() => execFileSync(hostCompiler, [flag, '-o', 'host', 'small.c'], { cwd })).seconds;
  await repeat(WARM_UPS, small);
  const speed = await inTurns(small, onHost, BUILDS);
  // Both sides compile as many lines, so that each has its share of garbage collection.
  const growth = await inTurns(
    () => millisecondsToBuild(cwd, 'large.c', flag),
    async () => (await repeat(GROWTH, small)).reduce((sum, time) => sum + time) / GROWTH,
    LARGE_BUILDS,
  );
  return [
    {
      name: `${LINES} lines, ${flag}`,
      samples: speed.ratios,
      unit: '× host cc',
      atMost: 1,
      note: speed.medians.map((time) => `${time.toFixed(0)} ms`).join(' against '),
      ...METHOD,
    },
    {
      name: `${GROWTH} times the source, ${flag}`,
      samples: growth.ratios,
      unit: 'times',
      atMost: 12,
      ...METHOD,
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const hostCompiler = requirePeer(...HOST_COMPILER_NAMES);
  return Workshop.use(async ({ folder }) => {
    writeFileSync(join(folder, 'small.c'), sourceOf(LINES));
    writeFileSync(join(folder, 'large.c'), sourceOf(LINES * GROWTH));
    return [
      ...(await measure(folder, hostCompiler, '-O')),
      ...(await measure(folder, hostCompiler, '-g')),
    ];
  });
}
