import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SYSTEM_CALLS } from '../../src/main/cp/v6/calls/table';
import { formatProfile, parseProfile, profileByFunction } from '../../src/main/cp/v6/profile';
import { functionAt } from '../../src/main/cp/v6/program';
import { readExecutable } from '../../src/main/toolchain/ld/executable';
import { openSession } from '../support/satellite';
import { assembly, build, c, holds, main, run, start } from './job';

const PERIOD = { speed: 'period' };

describe('loading', () => {
  test("the stack holds V6's count, pointers, -1 and strings", async () => {
    const source = assembly('mov sp,1f; mov $1,r0; sys 4; 1: 0; 16.; clr r0; sys 1');
    const job = await run(source, { args: ['b'] });
    const top = job.session.memory.programTop;
    const words = Buffer.from(Uint16Array.of(2, top - 8, top - 2, 0xffff).buffer);
    expect(job.bytes()).toEqual(Buffer.concat([words, Buffer.from('a.out\0b\0')]));
  });

  test('a program that is too big is refused with both sizes', async () => {
    const job = await start(assembly('sys 1; .bss; .=.+8500.'), { spec: { memoryWords: 4096 } });
    const message = new RegExp(`needs 9\\d{3} bytes.* has ${job.session.memory.programTop} `);
    await expect(job.process.ended).rejects.toThrow(message);
  });

  test('a lacking emulation package is warned of, and setd is passed over', async () => {
    const job = await run(
      assembly('setd; mov $1,r0; sys 4; 1f; 1; mul r1,r1; clrf fr0; 1: <k>; .even'),
      {
        spec: { model: '11/20' },
      },
    );
    expect(job.warnings).toEqual([
      expect.stringMatching(/ldm -me/),
      expect.stringMatching(/ldm -mf/),
    ]);
    expect([job.output(), job.ending.signal]).toEqual(['k', 4]);
  });

  test('exec keeps files and ignored signals, and forgets handlers', async () => {
    const next = main(`char b;
      CHECK(argc == 2 && !strcmp(argv[1], "two words") && read(3, &b, 1) == 1 && b == 'e');
      CHECK(signal(SIGINT, SIG_DFL) == SIG_IGN && signal(SIGQUIT, SIG_DFL) == SIG_DFL);`);
    const source = main(`static char big[511];
      FAILS(execl("none", 0), ENOENT); FAILS(execl("text", 0), ENOEXEC); FAILS(execl("/", 0), EACCES);
      FAILS(execl("next", memset(big, 'x', 510), 0), E2BIG);
      signal(SIGINT, SIG_IGN); signal(SIGQUIT, exit); open("text", 0);
      return execl("next", "next", "two words", 0);`);
    const prepare = (folder) => {
      build(Buffer.from('echo a script for the shell\n'), join(folder, 'text'));
      build(next, join(folder, 'next'));
    };
    await holds(source, { prepare });
  });
});

