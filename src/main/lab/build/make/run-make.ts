/** Runs GNU make, and ends it with all that it has started. */
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { buildError } from '../../../../shared/diagnostic';
import { failureOf } from '../../../host/errors';

const IS_WINDOWS = process.platform === 'win32';
/** On the BSDs, `make` is another program, with other options. */
const NAMES = IS_WINDOWS ? ['make', 'mingw32-make', 'gmake'] : ['gmake', 'make'];
const ENTERING = /^\S+\[\d+\]: Entering directory [`'](.*)'$/;
const LINES_KEPT = 40;
/** Output may come this long after make's end. A process that it has left behind keeps the pipe open. */
const DRAIN_MS = 500;
/** Make deletes a half-written target when it is asked to end. It is then given no choice. */
const GRACE_MS = 1000;

export interface MakeWatcher {
  /** Takes each line that make prints. */
  show(line: string): void;
  signal?: AbortSignal;
}

export interface MakeRun {
  isSuccess: boolean;
  /** The last lines of its standard error. */
  complaints: string[];
  /** Where the last make that it started was at work, if it started any. */
  innerFolder?: string;
}

function endAll({ pid }: ChildProcess, signal: NodeJS.Signals, hasGroup: boolean): void {
  try {
    if (IS_WINDOWS)
      spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).on(
        'error',
        () => {},
      );
    else process.kill(hasGroup ? -pid! : pid!, signal);
  } catch {
    // It has ended already.
  }
}

async function start(
  args: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  detached: boolean,
): Promise<ChildProcess> {
  for (const name of NAMES) {
    const child = spawn(name, args, {
      cwd,
      env,
      detached,
      windowsHide: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    try {
      await once(child, 'spawn');
      return child;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        throw buildError(`cannot run ${name}: ${failureOf(error)}`);
    }
  }
  throw buildError(
    "make is not installed. Install GNU make, or have SPS build the sources itself, in the project's settings",
  );
}

export async function runMake(
  args: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  { show, signal }: MakeWatcher,
): Promise<MakeRun> {
  // With no signal it stays in a command's own group, where control-C reaches it.
  const hasGroup = !IS_WINDOWS && signal !== undefined;
  const child = await start(args, cwd, env, hasGroup);
  const complaints: string[] = [];
  let innerFolder: string | undefined;
  createInterface({ input: child.stdout!, crlfDelay: Infinity }).on('line', (line) => {
    innerFolder = ENTERING.exec(line)?.[1] ?? innerFolder;
    show(line);
  });
  createInterface({ input: child.stderr!, crlfDelay: Infinity }).on('line', (line) => {
    if (complaints.push(line) > LINES_KEPT) complaints.shift();
    show(line);
  });
  let force: NodeJS.Timeout | undefined;
  const stop = (): void => {
    endAll(child, 'SIGTERM', hasGroup);
    force = setTimeout(() => endAll(child, 'SIGKILL', hasGroup), GRACE_MS);
  };
  process.once('exit', stop);
  if (signal?.aborted) stop();
  else signal?.addEventListener('abort', stop);

  const closed = once(child, 'close');
  const [status] = await once(child, 'exit');
  const cutOff = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), DRAIN_MS);
  await closed;
  for (const timer of [cutOff, force]) clearTimeout(timer);
  process.off('exit', stop);
  signal?.removeEventListener('abort', stop);
  if (signal?.aborted && hasGroup) endAll(child, 'SIGKILL', hasGroup);
  return { isSuccess: status === 0, complaints, innerFolder };
}
