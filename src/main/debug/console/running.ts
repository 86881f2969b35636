import { appendFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Motion } from '../../../shared/api/debug';
import { EXIT_SPS_FAILED, UserError } from '../../../shared/errors';
import { inputFrom } from '../../cp/files/memory-streams';
import type { Output, StandardStreams } from '../../cp/process';
import { SIGNAL } from '../../cp/v6/signals';
import { readInputFile } from '../../host/files';
import { checkOutputs, writeFailure } from '../../host/output';
import { debugFilePath } from '../../toolchain/ld/debug-file';
import { isLogpoint } from '../values/log-text';
import { locationIn } from './breaking';
import { AS_BEFORE, countIn, type Command, type Context } from './context';
import { frameText, printStop } from './reports';

const WORD = /[<>]|(?:"[^"]*"|'[^']*'|[^\s<>"'])+|["']/g;

/** As a shell's `>`, but for sources and the inputs of this run. */
function outputTo(path: string, inputs: string[], { print }: Context): Output {
  checkOutputs([{ path, kind: 'program output' }], inputs);
  try {
    writeFileSync(path, '');
  } catch (error) {
    throw writeFailure(path, error);
  }
  let hasFailed = false;
  return {
    async write(bytes) {
      try {
        appendFileSync(path, bytes);
      } catch (error) {
        if (!hasFailed) await print(writeFailure(path, error).message);
        hasFailed = true;
        throw error;
      }
    },
  };
}

/** Splits as a shell does, with quotes, `<` and `>`. */
function parseArguments(context: Context): [string[], Partial<StandardStreams>] {
  const { cwd, path } = context.launcher;
  const words = [...(context.runOperands.match(WORD) ?? [])];
  if (words.some((word) => word === '"' || word === "'"))
    throw new UserError('A quote is not closed.');
  const unquoted = (word: string): string => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
  const args: string[] = [];
  const streams: Partial<StandardStreams> = {};
  const inputs = [path, debugFilePath(path)];
  let output: string | undefined;
  for (let word; (word = words.shift()) !== undefined;) {
    if (word !== '<' && word !== '>') {
      args.push(unquoted(word));
      continue;
    }
    const name = unquoted(words.shift() ?? '');
    if (!name) throw new UserError(`A file's name must follow "${word}".`);
    if (word === '>') output = resolve(cwd, name);
    else {
      inputs.push(resolve(cwd, name));
      streams.input = inputFrom(readInputFile(resolve(cwd, name), name));
    }
  }
  if (output) streams.output = outputTo(output, inputs, context);
  return [args, streams];
}

async function kill({ engine, launcher }: Context): Promise<void> {
  if (engine.process) await launcher.kill();
}

async function run(context: Context, operands: string, staysAtEntry = false): Promise<void> {
  const { engine, launcher } = context;
  if (operands) context.runOperands = operands;
  const [args, streams] = parseArguments(context);
  await kill(context);
  await launcher.prepare?.();
  engine.start(launcher.launch(args, streams), staysAtEntry);
  await engine.settled();
  await printStop(context, { byInstruction: staysAtEntry });
}

async function start(context: Context, operands: string): Promise<void> {
  await run(context, operands, !(await context.engine.breakpoints.addAtMain()));
}

async function move(context: Context, motion: Motion, times = 1): Promise<void> {
  const { engine } = context;
  for (let done = 0; done < times && (done === 0 || engine.stop?.reason === 'step'); done++) {
    const before = engine.status === 'stopped' ? await engine.snapshot.frame() : undefined;
    await engine.move(motion, context.choice.thread === undefined ? context.choice.level : 0);
    await engine.settled();
    const after = engine.stop && (await engine.snapshot.frame());
    const isNewFrame = after?.name !== before?.name || after?.base !== before?.base;
    await printStop(context, { isNewFrame, byInstruction: motion.endsWith('i') });
  }
}

async function goOn(context: Context, operands: string): Promise<void> {
  const { engine } = context;
  if (operands) {
    const ignores = Math.max(0, countIn(operands) - 1);
    const here = engine.stop?.reason === 'breakpoint' ? engine.stop.frame.pc : undefined;
    const reached = engine
      .state()
      .breakpoints.filter((each) => here && each.address === here && !isLogpoint(each));
    if (reached.length === 0) throw new UserError('The program is not at a breakpoint.');
    for (const { id } of reached) await engine.breakpoints.change(id, { ignores });
  }
  await move(context, 'continue');
}

