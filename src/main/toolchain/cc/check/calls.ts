import { fail, type Reporter } from '../report';
import type { Position } from '../tokenize/source-file';
import type { Expression } from '../tree';
import { quote } from '../types/spelling';
import {
  isComplete,
  promotedArgument,
  unqualified,
  type FunctionType,
  type Type,
} from '../types/type';
import { assignable, promote, valueOf } from './conversions';
import { convert } from './fold';
import { checkFormat } from './formats';

function withoutPrototype(argument: Expression): Expression {
  const value = promote(argument);
  return value.type.kind === 'float' ? convert(value, promotedArgument(value.type)) : value;
}

function requireDefined(type: Type, at: Position): void {
  if (type.kind === 'record' && !isComplete(type)) fail(at, `${quote(type)} is not defined`);
}

/** The type of a function, or of the function that a pointer leads to. */
export function calledType(callee: Type): FunctionType | undefined {
  const type = callee.kind === 'pointer' ? callee.to : callee;
  return type.kind === 'function' ? type : undefined;
}

export function call(
  report: Reporter,
  designator: Expression,
  written: Expression[],
  at: Position,
): Expression {
  const callee = valueOf(designator);
  const type = calledType(callee.type);
  if (!type) fail(at, `${quote(callee.type)} is not a function, so it cannot be called`);
  const variable = designator.kind === 'variable' ? designator.variable : undefined;
  const name = variable ? `'${variable.name}'` : 'the function';
  const { parameters = [], variadic, returns } = type;
  const tooMany = type.parameters && !variadic && written.length > parameters.length;
  if (tooMany || written.length < parameters.length) {
    const wanted = `${variadic ? 'at least ' : ''}${parameters.length} argument(s)`;
    fail(at, `${name} takes ${wanted}, but is given ${written.length}`);
  }
  requireDefined(returns, at);
  const args = written.map((argument, index) =>
    index < parameters.length
      ? assignable(report, argument, parameters[index], `argument ${index + 1} of ${name}`)
      : withoutPrototype(argument),
  );
  if (variable) {
    variable.calls++;
    checkFormat(report, variable, args);
  }
  return { kind: 'call', type: unqualified(returns), at: designator.at, callee, args };
}
