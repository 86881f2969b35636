import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { objectName } from '../../src/main/debug/tasks/object-names';
import { readTasks } from '../../src/main/debug/tasks/tasks';
import { labelFinder } from '../../src/main/toolchain/ld/executable';
import type { Program } from '../../src/main/toolchain/ld/task-table';
import { buildFor, startProgram, type ProgramOptions } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { taskProgram, taskScene } from './programs';

const USER_BLOCK_BYTES = 1024;
const [SP, PC] = [6, 7];

/** The tasks in the core file that a program leaves. */
async function tasksInCore(source: string, options: ProgramOptions = {}) {
  const { executable, result } = await startProgram(source, { build: { debug: true }, ...options });
  const memory = readFileSync((await result).coreFile!).subarray(USER_BLOCK_BYTES);
  const read = async (address: number, count: number) => memory.subarray(address, address + count);
  const { tasks, deadlock } = (await readTasks(read, executable))!;
  const named = Object.fromEntries(tasks.map((task) => [task.name, task]));
  const functionOf = async (name: string) =>
    executable.symbolAt((await named[name].savedRegisters())!.general[PC])?.name;
  const stuck = deadlock?.tasks.map((id) => tasks.find((task) => task.id === id)!.name);
  return { tasks, named, deadlock, stuck, functionOf, memory };
}

/** Tasks with these bodies, and one that dumps core once they all wait. */
const scene = (globals: string, bodies: Record<string, string>) =>
  taskScene(globals, { ...bodies, last: 'task_sleep(10); abort();' });

describe("the kernel's table", () => {
  test('says what each task waits for, and where it stands', async () => {
    const source = scene(
      `struct { int id; struct queue mail; struct semaphore bell; } desks[3];
       int slots[2], ends[2];
       volatile int spin = 1;
       __attribute__((noinline)) void busy(void) { while (spin); }`,
      {
        receiver:
          'int m; queue_init(&desks[1].mail, slots, 2, 1); queue_receive(&desks[1].mail, &m);',
        sender:
          'int m; queue_init(&desks[2].mail, slots, 2, 1); for (;;) queue_send(&desks[2].mail, &m);',
        ringer: 'semaphore_wait_for(&desks[0].bell, 9999);',
        reader: 'char c; pipe(ends); read(ends[0], &c, 1);',
        sleeper: 'task_sleep(9999);',
        quitter: '',
        spinner: 'busy();',
      },
    ).replace('task_sleep(10)', 'while (!ends[1]); task_sleep(10)');
    const { tasks, named, deadlock, functionOf } = await tasksInCore(source);
    expect(tasks.map(({ name, state, waitsFor }) => [name, state, waitsFor])).toEqual([
      ['idle', 'ready', undefined],
      ['receiver', 'waiting', 'message in desks[1].mail'],
      ['sender', 'waiting', 'room in desks[2].mail'],
      ['ringer', 'waiting', 'semaphore desks[0].bell'],
      ['reader', 'waiting', 'system call read'],
      ['sleeper', 'sleeping', undefined],
      ['quitter', 'ended', undefined],
      ['spinner', 'ready', undefined],
      ['last', 'running', undefined],
    ]);
    expect(deadlock).toBeUndefined();
    expect(await functionOf('spinner')).toBe('_busy');
    expect(await functionOf('sleeper')).toBe('___task_block');
    const { stack, savedRegisters } = named.reader;
    expect((await savedRegisters())!.general[SP]).toSatisfy(
      (sp) => sp > stack!.low && sp < stack!.high,
    );
  });

  const STATICS = scene('static struct semaphore other[2]; static struct queue mail; int slot;', {
    a: 'static struct semaphore gate; semaphore_wait(&gate);',
    b: 'semaphore_wait(&other[1]);',
    c: 'queue_init(&mail, &slot, 2, 1); for (;;) queue_send(&mail, &slot);',
    d: 'semaphore_wait(calloc(1, sizeof other[0]));',
  });

  test.each([
    [{ debug: true, optimise: true }, 'other[1]'],
    [{ debug: true, optimise: false }, 'other[1]'],
    [{ debug: false, optimise: true }, 'other+6'],
    [{ debug: false, optimise: false }, 'other+6'],
  ])(
    "names a function's static, and gives an address for what has no name: %o",
    async (build, other) => {
      const { tasks } = await tasksInCore(STATICS, { build });
      expect(tasks.flatMap(({ waitsFor }) => waitsFor ?? [])).toEqual([
        'semaphore gate',
        `semaphore ${other}`,
        'room in mail',
        expect.stringMatching(/^semaphore at [0-7]{6}$/),
      ]);
    },
  );

  test('takes no name from a neighbour whose size is not known', () => {
    const symbols = [{ name: '_other', value: 0o1000, type: 'bss', global: false } as const];
    const program = { symbols, symbolAt: labelFinder(symbols) } as Partial<Program> as Program;
    expect([0o1000, 0o1006].map((at) => objectName(program, at))).toEqual(['other', 'at 001006']);
  });

  test('marks how deep a stack has been, though the task was never stopped there', async () => {
    const source = scene(
      '__attribute__((noinline)) void dive(void) { volatile char deep[100]; deep[0] = 0; }',
      { diver: 'spl7(); dive(); spl0(); task_sleep(9999);', floater: 'task_sleep(9999);' },
    ).replace('task_sleep(10)', 'task_sleep(100)');
    const { diver, floater } = (await tasksInCore(source)).named;
    expect(diver.stackUsed).toBeGreaterThan(100);
    expect(diver.stackUsed).toBeLessThan(120);
    expect(floater.stackUsed).toBeLessThan(60);
  });

  test('shows a ring of waits as a deadlock, with those who queue behind it', async () => {
    const source = taskProgram('deadlock').replace(
      'task_sleep(30);',
      '{ task_sleep(30); __builtin_trap(); }',
    );
    const { deadlock, stuck } = await tasksInCore(source);
    expect(stuck).toEqual(['copier', 'spooler', 'bystander']);
    expect(deadlock!.explanation).toBe(
      'copier waits for mutex printers[1], which spooler holds; ' +
        'spooler waits for semaphore tape, which copier holds.',
    );
  });

  test.each([
    ['a mutex whose holder has ended', 'mutex_lock(&m);', 'mutex_lock(&m);', ['b']],
    [
      'no ring that a time limit will break',
      'mutex_lock(&m); task_sleep(2); semaphore_wait_for(&s, 999);',
      'semaphore_wait(&s); mutex_lock(&m);',
      undefined,
    ],
    [
      'no task that waits to be given what it took',
      'semaphore_wait(&s); semaphore_wait(&s);',
      '',
      undefined,
    ],
  ])('counts as a deadlock %s', async (_, a, b, expected) => {
    const source = scene('struct mutex m; struct semaphore s = SEMAPHORE(1);', { a, b });
    expect((await tasksInCore(source)).stuck).toEqual(expected);
  });

  test('keeps the place of a task that overflowed', async () => {
    const { named, functionOf } = await tasksInCore(taskProgram('overflow'), {
      args: ['at once'],
      spec: { guard: false },
    });
    expect(named.diver).toMatchObject({ state: 'overflowed', stackUsed: named.diver.stackBytes });
    expect(await functionOf('diver')).toMatch(/_descend|_task_sleep|_spl/);
  });
});

