import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inputFrom } from '../src/main/cp/files/memory-streams';
import { debuggerFor } from '../src/main/lab/run/debugging';
import { readExecutableFile } from '../src/main/lab/run/executable';
import { Run } from '../src/main/lab/run/run';
import { connect } from '../src/main/lab/satellite/connect';
import type { Session } from '../src/main/lab/satellite/session';
import type { Motion } from '../src/shared/api';
import { SPS, TELL_PEAK, timeNode, timeNodeWith } from './command';
import type { Figure } from './figure';
import { inTurns, repeat, ROUNDS } from './timing';
import {
  compiledPrograms,
  type Program,
  repeated,
  runWhole,
  SYSTEM_PROGRAMS,
} from './whole-programs';
import { Workshop } from './workshop';

export const title = 'Recording a run, and going back in it';

const LONG_RUN = 1e9;
const MOST_STEP_MS = 200;
const STEPS: Motion[] = ['reverse-next', 'reverse-step', 'reverse-stepi', 'reverse-finish'];
const STEPS_OF_EACH = 10;

/** It changes all of its memory between any two checkpoints, and reads a new word from a device at each turn. */
const WORST_FOR_MEMORY = `int all[24000];
  int main(void) {
    for (long round = 0; round < 12000; round++) {
      for (int *p = all; p < all + 24000; p += 8) *p += *(volatile int *)0177546 + *(volatile int *)0177570 + 1;
    }
    __builtin_trap();
  }`;

async function recordingCost(program: Program): Promise<Figure> {
  const prepare = (session: Session): Promise<void> => session.target.history!.record(false);
  const { ratios } = await inTurns(
    async () => (await runWhole(program, { prepare })).seconds,
    async () => (await runWhole(program, {})).seconds,
  );
  return {
    name: `recording ${program.name}`,
    samples: ratios,
    unit: '× the time without',
    atMost: 1.5,
    clock: 'wall',
    leavesOut: 'start-up, building and loading',
  };
}

function memoryCost(folder: string): Figure {
  writeFileSync(join(folder, 'peak.cjs'), TELL_PEAK);
  writeFileSync(join(folder, 'worst.c'), WORST_FOR_MEMORY);
  timeNode(folder, SPS, 'cc', '-O', '-g', '-o', 'worst', 'worst.c');
  const peakAfter = (commands: string, says: RegExp): number => {
    const command = ['-r', './peak.cjs', SPS, 'db', '--memory', '124K', 'worst'];
    const { result } = timeNodeWith({}, folder, command, commands);
    if (!says.test(result)) throw new Error(`The debugger said: ${result}`);
    return Number(/\d+$/.exec(result)![0]) / 1000;
  };
  const idle = peakAfter('start\n', /breakpoint 1, main/);
  const full = peakAfter('run\nreverse-next\nreverse-continue\n', /what came before is forgotten/);
  return {
    name: 'memory, once history has had to forget its beginning',
    samples: [full - idle],
    unit: 'MB',
    atMost: 200,
    clock: 'none',
    leavesOut: 'what the debugger takes before the program runs',
    note: `the whole process ${Math.round(full)} MB`,
  };
}

/** The milliseconds of each step back, from a breakpoint that a long run ends at. */
async function stepsBack(
  folder: string,
): Promise<{ first: number; later: number[]; overAll: number }> {
  const session = await connect({ virtualTime: true });
  const file = readExecutableFile(join(folder, 'long'));
  const engine = debuggerFor(file);
  const nowhere = { write: async (): Promise<void> => {} };
  const streams = { input: inputFrom(), output: nowhere, error: nowhere };
  await engine.breakpoints.add({ location: 'finished' });
  const request = { file, args: ['long'], root: folder, cwd: folder, streams, stopAtEntry: true };
  engine.start(new Run(session, request).process);
  await engine.settled();
  if ((await session.statistics()).instructions! < LONG_RUN)
    throw new Error('The run was too short.');
  await engine.breakpoints.remove(1);

  async function time(motion: Motion): Promise<number> {
    const began = performance.now();
    await engine.move(motion);
    await engine.settled();
    await engine.snapshot.variables('locals');
    if (engine.stop?.reason !== 'step' || !engine.isInPast)
      throw new Error(`${motion} went astray.`);
    return performance.now() - began;
  }
  const first = await time('reverse-step');
  const later: number[] = [];
  for (const motion of STEPS) {
    for (let count = 0; count < STEPS_OF_EACH; count++) {
      // There must be a caller to go back to, and a line that ran for no more than a round.
      while (/^(main|repeat)$/.test(engine.stop!.frame.name))
        later.push(await time('reverse-step'));
      later.push(await time(motion));
    }
  }
  await engine.move('present');
  await engine.settled();
  await time('reverse-finish');
  const overAll = await time('reverse-next');
  if (engine.stop!.frame.pc !== engine.snapshot.symbols.functionAt(engine.stop!.frame.pc)!.body)
    throw new Error('The step did not end at the first line of main.');
  await session.close();
  return { first, later, overAll };
}

async function stepCost(folder: string): Promise<Figure[]> {
  writeFileSync(join(folder, 'long.c'), repeated('words.c', 4000));
  timeNode(folder, SPS, 'cc', '-g', '-o', 'long', 'long.c');
  const runs = await repeat(ROUNDS, () => stepsBack(folder));
  const method = {
    unit: 'ms',
    atMost: MOST_STEP_MS,
    clock: 'wall',
    leavesOut: 'the window',
  } as const;
  return [
    {
      name: 'the first step back after 10^9 instructions',
      samples: runs.map(({ first }) => first),
      ...method,
    },
    {
      name: 'the slowest of the next forty or more',
      samples: runs.map(({ later }) => Math.max(...later)),
      ...method,
    },
    {
      name: 'a reverse-next over a call that took all of those instructions',
      samples: runs.map(({ overAll }) => overAll),
      ...method,
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const program of [...compiledPrograms(2), ...SYSTEM_PROGRAMS])
    figures.push(await recordingCost(program));
  return Workshop.use(async ({ folder }) => [
    ...figures,
    memoryCost(folder),
    ...(await stepCost(folder)),
  ]);
}
