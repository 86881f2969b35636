/** How a debugger gets its program, and asks for runs of it. */
import type { StandardStreams } from '../../cp/process';
import { Debugger } from '../../debug/debugger';
import { Symbols } from '../../debug/program/symbols';
import { readExecutableFile, type ExecutableFile } from './executable';
import type { RunRequest } from './run';

const programs = new WeakMap<Debugger, ExecutableFile>();

/** `name` is what messages call the program. */
export function debuggerFor(file: ExecutableFile, name?: string): Debugger {
  const engine = new Debugger(new Symbols(file.executable, file.path, name));
  programs.set(engine, file);
  return engine;
}

export const programOf = (engine: Debugger): ExecutableFile => programs.get(engine)!;

/** For `db`, whose every `run` reads the file again, since it may have been built meanwhile. */
export function launchRequest(
  request: RunRequest,
  args: string[],
  redirected: Partial<StandardStreams>,
): RunRequest {
  return {
    ...request,
    file: readExecutableFile(request.file.path, request.args[0]),
    args: [...request.args, ...args],
    streams: { ...request.streams, ...redirected },
    stopAtEntry: true,
  };
}
