import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readExecutableFile } from '../src/main/lab/run/executable';
import { Run } from '../src/main/lab/run/run';
import { attach, simulate } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../src/main/lab/satellite/spec';
import { encodeAout } from '../src/main/pdp11/aout';
import { wordAt } from '../src/main/pdp11/bytes';
import type { SimulatedSatellite } from '../src/main/sim/satellite';
import { assemble } from '../src/main/toolchain/as/assemble';
import { linkRaw } from '../src/main/toolchain/ld/raw';
import type { Figure } from './figure';
import { Workshop } from './workshop';

export const title = 'Calls and output at 9600 baud, in simulated time';

const BYTES_PER_SECOND = 960;
const LINE = 'this is line number 1 of a short listing\n';
const LINES = 100;
const CALLS = 200;
const SMALL_BYTES = 20;
const SETTINGS_POINTER = 0o44;
const TIMES = [0o26, 0o32];

/** Builds the file `a.out`. */
type Maker = (workshop: Workshop, session: Session) => Promise<unknown>;

const inC =
  (source: string): Maker =>
  (workshop, session) =>
    workshop.build(
      session,
      `#include <fcntl.h>\n#include <stdlib.h>\n#include <unistd.h>\n${source}`,
    );

/** A program with no trap handler, whose calls are indirect, as those of V6's library are. */
const forV6 =
  (text: string): Maker =>
  async ({ folder }) => {
    const { bytes } = linkRaw([assemble(`${text}\n.even`, { file: 'v6.s' })]);
    const header = {
      magic: 0o407,
      textSize: bytes.length,
      dataSize: 0,
      bssSize: 0,
      entry: 0,
    } as const;
    writeFileSync(join(folder, 'a.out'), encodeAout(header, bytes, []));
  };

const printsInC = (step: number): Maker =>
  inC(`char line[] = ${JSON.stringify(LINE)}; int written;
    int main(void) {
      for (int n = 0; n < ${LINES}; n++)
        for (char *p = line; *p; p += ${step}) written += write(1, p, ${step});
    }`);

const printsInV6 = (step: number): Maker =>
  forV6(`mov $${LINES}.,r4
    1: mov $line,call+2
    2: mov $1,r0; sys 0; call; add r0,call+2; cmp call+2,$line+${LINE.length}.; blo 2b
    sob r4,1b; clr r0; sys exit
    call: sys write; 0; ${step}.
    line: <${LINE.trim()}\\n>`);

interface Rig {
  session: Session;
  simulated: SimulatedSatellite;
  workshop: Workshop;
  seconds(): Promise<number>;
  /** Runs `a.out` at the satellite's terminal. */
  run(): Promise<void>;
}

async function onRig<T>(
  given: SatelliteSpec,
  make: Maker,
  measure: (rig: Rig) => Promise<T>,
): Promise<T> {
  const spec = { speed: 'period', baud: 9600, virtualTime: true, ...given } as const;
  const simulated = await simulate(spec);
  const session = await attach(spec, simulated.line, simulated);
  return Workshop.use(async (workshop) => {
    await make(workshop, session);
    const { folder } = workshop;
    const file = readExecutableFile(join(folder, 'a.out'));
    const [input, output, error] = ['terminal', 'terminal', 'terminal'] as const;
    const streams = { terminal: session.terminal, input, output, error };
    const run = async (): Promise<void> => {
      const request = { file, args: ['a.out'], root: folder, cwd: folder, streams };
      const { status, reason } = await new Run(session, request).ended;
      if (status !== 0) throw new Error(`The program ended with ${reason}.`);
    };
    const seconds = async (): Promise<number> => (await simulated.counters()).simulatedSeconds;
    return measure({ session, simulated, workshop, seconds, run });
  }).finally(() => session.close());
}

function output(name: string, spec: SatelliteSpec, make: Maker, atLeast: number): Promise<Figure> {
  return onRig(spec, make, async ({ session, seconds, run }) => {
    const times: Promise<number>[] = [];
    let shown = '';
    session.screen.received.on((bytes) => {
      times.push(seconds());
      shown += Buffer.from(bytes).toString();
    });
    await run();
    if (shown !== LINE.replace('\n', '\r\n').repeat(LINES)) throw new Error('The output is wrong.');
    const took = (await times.at(-1)!) - (await times[0]);
    return {
      name,
      samples: [(100 * LINE.length * LINES) / took / BYTES_PER_SECOND],
      unit: '% of line',
      atLeast,
      note: `${(await session.statistics()).retries} retries`,
      clock: 'simulated',
      leavesOut: 'loading: it is from the first character on the screen to the last',
    };
  });
}

/** From the moment when the program counts a character as written, while it writes all it can. */
function delay(): Promise<Figure> {
  const spec = { model: 'lsi-11', link: 'console' } as const;
  return onRig(spec, printsInC(1), async ({ session, simulated, workshop, seconds, run }) => {
    const counter = readExecutableFile(join(workshop.folder, 'a.out')).executable.addressOf(
      '_written',
    )!;
    const looks: Promise<[number, number | undefined]>[] = [];
    const shownAt: Promise<number>[] = [];
    simulated.line.received.on(() => {
      if (shownAt.length > 0)
        looks.push(Promise.all([seconds(), simulated.console.examine(counter)]));
    });
    session.screen.received.on((bytes) => {
      for (const byte of bytes) if (byte !== 0o15) shownAt.push(seconds());
    });
    await run();
    const seen = await Promise.all(looks);
    // The look before the count had passed a character was before that was written.
    const writtenAfter = (index: number): number =>
      seen[Math.max(0, seen.findIndex(([, count = 0]) => count > index) - 1)][0];
    const delays = (await Promise.all(shownAt)).map((at, index) => at - writtenAfter(index));
    return {
      name: 'the longest that a gathered character takes to appear',
      samples: [Math.max(...delays)],
      unit: 's',
      atMost: 0.1,
      clock: 'simulated',
      leavesOut: "the way back to a terminal at the satellite, and the CP's own computing",
    };
  });
}

