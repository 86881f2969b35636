import type { FrameChoice } from '../../../shared/api/debug';
import { UserError } from '../../../shared/errors';
import type { CpProcess, StandardStreams } from '../../cp/process';
import { WORD_MASK } from '../../pdp11/bytes';
import type { Debugger } from '../debugger';
import { isRadix, RADIXES, type Radix } from '../values/format';
import type { Scope } from '../values/scope';
import type { Value } from '../values/value';
import type { CommandList } from './command-lists';
import { SourceLister } from './sources';

/** How the console starts and kills its program. */
export interface Launcher {
  /** Where the file names in commands start. */
  cwd: string;
  /** The executable. */
  path: string;
  /** Called before each launch, to connect the satellite if that was put off. */
  prepare?(): Promise<void>;
  /** Starts the program with `stopAtEntry`. `args` come after its name. */
  launch(args: string[], redirected: Partial<StandardStreams>): CpProcess;
  kill(): Promise<void>;
}

export interface Command {
  /** The full name, then short ones that no other command may take. */
  names: string[];
  operands?: string;
  help: string;
  /** An empty line does it again, with the operands that this gives. */
  repeats?(operands: string): string;
  run(context: Context, operands: string): Promise<void> | void;
}

export const asText = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

export const AS_BEFORE = (operands: string): string => operands;

/** What commands share: the debugger, and what the user has chosen so far. */
export class Context {
  readonly sources = new SourceLister();
  readonly history: Value[] = [];
  /** Each with its format, as in `/x flags`. */
  readonly displays = new Map<number, string>();
  choice: FrameChoice = {};
  /** The operands of the last `run` that had any. */
  runOperands = '';
  /** Where and how a plain `x` goes on. */
  examined?: { next: number; format: string; size?: string };
  /** The breakpoint commands that are being typed. */
  openList?: CommandList;
  /** How many times the program has stopped or ended. */
  stops = 0;
  /** Set by `quit`: its operand, or the program's status unless the user killed that. */
  exitStatus?: number;

  constructor(
    readonly engine: Debugger,
    readonly launcher: Launcher,
    readonly write: (text: string) => Promise<void>,
  ) {}

  readonly print = (...lines: string[]): Promise<void> => this.write(asText(lines));

  scope(): Promise<Scope> {
    const { history } = this;
    const earlier = (name: string): Value | undefined =>
      name.startsWith('$$')
        ? history[history.length - 1 - Number(name.slice(2) || 1)]
        : history[Number(name.slice(1) || history.length) - 1];
    return this.engine.snapshot.scope(this.choice, earlier);
  }

  async valueOf(expression: string): Promise<Value> {
    return this.engine.snapshot.valueOf(required(expression), await this.scope());
  }

  async addressOf(expression: string): Promise<number> {
    const number = await this.engine.snapshot.evaluating(await this.scope(), async (evaluator) =>
      evaluator.numberOf(await evaluator.evaluate(required(expression))),
    );
    return number & WORD_MASK;
  }
}

export function required(expression: string): string {
  if (!expression) throw new UserError('An expression must follow.');
  return expression;
}

export function splitFormat(operands: string): [letters: string, expression: string] {
  const [, letters = '', expression] = /^(?:\/(\w*))?\s*(.*)$/s.exec(operands)!;
  return [letters, expression];
}

/** The radix for a format letter of `print`. `f` and `s` are what floats and strings get anyway. */
export function radixIn(letter: string): Radix | undefined {
  if (isRadix(letter)) return letter;
  if (/^[fs]?$/.test(letter)) return undefined;
  throw new UserError(`The formats are /${RADIXES.join(', /')}.`);
}

/** A whole number, or `usual` if there is no text. */
export function countIn(text: string, usual?: number): number {
  if (text === '' && usual !== undefined) return usual;
  if (/^\d{1,6}$/.test(text)) return Number(text);
  throw new UserError(text ? `"${text}" is not a number.` : 'A number must follow.');
}