describe('a process by itself', () => {
  test('calls are direct or indirect, and any other number is signal 12', async () => {
    const source = assembly(`mov $1,r0; sys 0; 9f; sys 30.; 0; sys 0; 8f; sys 1
      .data; 9: sys 4; 8f; 2; 8: <ok>`);
    const job = await run(source);
    expect(job.output()).toBe('ok');
    expect(job.trace.slice(1)).toEqual(['smdate(0)', 'sys(0) fails: EINVAL']);
    expect(job.ending.signal).toBe(12);
  });

  test('it is an ordinary user', async () => {
    await holds(
      c(`int mount(), umount(), stime();
      int main() { long t = 0;
        CHECK(getpid() == 2 && getuid() == 3 && geteuid() == 3 && getgid() == 3);
        CHECK(setuid(3) == 0 && setgid(3) == 0 && nice(4) == 0); sync();
        FAILS(setuid(0), EPERM); FAILS(setgid(0), EPERM); FAILS(nice(-1), EPERM);
        FAILS(mount("/dev/rk1", "/", 0), EPERM); FAILS(umount("/dev/rk1"), EPERM);
        FAILS(stime(&t), EPERM); FAILS(kill(99, SIGINT), ESRCH); FAILS(wait(0), ECHILD);
        CHECK(signal(SIGKILL, SIG_IGN) == SIG_ERR);
        return 0; }`),
    );
  });

  test("time and sleep follow the host's clock, and switch reads the satellite's", async () => {
    const session = await openSession();
    await session.console.setSwitches(0o1234);
    const before = Math.floor(Date.now() / 1000);
    const source = c(`#include <time.h>
      int main() { sleep(1); printf("%ld %d", time(0), getcsw()); return 0; }`);
    const [time, switches] = (await run(source, { session })).output().split(' ').map(Number);
    expect(time).toBeGreaterThan(before);
    expect(time).toBeLessThanOrEqual(Date.now() / 1000);
    expect(switches).toBe(0o1234);
  });

  test("times counts the satellite's ticks, a child's too", async () => {
    const source = c(`#include <sys/times.h>
      void work(void) { struct tms t; do for (volatile int i = 0; i < 3000; i++); while (times(&t), t.tms_utime < 9); }
      int main() { struct tms t;
        if (fork() == 0) work(), _exit(0);
        wait(0); times(&t);
        CHECK(t.tms_cutime >= 9 && t.tms_cutime < 12 && t.tms_utime < 3);
        return 0; }`);
    await holds(source, { spec: PERIOD });
  });

  test('break zeroes new memory, and refuses to meet the stack', async () => {
    await holds(
      main(`char *p = sbrk(1000); int i, sum = 0;
      memset(p, 1, 1000);
      CHECK(brk(p + 10) == 0 && brk(p + 1000) == 0);
      for (i = 0; i < 1000; i++) sum += p[i];
      CHECK(sum == 10);
      FAILS(brk((char *)&i - 100), ENOMEM); FAILS(brk((void *)0177000), ENOMEM);
      CHECK(brk((char *)&i - 1400) == 0);`),
    );
  });

  test('an interrupt handler makes calls while another is blocked', async () => {
    const source = c(`#include <pdp11.h>
      volatile int ticks;
      void tick(void) { if (++ticks == 20) SAY("tick"); }
      int main() { char b[9]; chain_vector(CLOCK_VECTOR, tick); return read(0, b, 9); }`);
    const job = await start(source, { terminal: {} });
    await job.shows('tick');
    job.type('abc\r');
    expect((await job.process.ended).status).toBe(4);
  });

  test('a program that spends 75% and 25% in two functions is profiled so', async () => {
    const source = c(`volatile int i;
      void most(void) { for (i = 0; i < 9000; i++); }
      void rest(void) { for (i = 0; i < 3000; i++); }
      int main() { for (int n = 0; n < 150; n++) most(), rest(); return 0; }`);
    const job = await holds(source, { spec: PERIOD, link: { profile: true } });
    const executable = readExecutable(job.executable);
    const profile = parseProfile(job.file('mon.out'), 'mon.out');
    const functions = profileByFunction(profile, (pc) => functionAt(executable, pc));
    const [, most, rest] = formatProfile(functions)
      .split('\n')
      .map((line) => line.split(/ +/));
    expect([most[0], most[3], rest[0], rest[3]]).toEqual(['most', '150', 'rest', '150']);
    expect(Math.abs(most[1] - 75)).toBeLessThan(3);
    expect(Math.abs(rest[1] - 25)).toBeLessThan(3);
    expect(() => parseProfile(job.file('mon.out').subarray(0, 9), 'mon.out')).toThrow(/cut short/);
  });

  test('the manual lists every call, with its number and its words', () => {
    const manual = fs.readFileSync(new URL('../../docs/system-calls.md', import.meta.url), 'utf8');
    const rows = [
      ...manual.split('## Files')[0].matchAll(/^\| (\d+) +\| `(\w+)` +\|[^|]*\|([^|]*)\|.*\|$/gm),
    ];
    const count = (words) => words.split(',').filter((word) => word.trim()).length;
    expect(rows.map(([, number, name, words]) => [Number(number), name, count(words)])).toEqual(
      [...SYSTEM_CALLS].map(([number, { name, words }]) => [number, name, words]),
    );
  });
});
