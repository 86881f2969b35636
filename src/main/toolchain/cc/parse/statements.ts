import { decay, promote, testOf } from '../check/conversions';
import { fail } from '../report';
import type { Token } from '../tokenize/token';
import type { Block, Expression, Statement, StatementOf } from '../tree';
import { quote } from '../types/spelling';
import { unqualified, VOID } from '../types/type';
import { asmStatement } from './assembly';
import { isIdentifier } from './cursor';
import { declaration } from './declarations';
import { expression, isAlways } from './expressions';
import { checkCases, jump, label, labelHere, localLabels } from './jumps';
import type { Parser } from './parser';

/** Gathers statements in the present scope, and ends the life of its variable-length arrays. */
function sequence(
  p: Parser,
  at: Token,
  read: (body: Statement[]) => void,
  body: Statement[] = [],
): Block {
  const { arrays } = p.around;
  read(body);
  p.around.arrays = arrays;
  const firstArray = body.find((statement) => statement.kind === 'allocate')?.variable;
  return { kind: 'block', at, scope: p.scope, body, firstArray };
}

function startsDeclaration(p: Parser): boolean {
  // Two names in a row can only be a declaration, whose type is not known.
  const namesUnknownType =
    isIdentifier(p.token) && isIdentifier(p.peek()) && !p.lookup(p.token.text);
  return p.startsDeclaration() || p.is('_Static_assert') || namesUnknownType;
}

/** block-item = label | "__label__" name ("," name)* ";" | declaration | statement */
function blockItem(p: Parser, body: Statement[]): void {
  const labelled = label(p);
  if (labelled) body.push(labelled);
  else if (p.accept('__label__')) localLabels(p);
  else if (startsDeclaration(p)) declaration(p, body);
  else body.push(statement(p));
}

/**
 * block = "{" block-item* "}"
 *
 * It opens no scope of its own. The statements `first` are put before the items.
 */
export function blockItems(p: Parser, first: Statement[] = []): Block {
  const open = p.expect('{');
  const read = (body: Statement[]): void => {
    while (!p.accept('}')) {
      if (p.token.kind === 'end') fail(open, p.report.errors ? '' : "this '{' is never closed");
      p.recovering(() => blockItem(p, body));
    }
  };
  return sequence(p, open, read, first);
}

export function statementExpression(p: Parser): Expression {
  if (!p.function) fail(p.token, 'a statement expression must be inside a function');
  const block = p.inScope(() => blockItems(p));
  const last = block.body.at(-1);
  const result = last?.kind === 'expression' ? last.value : undefined;
  if (result) block.body.pop();
  return {
    kind: 'statements',
    type: result ? unqualified(result.type) : VOID,
    at: block.at,
    block,
    result,
  };
}

function condition(p: Parser): Expression {
  return p.parenthesised(() => testOf(expression(p)));
}

function substatement(p: Parser): Statement {
  return p.nested(() => statement(p));
}

/**
 * if = "if" "(" expression ")" statement ("else" statement)?
 *
 * A chain of `else if` is read in a loop, so it does not count against the limit on nesting.
 */
function ifStatement(p: Parser): Statement {
  const chain: StatementOf<'if'>[] = [];
  let settled = false;
  for (;;) {
    const at = p.next();
    const test = condition(p);
    const yes = p.report.quietIf(settled || isAlways(false, test), () => substatement(p));
    settled ||= isAlways(true, test);
    const link: StatementOf<'if'> = { kind: 'if', at, test, yes };
    if (chain.length) chain[chain.length - 1].no = link;
    chain.push(link);
    if (!p.accept('else')) break;
    if (p.is('if')) continue;
    link.no = p.report.quietIf(settled, () => substatement(p));
    break;
  }
  return chain[0];
}

function loop(p: Parser, at: Token, test?: Expression, step?: Expression): StatementOf<'loop'> {
  const [next, end] = [labelHere(p, at), labelHere(p, at)];
  const body = p.surroundedBy({ breakTo: end, continueTo: next }, () => substatement(p));
  return { kind: 'loop', at, testsFirst: at.text !== 'do', test, step, body, next, end };
}

/** for = "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement */
function forStatement(p: Parser, at: Token): Statement {
  return sequence(p, at, (body) => {
    p.expect('(');
    if (startsDeclaration(p)) declaration(p, body);
    else body.push(expressionStatement(p));
    const test = p.is(';') ? undefined : testOf(expression(p));
    p.expect(';');
    const step = p.is(')') ? undefined : decay(expression(p));
    p.expect(')');
    body.push(loop(p, at, test, step));
  });
}

/** do = "do" statement "while" "(" expression ")" ";" */
function doStatement(p: Parser, at: Token): Statement {
  const result = loop(p, at);
  p.expect('while');
  result.test = condition(p);
  return terminated(p, result);
}

/** switch = "switch" "(" expression ")" statement */
function switchStatement(p: Parser, at: Token): Statement {
  const value = promote(p.parenthesised(() => expression(p)));
  if (value.type.kind !== 'integer')
    fail(value.at, `a switch needs an integer, not ${quote(value.type)}`);
  const choice = { value, cases: [], end: labelHere(p, at) };
  const body = p.surroundedBy({ breakTo: choice.end, switch: choice }, () => substatement(p));
  checkCases(p, choice.cases);
  return { kind: 'switch', at, ...choice, body };
}

function terminated(p: Parser, result: Statement): Statement {
  p.expect(';');
  return result;
}

function expressionStatement(p: Parser): Statement {
  const at = p.token;
  if (p.accept(';')) return sequence(p, at, () => {});
  return terminated(p, { kind: 'expression', at, value: decay(expression(p)) });
}

/**
 * statement = label+ statement | block | if | do | for | switch
 *           | "while" "(" expression ")" statement | (jump | asm | expression)? ";"
 */
function statement(p: Parser): Statement {
  const at = p.token;
  const first = label(p);
  if (first) {
    return sequence(p, at, (body) => {
      for (let next: Statement | undefined = first; next; next = label(p)) body.push(next);
      body.push(statement(p));
    });
  }
  switch (at.text) {
    case '{':
      return p.nested(() => p.inScope(() => blockItems(p)));
    case 'if':
      return ifStatement(p);
    case 'while':
      return loop(p, p.next(), condition(p));
    case 'do':
      return doStatement(p, p.next());
    case 'for':
      return p.inScope(() => forStatement(p, p.next()));
    case 'switch':
      return switchStatement(p, p.next());
    case 'break':
    case 'continue':
    case 'goto':
    case 'return':
      return terminated(p, jump(p));
    case 'asm':
      return terminated(p, asmStatement(p));
    case 'else':
      return fail(at, p.report.errors ? '' : "this 'else' has no 'if' before it");
    default:
      return expressionStatement(p);
  }
}
