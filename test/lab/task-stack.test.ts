import { describe, expect, it, onTestFinished } from 'vitest';
import { Symbols } from '../../src/main/debug/program/symbols';
import { readTaskStack } from '../../src/main/debug/stack/task-stack';
import { readTasks } from '../../src/main/debug/tasks/tasks';
import { Lab } from '../../src/main/lab/lab';
import type { TaskStack, TasksView } from '../../src/shared/api';
import { eventually, isolateUser } from '../support/lab';
import { startProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { taskProgram } from '../tasks/programs';

const satellite = 'sp1';
const PROGRAM = `#include <tasks.h>
#include <unistd.h>
static struct semaphore never;
static volatile int spins, ends[2];
__attribute__((noinline)) void inner(void) { semaphore_wait(&never); spins++; }
void waiter(void *unused) { inner(); spins++; }
void reader(void *unused) { char c; read(ends[0], &c, 1); spins++; }
void restless(void *unused) { for (;;) task_sleep(1); }
void brief(void *unused) {}
void hog(void *unused) { task_sleep(2); for (;;) spins++; }
int main(void) {
    pipe((int *)ends);
    tasks_init(5);
    task_create("waiter", waiter, 0, 3, 64);
    task_create("reader", reader, 0, 3, 128);
    task_create("brief", brief, 0, 3, 64);
    task_create("LAST", LAST, 0, 1, 64);
    tasks_run();
}`;

const ownFrames = ({ frames }: TaskStack) =>
  frames.flatMap(({ name, source, isLibrary }) =>
    isLibrary ? [] : `${name} ${source?.path}:${source?.line}`,
  );

async function run(source: string) {
  isolateUser();
  const lab = new Lab(scratchFolder({ 'prog.c': source }));
  onTestFinished(() => lab.close());
  let view: TasksView | undefined;
  lab.watch('tasks', { satellite }, (latest) => void (view = latest));
  await lab.call('program.run', { satellite, file: 'prog.c' });
  const stackOf = (name: string) =>
    lab.call('tasks.stack', { satellite, task: view!.tasks.find((it) => it.name === name)!.id });
  const shows = (name: string, ...frames: string[]) =>
    eventually(async () => expect(ownFrames(await stackOf(name))).toEqual(frames));
  return { lab, stackOf, shows, state: () => lab.state().satellites[0].state };
}

describe("a task's stack", () => {
  it('is read while the program runs, is paused, and has ended', async () => {
    const { lab, stackOf, shows, state } = await run(PROGRAM.replaceAll('LAST', 'hog'));
    const waiting = ['inner prog.c:5', 'waiter prog.c:6'];
    await shows('waiter', ...waiting);
    await shows('reader', 'reader prog.c:7');
    await eventually(async () => expect((await stackOf('hog')).status).toBe('running'));
    await shows('idle', 'main prog.c:18');
    expect((await stackOf('waiter')).status).toBe('exact');
    expect((await stackOf('brief')).remark).toMatch('has ended');
    await expect(lab.call('tasks.stack', { satellite, task: 3 })).rejects.toThrow('no task');
    expect(state()).toBe('running');

    await lab.call('program.pause', { satellite });
    await eventually(() => expect(state()).toBe('paused'));
    await shows('hog', 'hog prog.c:10');
    await shows('reader', 'reader prog.c:7');
    await lab.call('program.kill', { satellite });
    const remarks = [(await stackOf('hog')).remark, (await stackOf('reader')).remark];
    expect(remarks).toContainEqual(expect.stringContaining('its registers were not kept'));
    await shows('waiter', ...waiting);
  });

  it('takes few bytes of a slow line, and says if the task has run meanwhile', async () => {
    const spec = { model: '11/40', speed: 'period', link: 'dl11', baud: 9600 } as const;
    const { session, executable, process } = await startProgram(
      PROGRAM.replaceAll('LAST', 'restless'),
      { spec },
    );
    const { station } = session.target;
    await new Promise((started) => process.started.on(started));
    await new Promise<void>((wake) => station.after(1000, wake));
    const source = process.tracee!;
    const { tasks } = (await readTasks(source.read, executable))!;
    const program = { symbols: new Symbols(executable, 'a.out'), source, isRunning: true };
    const stackOf = (name: string) =>
      readTaskStack(program, tasks.find((it) => it.name === name)!.id);
    const bytes = () => station.counts.bytesFromSp + station.counts.bytesToSp;

    const before = bytes();
    const still = await stackOf('waiter');
    expect(bytes() - before).toBeLessThan(500);
    expect(still.status).toBe('exact');
    const moving = await stackOf('restless');
    expect(moving.remark).toMatch(/^It ran/);
    expect(moving.frames.map(({ name }) => name)).toContain('restless');
  });

  it("is read from a crash's core, with a scheduler of the user's own", async () => {
    const { stackOf } = await run(taskProgram('coroutines'));
    const namesOf = async (task: string) => (await stackOf(task)).frames.map(({ name }) => name);
    await eventually(async () => expect(await namesOf('finisher')).toContain('abort'));
    expect(await namesOf('ping')).toContain('give_way');
    expect((await stackOf('ping')).remark).toBeUndefined();
  });
});
