import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseCore } from '../../src/main/cp/v6/core';
import { Debugger } from '../../src/main/debug/debugger';
import { Symbols } from '../../src/main/debug/program/symbols';
import { MODELS } from '../../src/shared/satellite';
import { openSession, runProgram, startProgram } from '../support/satellite';
import { taskScene } from '../tasks/programs';
import { BUGS, expectExplained, withHeaders, type Bug } from './bugs';

/** A small memory makes a quick core file. */
const SMALL = { memoryWords: 8192 };

async function crash(bug: Bug, options = {}) {
  const { reason } = await runProgram(withHeaders(bug.source), { spec: SMALL, ...options });
  expectExplained(reason, bug);
}

test.each(MODELS)('on an %s, each ordinary bug names its cause and line', async (model) => {
  const session = await openSession({ model, memoryWords: 28 * 1024 });
  for (const optimise of [false, true]) {
    for (const bug of Object.values(BUGS)) await crash(bug, { session, build: { optimise } });
  }
});

test('the core has a backtrace, and memory as it was before the store', async () => {
  const source = withHeaders(`void fill(char *to) { strcpy(to, "text"); }
    int main(void) { fill(0); }`);
  const { result, executable, path } = await startProgram(source, { build: { optimise: false } });
  const { coreFile, status } = await result;
  expect(status).toBe(128 + 11);
  const core = parseCore(readFileSync(coreFile!), 'core');
  expect([...core.read(0, 4)!]).toEqual([...executable.image.subarray(0, 4)]);

  const engine = new Debugger(new Symbols(executable, path));
  await engine.openCore(coreFile!, 'core');
  const { frames } = await engine.snapshot.backtrace();
  expect(frames.map(({ name }) => name)).toEqual(['strcpy', 'fill', 'main']);
  expect(engine.stop!.description).toMatch(/called from fill at prog.c:7: store through a null/);
});

test('an overflowing stack changes no word of the data', async () => {
  const source = withHeaders(`int data[3000];
    int dive(int n) { volatile char room[50]; room[0] = n; return dive(n + 1) + room[0]; }
    int main(void) { memset(data, 0125, sizeof data); return dive(0); }`);
  const { result, executable } = await startProgram(source, { spec: SMALL });
  const core = parseCore(readFileSync((await result).coreFile!), 'core');
  expect(new Set(core.read(executable.addressOf('_data')!, 6000))).toEqual(new Set([0o125]));
});

/** Each bug strikes after so many sound turns that its code has been translated. */
const LATE: Record<string, Bug> = {
  'a null store': {
    source: `int cell, *volatile p = &cell;
      int main(void) {
        for (long i = 0; ; i++) {
          *p = 1; /* here */
          p = i == 300000 ? 0 : &cell;
        }
      }`,
    within: 'main',
    cause: /null pointer, at address 000000/,
  },
  'a frame that steps over the end of the data': {
    source: `int data[100];
      void use(volatile char *p) { *p = 1; }
      void take(unsigned bytes) {
        use(__builtin_alloca(bytes)); /* here */
      }
      int main(void) { for (long i = 0; ; i++) take(i < 300000 ? 10 : 20000); }`,
    within: 'take',
    cause: /grown into the data.*`take` needs 20,0\d\d bytes/,
  },
  'an overwritten return address': {
    source: `__attribute__((noinline)) void fill(int count) {
        volatile int words[2];
        for (int i = 0; i < count; i++) words[i] = 070000;
      } /* here */
      int main(void) { for (long i = 0; ; i++) fill(i < 100000 ? 2 : 9); }`,
    within: 'fill',
    cause: /^returned to 070000, which is no code/,
  },
};