describe("a user's own table", () => {
  test('may be a ring of rows that hold their names and stacks', async () => {
    const { tasks, named, deadlock, functionOf } = await tasksInCore(taskProgram('coroutines'));
    expect(tasks.map((t) => [t.name, t.state, t.priority, t.waitsFor, t.stackBytes])).toEqual([
      ['ping', 'waiting', 300, 'mailbox[0]', 400],
      ['pong', 'waiting', -4, 'mailbox[1]', 400],
      ['napper', 'sleeping', 0, undefined, 400],
      ['finisher', 'running', 1, undefined, 400],
    ]);
    expect(deadlock?.tasks).toEqual([named.ping.id, named.pong.id]);
    expect(await functionOf('napper')).toBe('_give_way');
  });

  const described = (members: string) => `#include <task_table.h>
    struct slot { char busy; char odd[3]; } slots[3] = {{1}, {0}, {2}};
    int now = 2;
    TASK_TABLE = { ${members} };
    int main(void) { __builtin_trap(); }`;
  const SLOTS = 'TASK_TABLE_VERSION, .rows = slots, .row_bytes = 4, .current_word = &now';

  test('may be an array with nothing but states, and an index for the current task', async () => {
    const members = `${SLOTS}, .count = 3, .flags = TASKS_BY_INDEX, .state = TASK_FIELD(struct slot, busy)`;
    expect((await tasksInCore(described(members))).tasks).toMatchObject([
      { name: 'task 0', state: 'ready', isCurrent: false },
      { name: 'task 2', state: 'sleeping', isCurrent: true },
    ]);
  });

  test.each([
    ['9', 'has version 9'],
    ['TASK_TABLE_VERSION', 'needs rows or rows_pointer'],
    [SLOTS, 'needs count, count_word or next'],
    [`${SLOTS}, .count = 5000`, 'counts 5000 rows'],
    [`${SLOTS}, .count = 3, .waits_for = {4, 2}`, 'waits_for past the end of a row'],
    [`${SLOTS}, .count = 3, .state = TASK_FIELD(struct slot, odd)`, 'state of 3 bytes'],
    [`${SLOTS}, .count = 3, .history = (void *)slots`, 'so it needs ticks_word'],
  ])('described as {%s} is refused', async (members, message) => {
    const folder = scratchFolder({ 'prog.c': described(members) });
    const processor = { hasEis: true, hasFloatingPoint: true } as never;
    const { executable } = await buildFor({ processor }, folder, { files: ['prog.c'] });
    const read = async (at: number, count: number) => executable.image.subarray(at, at + count);
    await expect(readTasks(read, executable)).rejects.toThrow(message);
  });
});
