/** Labels, and the statements that go to them. */
import { assignable, decay, valueOf, warnIfCut } from '../check/conversions';
import * as fold from '../check/fold';
import { fail } from '../report';
import type { Token } from '../tokenize/token';
import type { Case, Label, LiveArray, Statement, StatementOf } from '../tree';
import { INT, VOID, type IntegerType } from '../types/type';
import { readAttributes } from './attributes';
import { isIdentifier } from './cursor';
import { expression, integerConstantExpression } from './expressions';
import type { FunctionContext, Parser } from './parser';

const INTO_ARRAY = 'this jumps past the declaration of a variable-length array';

/** A label that stands where the parser is now. */
export function labelHere(p: Parser, at: Token): Label {
  return { name: at.text, at, defined: true, arrays: p.around.arrays };
}

function namedLabel(p: Parser, isDefinition = false): Label {
  const name = p.identifier("a label's name");
  const { labels } = p.function ?? fail(name, 'there are no labels outside a function');
  const known = p.find((scope) => scope.labels?.get(name.text)) ?? labels.get(name.text);
  const label = known ?? { name: name.text, at: name, defined: false };
  if (!known) labels.set(name.text, label);
  p.listener?.label(name, label, isDefinition);
  return label;
}

/** `&&label` is a small number, on which `goto *` switches. */
export function labelNumber(p: Parser): number {
  const label = namedLabel(p);
  const { addressed } = p.function!;
  return addressed.indexOf(label) + 1 || addressed.push(label);
}

export function localLabels(p: Parser): void {
  const labels = (p.scope.labels ??= new Map<string, Label>());
  for (const at of p.list(';', () => p.identifier("a label's name"))) {
    const label = { name: at.text, at, defined: false };
    labels.set(at.text, label);
    p.listener?.label(at, label, false);
  }
}

function caseLabel(p: Parser, at: Token): Label {
  const choice = p.around.switch ?? fail(at, `'${at.text}' is not inside a switch`);
  if (p.around.arrays !== choice.end.arrays) fail(at, INTO_ARRAY);
  const label = labelHere(p, at);
  if (at.text === 'default') {
    if (choice.otherwise) fail(at, "this switch already has a 'default'");
    return (choice.otherwise = label);
  }
  const bound = (): bigint => {
    const value = integerConstantExpression(p, "a case's value");
    warnIfCut(p.report, value, choice.value.type as IntegerType);
    return (fold.cast(value, choice.value.type) as typeof value).value;
  };
  const low = bound();
  const high = p.accept('...') ? bound() : low;
  if (low <= high) choice.cases.push({ low, high, label });
  return label;
}

export function checkCases(p: Parser, cases: Case[]): void {
  const sorted = cases.toSorted((a, b) => Number(a.low - b.low));
  const twice = sorted.find((entry, index) => index > 0 && entry.low <= sorted[index - 1].high);
  if (twice) p.report.error(twice.label.at, `this switch already has a case for ${twice.low}`);
}

/**
 * label = (name | "case" constant ("..." constant)? | "default") ":"
 *
 * Reads nothing if no label is next.
 */
export function label(p: Parser): Statement | undefined {
  const at = p.token;
  let target: Label;
  if (p.accept('case') || p.accept('default')) {
    target = caseLabel(p, at);
  } else if (isIdentifier(at) && p.peek().text === ':') {
    target = namedLabel(p, true);
    if (target.defined) fail(at, `the label '${at.text}' is already defined`);
    Object.assign(target, labelHere(p, at));
  } else {
    return undefined;
  }
  p.expect(':');
  readAttributes(p);
  return { kind: 'label', at, label: target };
}

function returnStatement(p: Parser, at: Token): Statement {
  const { returns, variable } = p.function!;
  if (p.is(';')) return { kind: 'return', at };
  const value = expression(p);
  if (returns.kind !== 'void') {
    return {
      kind: 'return',
      at,
      value: assignable(p.report, value, returns, `the result of '${variable.name}'`),
    };
  }
  if (value.type.kind !== 'void')
    p.report.warn(value.at, `'${variable.name}' returns 'void', so this value is lost`);
  return { kind: 'return', at, value: fold.cast(decay(value), VOID) };
}

/** jump = "break" | "continue" | "goto" (name | "*" expression) | "return" expression? */
export function jump(p: Parser): Statement {
  const at = p.next();
  const { around, function: context } = p;
  if (at.text === 'return') return returnStatement(p, at);
  if (at.text === 'goto' && p.accept('*')) {
    const value = valueOf(expression(p));
    if (value.type.kind !== 'pointer') fail(value.at, "'goto *' needs the address of a label");
    return { kind: 'computed goto', at, value: fold.cast(value, INT), targets: context!.addressed };
  }
  const target =
    at.text === 'goto' ? namedLabel(p) : at.text === 'break' ? around.breakTo : around.continueTo;
  if (!target)
    fail(at, `'${at.text}' is not inside a loop${at.text === 'break' ? ' or a switch' : ''}`);
  const statement: StatementOf<'goto'> = { kind: 'goto', at, label: target, arrays: around.arrays };
  context!.gotos.push(statement);
  return statement;
}

function encloses(outer: LiveArray | undefined, inner: LiveArray | undefined): boolean {
  while (inner && inner !== outer) inner = inner.outer;
  return inner === outer;
}

export function checkJumps(p: Parser, { gotos, addressed }: FunctionContext): void {
  for (const { name, at, defined } of new Set([...gotos.map((each) => each.label), ...addressed])) {
    if (!defined && !p.excused.has(name)) p.report.error(at, `the label '${name}' is not defined`);
  }
  for (const each of gotos)
    if (!encloses(each.label.arrays, each.arrays)) p.report.error(each.at, INTO_ARRAY);
}