const OTHERS: Record<string, Bug> = {
  'a store over the trap handler': {
    source: 'int *p = (int *)01000;\nint main(void) { *p = 1; } /* here */',
    within: 'main',
    cause: /^store over the trap handler, at address 001000$/,
  },
  'a member that is too far on for the vectors': {
    source: `struct big { char text[300]; int count; } *p;
      int main(void) { p->count = 0; } /* here */`,
    within: 'main',
    cause: /^store through a null pointer, at address 000454$/,
  },
  "an element that lies on a device's vector": {
    source: 'int *p, i = 40;\nint main(void) { p[i] = 7; } /* here */',
    within: 'main',
    cause: /^store through a null pointer, at address 000120; .* turn the guard off$/,
  },
  'a pointer to the heap, stored in the bus error vector': {
    source: `struct node { int key, size; struct node *next; } *last;
      int main(void) { last->next = malloc(6); } /* here */`,
    within: 'main',
    cause: /^store through a null pointer, at address 000004$/,
  },
  'a run over the top of memory': {
    source: 'int one[1];\nint main(void) { for (int *p = one; ; ) *p++ = 0; } /* here */',
    within: 'main',
    // 8K words, less the package's 512 and its 64 of RAM
    cause: /^store over the communication package, at address 035600$/,
  },
  'a call into the trap handler': {
    source: 'void (*f)(void) = (void (*)())01002;\nint main(void) { f(); return 1; } /* here */',
    within: 'main',
    cause: /^jumped to 001002, which is in the trap handler$/,
  },
  'a call into the middle of a function': {
    source:
      'int main(void) { void (*volatile f)(void) = (void (*)())((int)puts + 4); f(); } /* here */',
    within: 'main',
    cause: /^jumped to [0-7]{6}, which is in the middle of `puts`$/,
  },
  "a store over the library's code": {
    source: 'int main(void) { *(volatile int *)puts = 0; } /* here */',
    within: 'main',
    cause: /^store over the C library's code, at address [0-7]{6}$/,
  },
  'a recursion that prints, and so overflows in a system call': {
    source: `void count(int n) {
        write(1, "", 0);
        count(n + 1); /* here */
        write(1, "", 0);
      }
      int main(void) { sbrk(12000); count(0); }`,
    within: 'count',
    cause: /^the stack has grown into the heap, at address [0-7]{6}: `count` is \d+ calls deep$/,
  },
  'two functions that call each other': {
    source: `int odd(int n); __attribute__((noinline)) int even(int n) { return odd(n + 1) + 1; } __attribute__((noinline)) int odd(int n) { return even(n + 1) + 2; } /* here */
      int main(void) { return even(0); }`,
    within: '(even|odd)',
    cause: /`(even|odd)` and `(even|odd)` are \d,\d{3} calls deep$/,
  },
};

test.each(Object.keys(LATE))('in translated code, %s is stopped', (name) => crash(LATE[name]));

test.each(Object.keys(OTHERS))('%s is stopped', (name) => crash(OTHERS[name]));

test('an emulated store through a null pointer is laid at its instruction', async () => {
  const source = '.globl _main\n_main: clr r1\nsetd\nmovf fr0,2(r1)\nrts pc';
  const { reason } = await runProgram(source, {
    name: 'prog.s',
    spec: { ...SMALL, model: '11/40' },
  });
  expect(reason).toMatch(/^memory fault in main at prog.s:4: store through a null pointer/);
});

test('a child is guarded too, and a program may catch the signal', async () => {
  const { status } = await runProgram(
    withHeaders(`#include <sys/wait.h>
      int *nowhere;
      void leave(int number) { _exit(number); }
      int main(void) {
        int status;
        if (fork() == 0) { signal(SIGSEGV, leave); *nowhere = 1; }
        wait(&status);
        return status >> 8;
      }`),
    { spec: SMALL },
  );
  expect(status).toBe(11);
});

test('ignoring the signal does not make the store repeat for ever', async () => {
  const source = withHeaders('int *p; int main(void) { signal(SIGSEGV, SIG_IGN); *p = 1; }');
  expect(await runProgram(source, { spec: SMALL })).toMatchObject({ signal: 11 });
});

