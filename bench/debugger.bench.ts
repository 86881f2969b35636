import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { inputFrom } from '../src/main/cp/files/memory-streams';
import { Debugger } from '../src/main/debug/debugger';
import { Symbols } from '../src/main/debug/program/symbols';
import { Run } from '../src/main/lab/run/run';
import { connect } from '../src/main/lab/satellite/connect';
import { buildProgram } from '../src/main/toolchain/build';
import { MODELS, type Model } from '../src/shared/satellite';
import type { Figure, Method } from './figure';
import { Workshop } from './workshop';

export const title = 'Stepping at 9600 baud, in simulated time';

const SOURCE = new URL('../test/debug/programs/session.c', import.meta.url);

const METHOD: Method = { clock: 'simulated', leavesOut: "the CP's own computing, and the window" };

async function stepsOn(model: Model, cwd: string): Promise<Figure[]> {
  const session = await connect({ model, speed: 'period', baud: 9600, virtualTime: true });
  const output = join(cwd, 'a.out');
  const { executable } = await buildProgram({
    cwd,
    files: ['prog.c'],
    output,
    debug: true,
    processor: session.processor,
  });
  const engine = new Debugger(new Symbols(executable!, output));
  const nowhere = { write: async (): Promise<void> => {} };
  const streams = { input: inputFrom(), output: nowhere, error: nowhere };
  const { id } = await engine.breakpoints.add({ location: 'factorial' });
  engine.start(
    new Run(session, {
      file: { path: output, executable: executable! },
      args: ['a.out'],
      root: cwd,
      cwd,
      streams,
      stopAtEntry: true,
    }).process,
  );
  await engine.settled();

  async function next(): Promise<number> {
    const before = (await session.statistics()).simulatedSeconds!;
    await engine.move('next');
    await engine.settled();
    await engine.snapshot.variables('arguments');
    await engine.snapshot.variables('locals');
    return (await session.statistics()).simulatedSeconds! - before;
  }
  const simple = Math.max(await next(), await next(), await next(), await next());
  await engine.breakpoints.remove(id);
  const call = await next();
  await session.close();
  return [
    {
      name: `${model}: next and the locals, the slowest of four lines`,
      samples: [simple],
      unit: 's',
      atMost: 0.2,
      ...METHOD,
    },
    {
      name: `${model}: the same, over a call that recurses 8 deep`,
      samples: [call],
      unit: 's',
      ...METHOD,
    },
  ];
}

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder }) => {
    copyFileSync(SOURCE, join(folder, 'prog.c'));
    const figures: Figure[] = [];
    for (const model of MODELS) figures.push(...(await stepsOn(model, folder)));
    return figures;
  });
}
