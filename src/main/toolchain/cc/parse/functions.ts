import { fail, refuse } from '../report';
import { newVariable, type Block, type FunctionDefinition, type Variable } from '../tree';
import { quote } from '../types/spelling';
import {
  INT,
  isArithmetic,
  isComplete,
  promotedArgument,
  sizeOf,
  type FunctionType,
} from '../types/type';
import type { Declared } from './declarations';
import { declarator, parameterType, type ParameterList } from './declarators';
import { checkJumps } from './jumps';
import { declareLinked } from './linkage';
import type { FunctionContext, Parser } from './parser';
import { specifiers } from './specifiers';
import { blockItems } from './statements';

export function startsFunctionBody(p: Parser, { parameters, storage }: Declared): boolean {
  if (!parameters || storage === 'typedef') return false;
  return p.is('{') || (parameters.names.length > 0 && p.startsDeclaration());
}

/** Reads the declarations between an old-style list and the body. What they leave out is `int`. */
function oldStyleParameters(p: Parser, list: ParameterList): Variable[] {
  const listed = new Set(list.names.map(({ text }) => text));
  while (!p.is('{')) {
    if (!p.startsDeclaration()) fail(p.token, p.expected("a parameter's declaration or '{'"));
    const base = specifiers(p);
    p.list(';', () => {
      const { name, type } = declarator(p, base, {});
      if (!listed.has(name.text))
        p.fault(name, `'${name.text}' is not one of the function's parameters`);
      p.bind(name, newVariable(name.text, parameterType(type, name), name));
    });
  }
  return list.names.map((name) => {
    if (!listed.delete(name.text)) fail(name, `two parameters are named '${name.text}'`);
    const declared = list.scope.names.get(name.text);
    const variable = declared?.kind === 'variable' ? declared : newVariable(name.text, INT, name);
    p.bind(name, variable);
    return variable;
  });
}

/** A prototype that came before an old-style definition says how its arguments arrive. */
function passing(
  variables: Variable[],
  type: FunctionType,
  { name }: Declared,
): FunctionDefinition['parameters'] {
  if (type.parameters && type.parameters.length !== variables.length) {
    fail(
      name,
      `'${name.text}' has ${variables.length} parameter(s) here, but is declared as ${quote(type)}`,
    );
  }
  return variables.map((variable, index) => {
    const own = variable.type;
    if (!isComplete(own))
      fail(variable.at, `a parameter cannot be ${quote(own)}, whose size is not known`);
    const passedAs = type.parameters?.[index] ?? promotedArgument(own);
    const words = [own, passedAs].map((each) => Math.ceil(sizeOf(each) / 2));
    if (words[0] !== words[1] && !(isArithmetic(own) && isArithmetic(passedAs))) {
      fail(
        variable.at,
        `'${variable.name}' is ${quote(own)} here, but is declared as ${quote(passedAs)}`,
      );
    }
    return { variable, passedAs };
  });
}

/** function-body = declaration* block, with declarations only after an old-style list of names */
export function functionDefinition(p: Parser, declared: Declared): void {
  const { name } = declared;
  if (p.function) refuse(name, "a function inside a function (or else a '}' is missing above)");
  const list = declared.parameters!;
  const variable = declareLinked(p, declared);
  const replacesInline = variable.attributes.gnu_inline && !variable.needsExternalDefinition;
  if (variable.definition && !replacesInline) p.fault(name, `'${name.text}' is already defined`);
  if (!declared.inline) variable.needsExternalDefinition = true;
  const type = variable.type as FunctionType;
  const { returns } = type;
  if (returns.kind === 'record' && !isComplete(returns))
    p.fault(name, `${quote(returns)} is not defined`);

  const context: FunctionContext = {
    variable,
    returns,
    labels: new Map(),
    gotos: [],
    addressed: [],
  };
  const read = (): void => {
    const variables = list.names.length ? oldStyleParameters(p, list) : list.variables;
    const parameters = p.dispensable(() => passing(variables, type, declared)) ?? [];
    if (variable.attributes.interrupt && (parameters.length || returns.kind !== 'void')) {
      p.fault(name, "an interrupt function takes nothing and returns 'void'");
    }
    const sizes = list.sizes.map((value) => ({ kind: 'expression' as const, at: name, value }));
    const body: Block = p.skips?.('body')
      ? { kind: 'block', at: name, scope: p.scope, body: [] }
      : blockItems(p, sizes);
    p.listener?.functionDefined(name);
    variable.definition = { parameters, body, at: name, end: p.peek(-1) };
  };
  p.function = context;
  p.inScope(() => p.gatheringSizes(list.sizes, read), list.scope);
  p.function = undefined;
  checkJumps(p, context);
}
