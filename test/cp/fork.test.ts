import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resourcePath } from '../../src/main/host/installation';
import { openSession } from '../support/satellite';
import { build, c, holds, main, run, start } from './job';

describe.each([
  ['on bare satellites', {}],
  ['in user space', { trapHandler: false }],
])('processes %s', (_, link) => {
  test('a child has a copy of memory, and shares offsets', async () => {
    const source = main(`static int kept = 1; char b, *heap = strcpy(malloc(9000) + 8000, "heap");
      int status, f = open("f", 0), pid = fork();
      if (pid == 0) {
        CHECK(kept == 1 && !strcmp(heap, "heap") && getpid() == 3 && read(f, &b, 1) == 1);
        kept = 2; _exit(7);
      }
      CHECK(wait(&status) == pid && status == 7 << 8 && kept == 1);
      CHECK(read(f, &b, 1) == 1 && b == 'b'); FAILS(wait(0), ECHILD);`);
    await holds(source, { link, files: { f: 'ab' } });
  });

  test('a child has the floating point registers', async () => {
    const source = c(`volatile double seed = 1.5;
      int main() { double x = seed * 3, y = seed / 7; int status;
        if (fork() == 0) _exit(x * seed == 6.75 && y * 2 == seed / 3.5);
        wait(&status); CHECK(status == 1 << 8); return 0; }`);
    await holds(source, { link });
  });

  test('a pipe carries all, ends, and breaks', async () => {
    const source = main(`static char b[700]; int p[2], i, n, status; long total = 0;
      pipe(p);
      if (fork() == 0) { for (i = 0; i < 100; i++) write(p[1], memset(b, i, 700), 700); _exit(0); }
      close(p[1]); FAILS(seek(p[0], 0, 0), ESPIPE);
      for (; (n = read(p[0], b, 333)) > 0; total += n) CHECK(b[0] == total / 700);
      CHECK(total == 70000 && wait(0) > 0);
      pipe(p);
      if (fork() == 0) for (close(p[0]);;) write(p[1], b, 700);
      read(p[0], b, 1); close(p[0]);
      CHECK(wait(&status) > 0 && status == SIGPIPE);
      signal(SIGPIPE, SIG_IGN); FAILS(write(p[1], b, 1), EPIPE);`);
    await holds(source, { link });
  });

  test('kill, exec and a core file reach wait', async () => {
    const source = c(`void leave(int number) { _exit(number); }
      int main() { int status, pid;
        signal(SIGTERM, leave);
        if ((pid = fork()) == 0) for (;;);
        CHECK(kill(pid, SIGTERM) == 0 && wait(&status) == pid && status == SIGTERM << 8);
        if ((pid = fork()) == 0) sleep(999);
        CHECK(kill(0, SIGQUIT) == 0 && wait(&status) == pid && status == 0200 + SIGQUIT);
        if (fork() == 0) execl("bare", "bare", "x", 0);
        CHECK(wait(&status) > 0 && status == 2 << 8);
        if (fork() == 0) execl("user", "user", "x", "y", 0);
        CHECK(wait(&status) > 0 && status == 3 << 8);
        return 0; }`);
    const prepare = (folder) => {
      build(main('return argc;'), join(folder, 'bare'));
      build(main('return argc;'), join(folder, 'user'), { trapHandler: false });
    };
    await holds(source, { link, prepare });
  });

  test('ptrace reads, changes, steps and kills a child', async () => {
    const source = c(`#include <sys/ptrace.h>
      #define PC (void *)01774
      #define PS (void *)01776
      volatile int value = 5;
      int main() { int status, pc, pid = fork();
        if (pid == 0) { ptrace(PT_TRACE_ME, 0, 0, 0); __asm__("bpt; nop; nop"); _exit(value); }
        CHECK(wait(&status) == pid && WIFSTOPPED(status) && WSTOPSIG(status) == SIGTRAP);
        CHECK(ptrace(PT_READ_D, pid, (void *)&value, 0) == 5);
        pc = ptrace(PT_READ_U, pid, PC, 0);
        CHECK(ptrace(PT_READ_I, pid, (void *)(pc - 2), 0) == 3);
        ptrace(PT_WRITE_D, pid, (void *)&value, 9);
        ptrace(PT_WRITE_U, pid, PS, 020); ptrace(PT_CONTINUE, pid, 0, 0); wait(&status);
        CHECK(ptrace(PT_READ_U, pid, PC, 0) == pc + 2);
        FAILS(ptrace(PT_READ_D, pid, (void *)0157776, 0), EIO); FAILS(ptrace(PT_READ_D, 99, 0, 0), ESRCH);
        ptrace(PT_WRITE_U, pid, PS, 0); ptrace(PT_CONTINUE, pid, 0, 0);
        CHECK(wait(&status) == pid && status == 9 << 8);
        if ((pid = fork()) == 0) { ptrace(PT_TRACE_ME, 0, 0, 0); abort(); }
        wait(0); ptrace(PT_KILL, pid, 0, 0);
        CHECK(wait(&status) == pid && status == SIGKILL);
        return 0; }`);
    await holds(source, { link });
  });
});