async function finish(context: Context, motion: Motion = 'finish'): Promise<void> {
  const { engine, choice } = context;
  if (engine.status === 'stopped' && !(await engine.snapshot.threads!.isCurrent(choice.thread))) {
    throw new UserError('Only the thread that has stopped can be stepped.');
  }
  const frame =
    engine.status === 'stopped' &&
    (await engine.snapshot.describeFrame(await engine.snapshot.frame(choice)));
  await engine.move(motion, choice.level);
  const title = motion === 'finish' ? 'Run till exit from' : 'Run back to call of';
  if (frame) await context.print(`${title} ${frameText(frame)}`);
  await engine.settled();
  await printStop(context);
}

async function advance(context: Context, operands: string): Promise<void> {
  const { engine, choice } = context;
  if (!operands) throw new UserError('A place must follow, such as the line after a loop.');
  const { id } = await engine.breakpoints.add(
    { location: await locationIn(context, operands), isTemporary: true },
    choice,
  );
  await move(context, 'continue').finally(() => engine.breakpoints.remove(id).catch(() => {}));
}

function stepping(motion: Motion, short: string, help: string): Command {
  const run: Command['run'] = (context, operands) => move(context, motion, countIn(operands, 1));
  return { names: [motion, short], operands: '[N]', help, repeats: AS_BEFORE, run };
}

export const RUNNING_COMMANDS: Command[] = [
  {
    names: ['run', 'r'],
    operands: '[ARG...] [< FILE] [> FILE]',
    help: 'start the program afresh',
    run,
  },
  { names: ['start'], operands: '[ARG...]', help: 'the same, and stop in main', run: start },
  {
    names: ['starti'],
    operands: '[ARG...]',
    help: 'the same, and stop at the first instruction',
    run: (context, operands) => run(context, operands, true),
  },
  {
    names: ['continue', 'c'],
    operands: '[N]',
    help: 'go on; with N, to the Nth time at this breakpoint',
    repeats: AS_BEFORE,
    run: goOn,
  },
  stepping('next', 'n', 'run to the next line, over calls'),
  stepping('step', 's', 'run to the next line, into calls'),
  stepping('nexti', 'ni', 'run one instruction, or a whole call'),
  stepping('stepi', 'si', 'run one instruction'),
  {
    names: ['finish', 'fin'],
    help: 'run until the chosen frame returns',
    repeats: AS_BEFORE,
    run: (context) => finish(context),
  },
  {
    names: ['reverse-continue', 'rc'],
    help: 'go back to the last breakpoint, or the last change of what is watched',
    repeats: AS_BEFORE,
    run: (context) => move(context, 'reverse-continue'),
  },
  stepping('reverse-next', 'rn', 'go back a line, over calls'),
  stepping('reverse-step', 'rs', 'go back a line, into calls'),
  stepping('reverse-nexti', 'rni', 'go back one instruction, or a whole call'),
  stepping('reverse-stepi', 'rsi', 'go back one instruction'),
  {
    names: ['reverse-finish'],
    help: 'go back to the call of the chosen frame',
    repeats: AS_BEFORE,
    run: (context) => finish(context, 'reverse-finish'),
  },
  {
    names: ['present'],
    help: 'leave the past, for where the program really is',
    run: (context) => move(context, 'present'),
  },
  { names: ['advance', 'until', 'u'], operands: 'PLACE', help: 'run to a place', run: advance },
  {
    names: ['kill', 'k'],
    help: 'end the program',
    async run(context) {
      if (!context.engine.process) throw new UserError('The program is not running.');
      await kill(context);
      await printStop(context);
    },
  },
  {
    names: ['detach'],
    help: 'take out every breakpoint, let the program run to its end, and leave',
    async run(context) {
      if (!context.engine.process) throw new UserError('The program is not running.');
      const { ended } = context.engine.process!;
      await context.engine.leave();
      const { reason, status } = await ended;
      await context.print(`[The program has ended: ${reason}]`);
      context.exitStatus = status;
    },
  },
  {
    names: ['quit', 'q', 'exit'],
    help: 'end the program, and leave',
    async run(context) {
      const { ending } = context.engine;
      await kill(context);
      if (ending instanceof Error) context.exitStatus = EXIT_SPS_FAILED;
      else context.exitStatus = ending && ending.signal !== SIGNAL.kill ? ending.status : 0;
    },
  },
];
