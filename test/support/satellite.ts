import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { Run, type RunRequest } from '../../src/main/lab/run/run';
import { connect } from '../../src/main/lab/satellite/connect';
import type { Session } from '../../src/main/lab/satellite/session';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { buildProgram, type BuildRequest } from '../../src/main/toolchain/build';
import { BuildError } from '../../src/shared/diagnostic';
import { scratchFolder } from './scratch';

/** A satellite for the current test, in virtual time unless told otherwise. */
export async function openSession(spec: SatelliteSpec = {}) {
  const session = await connect({ virtualTime: true, ...spec });
  onTestFinished(() => session.close());
  return session;
}

/** Builds `a.out` in `folder` for this satellite. */
export async function buildFor(
  session: Pick<Session, 'processor'>,
  folder: string,
  request: Partial<BuildRequest> & { files: string[] },
) {
  const output = join(folder, 'a.out');
  const { processor } = session;
  const result = await buildProgram({ cwd: folder, output, optimise: true, processor, ...request });
  if (!result.executable) throw new BuildError(result.diagnostics);
  return { path: request.output ?? output, executable: result.executable };
}

/** Standard streams in memory. */
export function memoryStreams(input: string | Uint8Array = '') {
  let unread = Buffer.from(input);
  const [output, error] = [[], []] as Uint8Array[][];
  const into = (chunks: Uint8Array[]) => ({
    write: async (bytes: Uint8Array) => void chunks.push(bytes.slice()),
  });
  const read = async (limit: number) => {
    const bytes = unread.subarray(0, limit);
    unread = unread.subarray(limit);
    return bytes;
  };
  return {
    streams: { input: { read }, output: into(output), error: into(error) },
    output: () => Buffer.concat(output),
    error: () => Buffer.concat(error),
  };
}

export interface RunOptions {
  args?: string[];
  input?: string | Uint8Array;
  request?: Partial<RunRequest>;
}

/** Starts an executable with `folder` as its root; `result` settles when it has ended. */
export function startOn(session: Session, folder: string, path: string, options: RunOptions = {}) {
  const { streams, output, error } = memoryStreams(options.input);
  const args = ['a.out', ...(options.args ?? [])];
  const where = { root: folder, cwd: folder };
  const file = readExecutableFile(path);
  const { process } = new Run(session, { file, args, ...where, streams, ...options.request });
  const result = process.ended.then((ending) => ({
    ...ending,
    folder,
    bytes: output(),
    output: output().toString('latin1'),
    error: error().toString('latin1'),
  }));
  return { process, result, output };
}

export interface ProgramOptions extends RunOptions {
  spec?: SatelliteSpec;
  /** One that is open already, in place of `spec`. */
  session?: Session;
  /** `prog.c` unless given; `prog.s` for assembly. */
  name?: string;
  /** Other files of the program's root folder. */
  files?: Record<string, string | Uint8Array>;
  build?: Partial<BuildRequest>;
}

/** Builds one source and starts it on a satellite, over the link. */
export async function startProgram(source: string, options: ProgramOptions = {}) {
  const { name = 'prog.c' } = options;
  const folder = scratchFolder({ ...options.files, [name]: source });
  const session = options.session ?? (await openSession(options.spec));
  const { path, executable } = await buildFor(session, folder, { files: [name], ...options.build });
  return { session, folder, path, executable, ...startOn(session, folder, path, options) };
}

export async function runProgram(source: string, options: ProgramOptions = {}) {
  const { session, result } = await startProgram(source, options);
  return { ...(await result), session };
}
