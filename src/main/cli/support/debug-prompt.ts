import { createInterface, type Interface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { PROMPT, type CommandLine } from '../../debug/console/console';
import type { HostStreams } from './host-streams';
import { onTermination } from './termination';

const CONTROL_C = 0o3;
/** What is typed during a command is for the next prompt, unless the command lasts this long. */
const TYPE_AHEAD_MS = 1000;
/** While leaving, a program that does not pause is asked again, which ends it. */
const ASK_AGAIN_MS = 500;

/** Line editing on keys that are handed to it, since the program must have them in between. */
function keyboardLines(keys: PassThrough): Interface {
  const lines = createInterface({
    input: keys,
    output: process.stderr,
    terminal: true,
  });
  return lines.on('SIGINT', () => {
    lines.write(null, { ctrl: true, name: 'e' });
    lines.write(null, { ctrl: true, name: 'u' });
  });
}

/** Shares the keyboard between the prompt and the program. */
class KeyRouter {
  readonly toPrompt = new PassThrough();
  private owner: 'prompt' | 'undecided' | 'program' = 'undecided';
  private held: Buffer[] = [];

  constructor(
    private readonly host: HostStreams,
    pause: () => void,
  ) {
    host.intercept = (keys) => {
      if (this.owner === 'prompt') this.toPrompt.write(keys);
      else if (keys.includes(CONTROL_C)) pause();
      else if (this.owner === 'undecided') this.held.push(keys);
      else return false;
      return true;
    };
  }

  async during<T>(command: Promise<T>): Promise<T> {
    this.owner = 'undecided';
    const timer = setTimeout(() => {
      this.owner = 'program';
      for (const keys of this.held.splice(0)) this.host.keys.emit(keys);
    }, TYPE_AHEAD_MS);
    return command.finally(() => clearTimeout(timer));
  }

  backToPrompt(): void {
    this.owner = 'prompt';
    for (const keys of this.held.splice(0)) this.toPrompt.write(keys);
  }
}

/** Feeds a debugger its commands until the user leaves or `over` settles, and gives the exit status. */
export async function converse(
  commands: CommandLine,
  host: HostStreams,
  over?: Promise<unknown>,
): Promise<number> {
  const pause = (): void => commands.pause();
  const router = new KeyRouter(host, pause);
  const lines = host.hasKeyboard
    ? keyboardLines(router.toPrompt)
    : createInterface({ input: process.stdin, crlfDelay: Infinity });
  const pending = lines[Symbol.asyncIterator]();
  let isOver = false;
  let insisting: NodeJS.Timeout | undefined;
  const leave = (): void => {
    isOver = true;
    pause();
    insisting ??= setInterval(pause, ASK_AGAIN_MS).unref();
    lines.close();
  };
  process.on('SIGINT', pause);
  const stopListening = onTermination(leave);
  over?.then(leave, leave);
  try {
    await commands.greet();
    for (;;) {
      const prompt = await commands.prompt();
      lines.setPrompt(prompt);
      if (host.hasKeyboard && !isOver) lines.prompt();
      router.backToPrompt();
      const { value, done } = await pending.next();
      // An open list of commands would swallow a `quit`.
      const last = prompt === PROMPT ? 'quit' : 'end';
      if (done && host.hasKeyboard && !isOver) process.stderr.write(`${last}\n`);
      isOver ||= !!done;
      // A script's blank line repeats nothing.
      const line: string = isOver ? last : value.replace(/^\uFEFF/, '');
      const status =
        line.trim() || host.hasKeyboard ? await router.during(commands.execute(line)) : undefined;
      if (status !== undefined) return status;
    }
  } finally {
    clearInterval(insisting);
    host.intercept = undefined;
    process.off('SIGINT', pause);
    stopListening();
    lines.close();
    if (!host.hasKeyboard) process.stdin.destroy();
  }
}
