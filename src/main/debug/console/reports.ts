/** How the console prints frames and stops. An address is shown only if there is no source line. */
import type { Instruction, StackFrame } from '../../../shared/api/debug';
import { listInstructions } from '../listing';
import { octal } from '../machine';
import { Formatter, ROOM } from '../values/format';
import { isSilent } from './command-lists';
import { radixIn, splitFormat, type Context } from './context';
import { placeText } from './sources';

export function frameText({ pc, name, arguments: list, source }: StackFrame): string {
  return source ? `${name} (${list}) at ${placeText(source)}` : `${octal(pc)} in ${name} (${list})`;
}

export const numberedFrame = (frame: StackFrame): string =>
  `#${String(frame.level).padEnd(2)} ${frameText(frame)}`;

export function instructionText({ address, label, text }: Instruction, pc?: number): string {
  return `${address === pc ? '=>' : '  '} ${octal(address)}${label ? ` <${label}>` : ''}:\t${text}`;
}

/** The frame's source line, or failing that its instruction. */
export async function printPlace(
  { engine, sources, print }: Context,
  { source, pc }: StackFrame,
  byInstruction = false,
): Promise<void> {
  if (source) await print(sources.line(source));
  if (source && !byInstruction) return;
  const { symbols, memory } = engine.snapshot;
  await print(
    ...(await listInstructions(symbols, memory, pc, 1)).map((each) => instructionText(each, pc)),
  );
}

export async function printDisplay(context: Context, number: number): Promise<void> {
  const [letter, expression] = splitFormat(context.displays.get(number)!);
  const scope = await context.scope();
  const text = await context.engine.snapshot.valueOf(expression, scope, { readOnly: true }).then(
    (value) => new Formatter(scope, ROOM.full, radixIn(letter)).format(value),
    // As in gdb, a display whose variables are out of scope is skipped.
    () => undefined,
  );
  if (text) await context.print(`${number}: ${letter && `/${letter} `}${expression} = ${text}`);
}

export async function printDisplays(context: Context): Promise<void> {
  for (const number of context.displays.keys()) await printDisplay(context, number);
}

export interface StopOptions {
  /** Whether a plain step names its frame too. */
  isNewFrame?: boolean;
  byInstruction?: boolean;
}

/** Tells where the program has stopped, or how it has ended. */
export async function printStop(
  context: Context,
  { isNewFrame = true, byInstruction }: StopOptions = {},
): Promise<void> {
  const { engine, print } = context;
  const { stop, ending } = engine;
  context.choice = {};
  context.stops++;
  if (!stop) {
    if (ending instanceof Error) throw ending;
    return print(`[The program has ended: ${ending?.reason}]`);
  }
  if (isSilent(engine.dueCommands)) return;
  const { reason, description, frame, returned } = stop;
  if (reason === 'breakpoint') await print('', `${description}, ${frameText(frame)}`);
  else if (description) await print('', description, frameText(frame));
  else if (isNewFrame) await print(frameText(frame));
  await printPlace(context, frame, byInstruction);
  if (returned) await print(`Value returned is ${returned}`);
  await printDisplays(context);
}
