/** C's rules for a call: what a function takes and gives, and how an argument is pushed. */
import { UserError } from '../../../shared/errors';
import type { Argument, Call } from '../live-program';
import { octal } from '../machine';
import {
  CODE,
  DOUBLE,
  INT,
  isInteger,
  pointerTo,
  sizeOf,
  spell,
  type CType,
} from '../program/types';
import type { Evaluator } from './evaluate';
import type { Expression } from './parse';
import { libraryPrototype } from './prototypes';
import { resultPlace } from './returned';
import type { Scope } from './scope';
import { bytesOf, type Value } from './value';

type FunctionType = Extract<CType, { kind: 'function' }>;

interface Callee {
  name: string;
  returns: CType;
  /** Arguments beyond these get the default promotions. */
  parameters: CType[];
}

/** The type in which an argument goes when no prototype gives one. */
function promotedArgument(type: CType): CType {
  if (type.kind === 'float') return DOUBLE;
  if (type.kind === 'array') return pointerTo(type.of);
  if (type.kind === 'function') return pointerTo(type);
  return isInteger(type) && sizeOf(type) < sizeOf(INT) ? INT : type;
}

/**
 * `named` is the function's name in the expression, if it has one there. As in gdb, a `cast` of the
 * call says what a function with no known type returns; with none, that is `int`.
 */
function calleeAt(
  scope: Scope,
  address: number,
  type: FunctionType,
  { named, cast }: { named?: string; cast?: CType },
): Callee {
  const { symbols } = scope;
  if (address === 0 || address % 2 === 1 || !scope.memory.has(address, 2))
    throw new UserError(`There is no function at ${octal(address)}.`);
  const name = named ?? symbols.nameOf(address) ?? octal(address);
  const cFunction = symbols.functionAt(address);
  if (cFunction?.interrupt)
    throw new UserError(`${name} is an interrupt routine, and cannot be called.`);
  const known =
    type !== CODE ? type : symbols.ownLineAt(address) ? undefined : libraryPrototype(name);
  if (known?.kind !== 'function') return { name, returns: cast ?? INT, parameters: [] };
  // An old-style definition has no prototype, and takes its parameters promoted.
  const defined = cFunction?.start === address ? (cFunction.parameters ?? []) : [];
  const parameters =
    known.parameters.length > 0
      ? known.parameters
      : defined.map((each) => promotedArgument(cFunction!.unit.types[each.type]));
  const complete = (each: CType): CType => scope.completed(each);
  return { name, returns: complete(known.returns), parameters: parameters.map(complete) };
}

async function functionIn(evaluator: Evaluator, callee: Expression): Promise<Value> {
  try {
    return await evaluator.valueOf(callee);
  } catch (error) {
    if (callee.kind !== 'name' || !(error instanceof UserError)) throw error;
    throw new UserError(
      `The program has no function "${callee.name}". The linker leaves out those that it never uses.`,
    );
  }
}

async function argumentOf(
  evaluator: Evaluator,
  value: Value,
  type = promotedArgument(value.type),
): Promise<Argument> {
  if (value.type.kind === 'void') throw new UserError('A void value cannot be an argument.');
  if (value.type.kind === 'array' && type.kind === 'pointer' && 'holder' in value)
    return { pointsTo: await value.holder.read() };
  let converted = await evaluator.convert(value, type);
  if (isInteger(type)) converted = await evaluator.convert(converted, promotedArgument(type));
  return { bytes: await bytesOf(converted, evaluator.storage) };
}

/** Evaluates the function and its arguments, from left to right. */
export async function prepareCall(
  evaluator: Evaluator,
  { callee, operands }: Extract<Expression, { kind: 'call' }>,
  cast?: CType,
): Promise<{ call: Call; returns: CType }> {
  const { scope } = evaluator;
  const target = await functionIn(evaluator, callee);
  const type = target.type.kind === 'pointer' ? target.type.to : target.type;
  if (type.kind !== 'function') throw new UserError(`A ${spell(target.type)} cannot be called.`);
  const named = callee.kind === 'name' && type === target.type ? callee.name : undefined;
  const address = await evaluator.numberOf(target);
  const { name, returns, parameters } = calleeAt(scope, address, type, { named, cast });
  if (operands.length < parameters.length)
    throw new UserError(`Too few arguments: ${name} takes ${parameters.length}.`);
  const pushed: Argument[] = [];
  for (const [index, operand] of operands.entries())
    pushed.push(
      await argumentOf(evaluator, await evaluator.valueOf(operand), parameters.at(index)),
    );
  const result = resultPlace(scope.symbols, returns);
  return { call: { name, address, arguments: pushed, result }, returns };
}
