import { UserError } from '../../../shared/errors';
import { isRecord, membersOf, sizeOf, spell } from '../program/types';
import { Formatter, ROOM } from '../values/format';
import { printfText } from '../values/printf';
import { bytesOf, constant, type Value } from '../values/value';
import { countIn, radixIn, required, splitFormat, type Command, type Context } from './context';
import { printDisplay, printDisplays } from './reports';

const LARGEST_KEPT = 8;
/** gdb's settings that scripts begin with. What they ask for is so already, or harmless to skip. */
const IGNORED_SETTING =
  /^(pagination|confirm|height|width|print\s+pretty|style\s+enabled)(\s+\w+)?$/;

async function shown(context: Context, operands: string): Promise<{ value: Value; text: string }> {
  const [letter, expression] = splitFormat(operands);
  const radix = radixIn(letter);
  const found = await context.valueOf(expression || '$');
  const scope = await context.scope();
  const { type } = found;
  const mayHaveGaps = 'gone' in found || ('holder' in found && found.holder.isKnown !== undefined);
  const isWhole = type.kind !== 'function' && type.kind !== 'array' && !mayHaveGaps;
  // Small values are copied now, so that `$1` does not change later, and bad memory is an error.
  const isKept = isWhole && sizeOf(type) <= LARGEST_KEPT;
  const value = isKept ? constant(type, await bytesOf(found, scope.memory)) : found;
  return { value, text: await new Formatter(scope, ROOM.full, radix).format(value) };
}

async function print(context: Context, operands: string, showsVoid = true): Promise<void> {
  const { value, text } = await shown(context, operands);
  if (showsVoid || value.type.kind !== 'void')
    await context.print(`$${context.history.push(value)} = ${text}`);
}

async function printf(context: Context, operands: string): Promise<void> {
  const { snapshot } = context.engine;
  const scope = await context.scope();
  await context.write(await snapshot.evaluating(scope, (each) => printfText(operands, each)));
}

async function set(context: Context, operands: string): Promise<void> {
  const [, args] = /^args(?:\s+(?!\s*=)|$)(.*)$/s.exec(operands) ?? [];
  if (args !== undefined) context.runOperands = args;
  else if (IGNORED_SETTING.test(operands)) return;
  else if (/=|\+\+|--/.test(operands))
    await context.valueOf(operands.replace(/^var(iable)?\s+/, ''));
  else throw new UserError('"set" takes an assignment, or "args" and the arguments for "run".');
}

async function display(context: Context, operands: string): Promise<void> {
  if (!operands) return printDisplays(context);
  const [letter, expression] = splitFormat(operands);
  if (letter === 'i')
    throw new UserError('"stepi" and "nexti" show each instruction by themselves.');
  radixIn(letter);
  await context.engine.snapshot.evaluate(expression, context.choice, true);
  const number = Math.max(0, ...context.displays.keys()) + 1;
  context.displays.set(number, operands);
  await printDisplay(context, number);
}

async function printType(context: Context, operands: string, isUnfolded: boolean): Promise<void> {
  const scope = await context.scope();
  const type = await context.engine.snapshot.typeOf(required(operands), scope);
  const record = scope.completed(type.kind === 'pointer' ? type.to : type);
  if (!isUnfolded || !isRecord(record)) return context.print(`type = ${spell(type)}`);
  const members = membersOf(record).map(
    ({ name, type, bits }) => `    ${spell(type, name)}${bits ? ` : ${bits.width}` : ''};`,
  );
  await context.print(
    `type = ${record.kind} ${record.name && `${record.name} `}{`,
    ...members,
    type.kind === 'pointer' ? '} *' : '}',
  );
}

export const DATA_COMMANDS: Command[] = [
  {
    names: ['print', 'p'],
    operands: '[/F] EXPRESSION',
    help: 'show a value; F is o, x, t, d, u, c or a',
    run: print,
  },
  {
    names: ['call'],
    operands: 'FUNCTION(ARG...)',
    help: 'call a function, and show its result if it has one',
    run: (context, operands) => print(context, operands, false),
  },
  {
    names: ['printf'],
    operands: '"FORMAT", VALUE...',
    help: "show values as C's printf does",
    run: printf,
  },
  {
    names: ['output'],
    operands: '[/F] EXPRESSION',
    help: 'the same, with no number',
    run: async (context, operands) => context.print((await shown(context, operands)).text),
  },
  {
    names: ['echo'],
    operands: 'TEXT',
    help: 'show a line of text',
    run: ({ print }, operands) => print(...operands.replace(/\\n$/, '').split('\\n')),
  },
  {
    names: ['set'],
    operands: '[var] VARIABLE = VALUE',
    help: 'assign; "set args" gives those of "run"',
    run: set,
  },
  {
    names: ['display'],
    operands: '[/F] EXPRESSION',
    help: 'show a value at each stop',
    run: display,
  },
  {
    names: ['undisplay'],
    operands: '[N]',
    help: 'stop showing it',
    run: ({ displays }, operands) =>
      void (operands ? displays.delete(countIn(operands)) : displays.clear()),
  },
  {
    names: ['whatis'],
    operands: 'EXPRESSION',
    help: 'show its type',
    run: (context, operands) => printType(context, operands, false),
  },
  {
    names: ['ptype', 'pt'],
    operands: 'EXPRESSION',
    help: "the same, with a struct's members",
    run: (context, operands) => printType(context, operands, true),
  },
];
