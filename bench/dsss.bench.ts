import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inputFrom } from '../src/main/cp/files/memory-streams';
import { resourcePath } from '../src/main/host/installation';
import { Run } from '../src/main/lab/run/run';
import { connect } from '../src/main/lab/satellite/connect';
import { specOf } from '../src/main/lab/satellite/spec';
import { buildProgram } from '../src/main/toolchain/build';
import { BuildError } from '../src/shared/diagnostic';
import { coverageOf, monitorOn } from '../test/tasks/watch';
import type { Figure, Method } from './figure';
import { Workshop } from './workshop';

export const title = 'The dsss example, watched at 9600 baud from its start';

const METHOD: Method = { clock: 'simulated', leavesOut: "the CP's own computing, and the window" };

export function run(): Promise<Figure[]> {
  return Workshop.use(async ({ folder: cwd }) => {
    cpSync(resourcePath('examples', 'dsss'), cwd, { recursive: true });
    const { satellites, project } = JSON.parse(readFileSync(join(cwd, 'sps.json'), 'utf8'));
    const session = await connect({ ...specOf(satellites.dsss, cwd), virtualTime: true });
    const { processor } = session;
    const path = join(cwd, 'a.out');
    const request = { cwd, files: project.files, output: path, optimise: true, processor };
    const { executable, diagnostics } = await buildProgram(request);
    if (!executable) throw new BuildError(diagnostics);

    let printed = '';
    const output = { write: async (bytes: Uint8Array) => void (printed += Buffer.from(bytes)) };
    const { process } = new Run(session, {
      file: { path, executable },
      args: ['dsss', ...project.arguments],
      root: cwd,
      cwd,
      streams: { input: inputFrom(), output, error: output },
    });
    await new Promise((started) => process.started.on(started));
    const isRunning = (): boolean => session.state === 'running';
    const monitor = monitorOn(session, executable, { isRunning });
    let mostTasks = 0;
    try {
      while (isRunning())
        for await (const { tasks } of monitor.sweep())
          mostTasks = Math.max(mostTasks, tasks.length);
    } catch (error) {
      // A read may be cut short by the program's end.
      if (isRunning()) throw error;
    } finally {
      await session.close();
    }

    const [, notes, late] = /(\d+) notes, (\d+) late/.exec(printed) ?? [];
    if (!late) throw new Error(`The example did not play to its end: ${printed}`);
    const { from, to, gaps, spans } = monitor.timeline.view();
    const turns = spans.filter(({ state }) => state === 'running').length;
    return [
      { name: 'late notes', samples: [+late], unit: `of ${notes}`, atMost: 0, ...METHOD },
      { name: 'tasks shown', samples: [mostTasks - 1], unit: 'tasks', atLeast: 100, ...METHOD },
      {
        name: 'the timeline covers',
        samples: [100 * coverageOf(monitor)],
        unit: '%',
        note: `${turns} turns in ${(to - from).toFixed(0)} s; gaps: ${gaps.length}`,
        ...METHOD,
      },
    ];
  });
}