describe('the pool', () => {
  test('gives EAGAIN while none is free, and lends a satellite again', async () => {
    const source = main(`int pid = fork();
      if (pid == 0) pause();
      FAILS(fork(), EAGAIN);
      kill(pid, SIGKILL); wait(0);
      if (fork() == 0) _exit(0);
      CHECK(wait(0) > 0);`);
    await holds(source, { pool: { size: 1 } });
  });

  test('serves the workers example', async () => {
    const text = fs.readFileSync(resourcePath('examples', 'workers', 'workers.c'), 'utf8');
    const job = await run({ name: 'workers.c', text }, { args: ['3', '5000'] });
    expect(job.output()).toBe('669 primes below 5000\n');
  });

  test('lets an orphan finish, in a worker thread', async () => {
    const source = main(`int p[2]; char b; pipe(p);
      if (fork()) return 5;
      close(p[1]); read(p[0], &b, 1); SAY("orphan");`);
    const job = await run(source, { spec: { virtualTime: false } });
    expect([job.ending.status, job.output()]).toEqual([5, 'orphan']);
  });

  test('says where each process and pipe is, and control-C reaches them all', async () => {
    const source = main('int p[2]; pipe(p); close(p[!!fork()]); pause();');
    const job = await start(source, { terminal: {}, satelliteName: 'home' });
    let processes;
    job.process.processes.on((now) => (processes = now));
    await job.until(() => job.trace.filter((line) => line.includes('close')).length === 2);
    expect(processes).toEqual([
      { pid: 2, satellite: 'home', command: 'a.out', readsPipes: [1], writesPipes: [] },
      {
        pid: 3,
        parent: 2,
        satellite: 'pool 1',
        command: 'a.out',
        readsPipes: [],
        writesPipes: [1],
      },
    ]);
    job.type('\x03');
    expect((await job.process.ended).signal).toBe(2);
    expect(processes).toEqual([]);
  });

  test.each([
    ['switched off', (session) => session.close()],
    ['halted', (session) => session.console.halt()],
  ])('takes a marked satellite that fits; once %s, its child was killed', async (_, lose) => {
    const small = await openSession({ memoryWords: 8192 });
    const fitting = await openSession();
    const marked = () => [
      { name: 'small', session: small },
      { name: 'fitting', session: fitting },
    ];
    const source = main('int s; if (fork() == 0) SAY("go"), pause(); wait(&s); return s;');
    const job = await start(source, { pool: { size: 0, marked } });
    await job.shows('go');
    expect([small.state, fitting.state]).toEqual(['terminal', 'running']);
    await lose(fitting);
    expect((await job.process.ended).status).toBe(9);
    expect(job.warnings).toEqual([expect.stringMatching(/Process 3 on fitting is lost/)]);
  });
});