async function callCost(
  name: string,
  spec: SatelliteSpec,
  make: (count: number) => Maker,
  dataBytes = 0,
): Promise<Figure> {
  const bytesOf = (count: number): Promise<number> =>
    onRig(spec, make(count), async ({ session, workshop, run }) => {
      writeFileSync(join(workshop.folder, 'file'), 'x'.repeat(SMALL_BYTES * (CALLS + 1)));
      await run();
      const { bytesToSp, bytesFromSp, loadBytes } = await session.statistics();
      return bytesToSp + bytesFromSp - loadBytes;
    });
  return {
    name: `${name}, beyond its data`,
    samples: [((await bytesOf(1 + CALLS)) - (await bytesOf(1))) / CALLS - dataBytes],
    unit: 'bytes',
    atMost: 28,
    clock: 'none',
    leavesOut: `loading and ending: it is what ${CALLS} more calls add, for each, both ways`,
  };
}

const callsInC =
  (call: string) =>
  (count: number): Maker =>
    inC(`volatile int count = ${count}; char text[${SMALL_BYTES}];
    int main(void) { int file = open("file", O_RDWR); while (count--) if (${call} < 0) return 1; }`);

const callsInV6 =
  (call: string) =>
  (count: number): Maker =>
    forV6(`sys open; name; 2; mov r0,r3; mov $${count}.,r4
    1: mov r3,r0; sys 0; call; bes 2f; sob r4,1b; clr r0
    2: sys exit
    call: sys ${call}; text; ${SMALL_BYTES}.
    text: .=.+${SMALL_BYTES}.
    name: <file\\0>`);

const MIXED_CALLS = `char block[512];
  void calls(void *unused) {
    for (int n = 0; n < 20; n++) {
      int file = creat("a file with a long name", 0666);
      write(file, block, sizeof block); write(file, block, 10); close(file);
      file = open("a file with a long name", 0);
      read(file, block, sizeof block); close(file);
      write(1, "a line for the terminal\\n", 24);
      sbrk(2000);
    }
    sleep(1); _exit(0);
  }`;

const CALLERS = {
  alone: inC(`${MIXED_CALLS} int main(void) { calls(0); }`),
  'among tasks': inC(`#include <tasks.h>
    ${MIXED_CALLS}
    void restless(void *unused) { for (;;) task_sleep(2); }
    int main(void) {
      tasks_init(3);
      task_create("calls", calls, 0, 1, 256);
      for (int n = 0; n < 2; n++) task_create("restless", restless, 0, 2, 32);
      tasks_run();
    }`),
};

function lostTicks([where, make]: [string, Maker]): Promise<Figure> {
  return onRig({ model: 'lsi-11' }, make, async ({ session, simulated, seconds, run }) => {
    const behind = async (): Promise<number> => {
      const [now, memory] = await Promise.all([seconds(), simulated.console.dump(0o1000)]);
      const counts = TIMES.map((offset) =>
        wordAt(memory, wordAt(memory, SETTINGS_POINTER) + offset),
      );
      return Math.floor(60 * now) - counts[0] - counts[1];
    };
    // A tick may be waiting at any one look, so each end takes the least of a few.
    const looks: Promise<number>[] = [];
    session.screen.received.on(() => looks.push(behind()));
    await run();
    const all = await Promise.all(looks);
    return {
      name: `clock ticks lost in 180 calls of all sizes, ${where}`,
      samples: [Math.min(...all.slice(-20)) - Math.min(...all.slice(0, 20))],
      unit: 'ticks',
      atMost: 0,
      clock: 'simulated',
      leavesOut: 'loading',
    };
  });
}

export async function run(): Promise<Figure[]> {
  const [lsi, mapped] = [{ model: 'lsi-11' }, { model: '11/40' }] as const;
  const figures = [
    await callCost(
      'a small write to a file',
      lsi,
      callsInC('write(file, text, sizeof text)'),
      SMALL_BYTES,
    ),
    await callCost('a small read', lsi, callsInC('read(file, text, sizeof text)'), SMALL_BYTES),
    await callCost('getpid', lsi, callsInC('getpid()')),
    await callCost('V6: a small write to a file', mapped, callsInV6('write'), SMALL_BYTES),
    await callCost('V6: a small read', mapped, callsInV6('read'), SMALL_BYTES),
  ];
  for (const [link, where] of [
    ['console', 'at the CP'],
    ['dl11', 'at the satellite'],
  ] as const) {
    for (const [step, what, target] of [
      [1, 'a character', 50],
      [LINE.length, 'a line', 80],
    ] as const) {
      const name = `${what} to a write, shown ${where}`;
      figures.push(await output(`C: ${name}`, { ...lsi, link }, printsInC(step), target));
      figures.push(await output(`V6: ${name}`, { ...mapped, link }, printsInV6(step), target));
    }
  }
  figures.push(await delay());
  for (const caller of Object.entries(CALLERS)) figures.push(await lostTicks(caller));
  return figures;
}
