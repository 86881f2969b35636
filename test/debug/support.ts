import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inputFrom } from '../../src/main/cp/files/memory-streams';
import { DebugConsole } from '../../src/main/debug/console/console';
import { Debugger } from '../../src/main/debug/debugger';
import { Symbols } from '../../src/main/debug/program/symbols';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { Run } from '../../src/main/lab/run/run';
import { encodeObject } from '../../src/main/pdp11/object-file';
import { translate } from '../../src/main/toolchain/translate';
import { buildFor, openSession, type ProgramOptions } from '../support/satellite';
import { scratchFolder } from '../support/scratch';

export const programText = (name: string) =>
  readFileSync(new URL(`programs/${name}`, import.meta.url), 'utf-8');

/** The number of the line that holds a comment. */
export const lineOf = (source: string, comment: string) =>
  source.split('\n').findIndex((line) => line.includes(`/* ${comment} */`)) + 1;

/** A console on a program built with -g, for an 11/45 if `emulated`. `say` gives all that its commands, and the program, print. */
export async function debug(source: string, options: ProgramOptions & { emulated?: boolean } = {}) {
  const { name = 'prog.c' } = options;
  const folder = scratchFolder({ ...options.files, [name]: source });
  const session = options.session ?? (await openSession(options.spec));
  const build = { files: [name], debug: true, optimise: false, ...options.build };
  if (options.emulated) {
    const { object } = translate(name, { cwd: folder, debug: true });
    writeFileSync(join(folder, (build.files[0] = 'prog.o')), encodeObject(object));
  }
  const { path, executable } = await buildFor(session, folder, build);
  return { ...consoleOn(session, folder, path, executable), session, folder, path, executable };
}

export function consoleOn(session, folder: string, path: string, executable) {
  let printed = '';
  const output = {
    write: async (bytes) => void (printed += Buffer.from(bytes).toString('latin1')),
  };
  const streams = { input: inputFrom(), output, error: output };
  const engine = new Debugger(new Symbols(executable, path));
  const launch = (args, redirected) =>
    new Run(session, {
      file: readExecutableFile(path),
      args: ['a.out', ...args],
      root: folder,
      cwd: folder,
      streams: { ...streams, ...redirected },
      stopAtEntry: true,
    }).process;
  const commands = new DebugConsole(
    engine,
    { cwd: folder, path: join(folder, 'a.out'), launch, kill: () => session.stop() },
    streams,
  );
  async function say(...lines: string[]) {
    printed = '';
    for (const line of lines) await commands.execute(line);
    return printed.trim();
  }
  return { engine, say };
}

export const SESSION_COMMANDS = [
  'break factorial if n == 7',
  'run',
  'bt',
  'print tally',
  'next 3',
  'set var scale = 2',
  'info locals',
  'step',
  'step',
  'delete',
  'finish',
  'continue',
];

/** 6! is 720, and 9! with one factor doubled is 725760. */
export const SESSION_TRANSCRIPT = `Breakpoint 1 at prog.c:14

Breakpoint 1, factorial (n=7) at prog.c:14
14	    int scale = 1;
#0  factorial (n=7) at prog.c:14
#1  factorial (n=8) at prog.c:19
#2  factorial (n=9) at prog.c:19
#3  main () at prog.c:26
$1 = {calls = 2, last = 0, name = "factor", weight = 1.5}
15	    long below = 1;
17	    tally.calls++;
18	    if (n > 1)
scale = 2
below = 1
19	        below = factorial(n - 1);
factorial (n=6) at prog.c:14
14	    int scale = 1;
Run till exit from factorial (n=6) at prog.c:14
factorial (n=7) at prog.c:19
19	        below = factorial(n - 1);
Value returned is 720
725760
[The program has ended: exit status 0]`;
