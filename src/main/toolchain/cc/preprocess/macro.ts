import { fail } from '../report';
import { spell, type Token } from '../tokenize/token';

export interface Macro {
  name: string;
  /** The name in its `#define`. */
  at?: Token;
  /** Absent for an object-like macro. */
  parameters?: string[];
  /** The last parameter takes all further arguments. */
  variadic: boolean;
  body: Token[];
  /** Gives the expansion of `__LINE__` and its kin. */
  compute?: (at: Token) => Token;
  /** Its expansion is being read, so its name is not expanded again. */
  active: boolean;
}

export function macroName(directive: Token, name: Token | undefined): string {
  if (name?.kind !== 'name') fail(name ?? directive, `#${directive.text} needs a macro name`);
  return name.text;
}

/** Reads the list that opens at `line[1]`, and returns where the body starts. */
function readParameters(line: Token[], macro: Macro): number {
  const parameters: string[] = (macro.parameters = []);
  if (line[2]?.text === ')') return 3;
  for (let at = 2; ; at++) {
    const token = line[at] ?? line[at - 1];
    if (line[at]?.kind === 'name') {
      if (parameters.includes(token.text)) fail(token, `two parameters are named '${token.text}'`);
      parameters.push(line[at++].text);
    } else if (token.text === '...') {
      parameters.push('__VA_ARGS__');
    } else {
      fail(token, `expected a parameter name in the macro '${macro.name}'`);
    }
    macro.variadic = line[at]?.text === '...';
    if (macro.variadic) at++;
    if (line[at]?.text === ')') return at + 1;
    if (macro.variadic || line[at]?.text !== ',') {
      fail(line[at] ?? token, `expected ')' after the parameters of the macro '${macro.name}'`);
    }
  }
}

/** Reads what follows `#define`. */
export function readMacro(directive: Token, line: Token[]): Macro {
  const name = macroName(directive, line[0]);
  if (name === 'defined') fail(line[0], "'defined' cannot be the name of a macro");
  const macro: Macro = { name, at: line[0], variadic: false, body: [], active: false };
  const takesArguments = line[1]?.text === '(' && !line[1].spaced;
  const body = (macro.body = line.slice(takesArguments ? readParameters(line, macro) : 1));
  for (const edge of [body[0], body.at(-1)]) {
    if (edge?.text === '##') fail(edge, "'##' cannot start or end a macro");
  }
  body.forEach((token, index) => {
    if (token.text === '#' && macro.parameters?.includes(body[index + 1]?.text) === false) {
      fail(token, "'#' must be followed by a parameter of the macro");
    }
  });
  return macro;
}

export function sameMacro(a: Macro, b: Macro): boolean {
  return a.parameters?.join() === b.parameters?.join() && spell(a.body) === spell(b.body);
}
