/** How a debugger gets its program, and asks for runs of it. */
import type { StandardStreams } from '../../cp/process';
import { Debugger } from '../../debug/debugger';
import { Symbols } from '../../debug/program/symbols';
import { readExecutableFile, type ExecutableFile } from './executable';
import type { RunRequest } from './run';

/** `name` is what messages call the program. */
export function debuggerFor({ executable, path }: ExecutableFile, name?: string): Debugger {
  return new Debugger(new Symbols(executable, path, name));
}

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
