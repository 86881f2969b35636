import fs from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { Run } from '../../src/main/lab/run/run';
import { linkProgram } from '../../src/main/toolchain/ld/program';
import { translate } from '../../src/main/toolchain/translate';
import { formatDiagnostics } from '../../src/shared/diagnostic';
import { Emitter } from '../../src/shared/emitter';
import { memoryStreams, openSession } from '../support/satellite';
import { scratchFolder } from '../support/scratch';
import { writeProgram } from '../support/write-program';

const HEADERS = 'errno fcntl signal stdio stdlib string unistd sys/stat sys/wait'.split(' ');

/** A C program here checks itself: each check that does not hold is named in its output. */
const PRELUDE = `${HEADERS.map((name) => `#include <${name}.h>`).join('\n')}
#define SAY(text) write(1, text, strlen(text))
#define CHECK(fact) ((fact) ? 0 : SAY("not so: " #fact "\\n"))
#define FAILS(call, error) ((call) == -1 && errno == error ? 0 : SAY("no " #error ": " #call "\\n"))
#line 1
`;

export const c = (text) => ({ name: 'source.c', text: PRELUDE + text });
export const main = (body) => c(`int main(int argc, char **argv) { ${body}\n return 0; }`);
export const assembly = (text) => ({ name: 'source.s', text });

const WITH_EVERYTHING = { hasEis: true, hasFloatingPoint: true };

/** `options` go to both the compiler and the linker. */
export function build(source, path, options = {}) {
  if (source instanceof Uint8Array) return fs.writeFileSync(path, source, { mode: 0o755 });
  const folder = scratchFolder({ [source.name]: source.text });
  const { object, diagnostics } = translate(join(folder, source.name), {
    optimise: true,
    processor: WITH_EVERYTHING,
    ...options,
  });
  if (!object) throw new Error(formatDiagnostics(diagnostics));
  const linkOptions = { processor: WITH_EVERYTHING, ...options };
  writeProgram(linkProgram([{ name: source.name, object }], linkOptions), path, folder);
}

/**
 * Starts a program on a simulated satellite, with a scratch folder as its root. Its standard streams
 * are pipes, or with `terminal` a terminal that `type` types on.
 */
export async function start(source, options = {}) {
  const { files, spec, args = [], input = '', terminal, link, prepare, ...request } = options;
  const folder = request.root ?? scratchFolder(files);
  const executable = typeof source === 'string' ? source : join(scratchFolder(), 'a.out');
  if (typeof source !== 'string') build(source, executable, link);
  prepare?.(folder);

  const memory = memoryStreams(input);
  const sink = memory.streams.output;
  const keys = new Emitter();
  const streams = terminal
    ? {
        terminal: { ...sink, keys, ...terminal },
        input: 'terminal',
        output: 'terminal',
        error: 'terminal',
      }
    : { input: memory.streams.input, output: request.output ?? sink, error: sink };

  const session = request.session ?? (await openSession(spec));
  const { process } = new Run(session, {
    file: readExecutableFile(executable, options.name ?? 'a.out'),
    args: [options.name ?? 'a.out', ...args],
    root: folder,
    cwd: folder,
    streams,
    ...request,
  });
  const job = {
    process,
    session,
    folder,
    executable,
    trace: [],
    warnings: [],
    pauses: [],
    bytes: memory.output,
    output: () => job.bytes().toString(),
    type: (text) => keys.emit(Buffer.from(text)),
    until: (fact) => vi.waitUntil(fact, { timeout: 20_000, interval: 5 }),
    shows: (text) => job.until(() => job.output().includes(text)),
    paused: () => job.until(() => job.pauses.shift()),
    file: (name) => fs.readFileSync(join(folder, name)),
  };
  process.traced.on((line) => job.trace.push(line));
  process.warned.on((line) => job.warnings.push(line));
  process.paused.on((fault) => job.pauses.push(fault));
  return job;
}

export async function run(source, options) {
  const job = await start(source, options);
  return { ...job, ending: await job.process.ended };
}

/** Runs a program whose checks must all hold. */
export async function holds(source, options) {
  const job = await run(source, options);
  expect(job.output()).toBe('');
  expect(job.ending).toEqual({ status: 0, reason: 'exit status 0' });
  return job;
}