describe.each([
  ['optimised', { optimise: true }],
  ['with checks', { optimise: false, checks: true }],
])('a program that means it keeps working, %s', (_, build) => {
  const HANDLER = `volatile int hits;
    __attribute__((interrupt)) void handler(void) { hits++; }`;
  const TRAP = 'asm("emt 0"); return hits + 41;';
  test.each(
    Object.entries({
      'a vector by its address': `*(int *)030 = (int)handler; *(int *)032 = 0340; ${TRAP}`,
      'the status word first': `*(int *)032 = 0; *(void (**)())030 = handler; ${TRAP}`,
      'a table of words at 0': `int *v = 0; v[12] = (int)handler; v[13] = 0; ${TRAP}`,
      'a table of pairs at 0': `struct { void (*pc)(void); int ps; } *v = 0;
        v[6].pc = handler; v[6].ps = 040; ${TRAP}`,
      'a copy of a pair': `int pair[2] = {(int)handler, 0340}; memcpy((void *)030, pair, 4); ${TRAP}`,
      'all vectors saved and put back': `static int saved[128]; int before = spl7();
        for (int i = 0; i < 128; i++) saved[i] = ((int *)0)[i];
        saved[12] = (int)handler;
        for (int i = 0; i < 128; i++) ((int *)0)[i] = saved[i];
        splx(before); ${TRAP}`,
      'vectors that halt': `for (int v = 0310; v < 0400; v += 4) { *(int *)v = v + 2; *(int *)(v + 2) = 0; }
        return 42;`,
      'a handler that is made in the data': `static unsigned code[] = {005237, 0, 2};
        code[1] = (unsigned)&hits; *(unsigned **)030 = code; ${TRAP}`,
      'a change to its own code': `extern int seven(void);
        asm(".data\\n.text\\nbr 1f\\n_seven: mov $7,r0\\nrts pc\\n1:");
        ((int *)seven)[1] = 42; return seven();`,
      "the library's vectors": `chain_vector(0100, (void (*)())getpid); restore_vector(0100);
        set_vector(0310, (void (*)())getpid, 2); return 42 + device_exists((void *)0164000);`,
      'a null pointer and no bytes':
        'char *p = 0; memcpy(p, "", hits); return snprintf(p, 0, "%42d", 1);',
    }),
  )('%s', async (_, main) => {
    const source = withHeaders(`${HANDLER}\nint main(void) { ${main} }`);
    expect((await runProgram(source, { spec: SMALL, build })).reason).toBe('exit status 42');
  });
});

test('assembly may return by rts to an address of its own making', async () => {
  const main = 'int twice(int n) { return 2 * n; }';
  const caller =
    '.globl _main, _twice\n_main: mov $21.,-(sp); mov $1f,-(sp); jmp _twice; nop; nop\n1: tst (sp)+; rts pc';
  const files = { 'caller.s': caller };
  const { status } = await runProgram(main, { files, build: { files: ['prog.c', 'caller.s'] } });
  expect(status).toBe(42);
});

test.each([
  ['pushes', 'int down(int n) { return down(n + 1) % 3; }', /is \d+ calls deep/],
  ['a frame', 'int down(int n) { volatile int a[900]; return a[n]; }', /needs 1,8\d\d/],
])('a task that overflows by %s is stopped after many switches', async (_, down, cause) => {
  const turns = 'for (int i = 0; i < 9000; i++) task_yield();';
  const source = taskScene(`__attribute__((noinline)) ${down}`, {
    steady: `${turns} ${turns}`,
    diver: `${turns} _exit(down(0));`,
  });
  const { reason, signal } = await runProgram(source, { spec: SMALL });
  expect(signal).toBe(11);
  expect(reason).toMatch(/in down at prog.c:4: task diver overflowed its stack/);
  expect(reason).toMatch(cause);
});
