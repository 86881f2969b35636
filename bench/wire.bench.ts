import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { attach, simulate } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { Figure, Method } from './figure';
import { Workshop } from './workshop';

export const title = 'An LSI-11 at 9600 baud, in simulated time';

const SPEC = { model: 'lsi-11', speed: 'period', baud: 9600, virtualTime: true } as const;
const BYTES_PER_SECOND = 960;
const WRITES = 100;
const WRITE_BYTES = 20;
const LOADING: Method = {
  clock: 'simulated',
  leavesOut: "connecting, building, and the CP's own computing",
};
const WRITING: Method = {
  clock: 'none',
  leavesOut: `loading and ending: it is what ${WRITES} more writes add, for each`,
};

interface Load {
  imageBytes: number;
  sentBytes: number;
  /** The image's bytes a second, as a percentage of the line's. */
  rate: number;
}

let turnarounds = 0;

/** Each write of the CP's follows an answer, so each is one turnaround. */
async function onSatellite<T>(work: (session: Session) => Promise<T>, duplex = true): Promise<T> {
  const simulated = await simulate(SPEC);
  const { line } = simulated;
  const write = line.write.bind(line);
  line.write = (bytes) => {
    turnarounds++;
    write(bytes);
  };
  const session = await attach({ ...SPEC, duplex }, line, simulated);
  return work(session).finally(() => session.close());
}

async function load(workshop: Workshop, session: Session, source: string): Promise<Load> {
  const { imageBytes, start } = await workshop.build(session, source);
  const before = await session.statistics();
  const loaded = new Promise<void>((resolve) =>
    session.stateChanged.on((state) => state === 'running' && resolve()),
  );
  const program = start();
  await loaded;
  const after = await session.statistics();
  program.kill();
  await program.ended;
  const seconds = after.simulatedSeconds! - before.simulatedSeconds!;
  const sentBytes = after.loadBytes - before.loadBytes;
  return { imageBytes, sentBytes, rate: (100 * imageBytes) / seconds / BYTES_PER_SECOND };
}

function noiseProgram(): string {
  const noise = createHash('shake256', { outputLength: 32_000 }).digest();
  return `unsigned char noise[] = {${noise.join()}}; int main(int n) { return noise[n]; }`;
}

const program = (name: string): string =>
  readFileSync(new URL(`programs/${name}.c`, import.meta.url), 'utf8');

/** About 16 KB, with much of libc behind the program's own code. */
function largeProgram(extraLine: string): string {
  return `#include <math.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <time.h>
    static void greet(const char *name) { printf("hello, %s\\n", name); ${extraLine} }
    ${program('interpreter')}
    int main(int n, char **v) {
      time_t now = time(0); double x; char date[40];
      strftime(date, sizeof date, "%A", localtime(&now));
      while (n--) greet(v[n]);
      if (scanf("%lf", &x) == 1) printf("%g %s %s", sqrt(exp(x)), date, ctime(&now));
      return run();
    }`;
}

async function loadFigures(workshop: Workshop): Promise<Figure[]> {
  const noise = await onSatellite((session) => load(workshop, session, noiseProgram()));
  const [cold, again] = await onSatellite(async (session) => [
    await load(workshop, session, largeProgram('')),
    await load(workshop, session, largeProgram('printf("%d letters\\n", name[0] + 1);')),
  ]);
  const unit = '% of line';
  return [
    { name: 'cold load of random bytes', samples: [noise.rate], unit, atLeast: 95, ...LOADING },
    {
      name: `cold load of a ${cold.imageBytes}-byte program`,
      samples: [cold.rate],
      unit,
      atLeast: 100,
      ...LOADING,
    },
    {
      name: 'reload after a line is added near its start',
      samples: [(100 * again.sentBytes) / cold.sentBytes],
      unit: '% of cold',
      atMost: 20,
      note: `${again.sentBytes} bytes against ${cold.sentBytes}`,
      clock: 'none',
      leavesOut: "the satellite's time to check and move what it keeps",
    },
  ];
}

async function writeCost(workshop: Workshop, count: number): Promise<[number, number]> {
  return onSatellite(async (session) => {
    const source = `#include <unistd.h>
      volatile int count = ${count}; char text[${WRITE_BYTES}];
      int main(void) { while (count--) if (write(1, text, sizeof text) != sizeof text) return 1; }`;
    const { start } = await workshop.build(session, source);
    const before = turnarounds;
    const { status } = await start().ended;
    if (status !== 0) throw new Error(`The writer ended with status ${status}.`);
    const { bytesToSp, bytesFromSp } = await session.statistics();
    return [bytesToSp + bytesFromSp, turnarounds - before];
  }, false);
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async (workshop) => {
    const loads = await loadFigures(workshop);
    const few = await writeCost(workshop, 1);
    const many = await writeCost(workshop, 1 + WRITES);
    const [bytes, turns] = many.map((total, i) => (total - few[i]) / WRITES);
    return [
      ...loads,
      {
        name: 'a small write through the ROM alone, beyond its data',
        samples: [bytes - WRITE_BYTES],
        unit: 'bytes',
        atMost: 80,
        ...WRITING,
      },
      { name: 'the same', samples: [turns], unit: 'turnaround', atMost: 1, ...WRITING },
    ];
  });
}
