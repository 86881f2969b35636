import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { traceEventsOf } from '../../src/main/lab/instruments/trace-events';
import { Lab } from '../../src/main/lab/lab';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { taskScene } from '../tasks/programs';

interface Event {
  ph: string;
  name: string;
  tid: number;
  ts: number;
  dur?: number;
  args?: { name?: string };
}

/** Such as `idle: running 0+100`. */
function linesOf(json: string): string[] {
  const events: Event[] = JSON.parse(json).traceEvents;
  const trackOf = (tid: number) =>
    events.find((event) => event.name === 'thread_name' && event.tid === tid)!.args!.name;
  return events
    .filter(({ ph }) => ph !== 'M')
    .map(
      ({ tid, name, ts, dur }) =>
        `${trackOf(tid)}: ${name} ${ts}${dur === undefined ? '' : `+${dur}`}`,
    );
}

it('a trace has a track for each task, with slices that meet exactly', () => {
  const [one, two] = [1 / 60, 2 / 60];
  const json = traceEventsOf(
    {
      from: 0,
      to: 1,
      resolution: one,
      tasks: [{ id: 0, name: 'a "b"', isIdle: false }],
      spans: [
        { task: 0, state: 'running', from: one, to: two },
        { task: 0, state: 'waiting', from: two, to: 0.05, waitsFor: 'mutex m' },
        { task: 7, state: 'running', from: two, to: two },
      ],
      moments: [
        { kind: 'interrupt', at: 0, task: 0, text: 'vector 300' },
        { kind: 'mark', at: one, task: 0, text: 'note 3' },
        { kind: 'wake-up', at: 0.05, task: 0, text: 'c' },
      ],
      gaps: [{ from: 0.5, to: 1 }],
    },
    'prog',
  );
  expect(linesOf(json)).toEqual([
    'Interrupts: vector 300 0',
    'a "b": running 16667+16666',
    'Processor: a "b" 16667+16666',
    'a "b": note 3 16667',
    'a "b": waiting for mutex m 33333+16667',
    'task 7: running 33333+0',
    'Processor: task 7 33333+0',
    'a "b": woken by c 50000',
    'Not recorded: not recorded 500000+500000',
  ]);
});

it("a timeline's export replaces the user's file only when they agree, and its own at once", async () => {
  isolateUser();
  const satellite = 'sp1';
  const source = taskScene('', { napper: 'for (;;) task_sleep(2);' });
  const lab = new Lab(scratchFolder({ 'prog.c': source, 'timeline.json': '{"mine":1}' }));
  onTestFinished(() => lab.close());
  const write = (replace?: boolean) => lab.call('timeline.export', { satellite, replace });
  const written = () => readFileSync(join(lab.folder, 'timeline.json'), 'utf8');
  await expect(write()).rejects.toThrow('no timeline yet');

  lab.watch('tasks', { satellite }, () => {});
  await lab.call('program.run', { satellite, file: 'prog.c' });
  await eventually(() => expect(write()).rejects.toThrow('replace your timeline.json'));
  expect(await lab.call('timeline.obstacles', {})).toEqual(['timeline.json']);
  expect(written()).toBe('{"mine":1}');
  expect(await write(true)).toEqual(['timeline.json']);
  await eventually(async () => {
    await write();
    expect(linesOf(written())).toContainEqual(expect.stringMatching(/^napper: running/));
  });
});
