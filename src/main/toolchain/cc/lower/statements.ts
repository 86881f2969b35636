import { staticAddress } from '../check/image';
import { integer, type AsmOperand } from '../ir/builder';
import type { Value } from '../ir/ir';
import { slotAddress, symbolAddress } from '../ir/values';
import type { Block, Expression, Statement, StatementOf, Variable } from '../tree';
import { integerOfSize, isAggregate, sizeOf, WORD_BYTES } from '../types/type';
import { allocate, branch, effect, lvalueOf, value } from './expressions';
import { initialise } from './initialisers';
import { extentOf, scalarOf, type Lowering } from './lowering';
import { load, store } from './lvalues';

/** A wider range of cases is tested by its bounds. */
const WIDEST_LISTED_RANGE = 32n;

function freeFrom(context: Lowering, array: Variable | undefined): void {
  if (array) context.builder.restoreStack(context.builder.load('u16', context.stackMarkOf(array)));
}

/** `last` is run at the block's end, while its variables are still alive. */
export function block(
  context: Lowering,
  { scope, body, firstArray }: Block,
  last?: () => void,
): void {
  const outer = context.scope;
  context.scope = scope;
  for (const each of body) statement(context, each);
  last?.();
  freeFrom(context, firstArray);
  context.scope = outer;
}

function ifChain(context: Lowering, first: StatementOf<'if'>): void {
  const { builder } = context;
  const end = builder.block();
  let link: Statement | undefined = first;
  for (; link?.kind === 'if'; link = link.no) {
    const [yes, no] = [builder.block(), builder.block()];
    context.moveTo(link.at);
    branch(context, link.test, yes, link.no ? no : end);
    builder.place(yes);
    statement(context, link.yes);
    if (!link.no) continue;
    builder.jump(end);
    builder.place(no);
  }
  if (link) statement(context, link);
  builder.place(end);
}

/** The test goes at the bottom, so that each turn takes one branch. */
function loop(
  context: Lowering,
  { testsFirst, test, step, body, next, end }: StatementOf<'loop'>,
): void {
  const { builder } = context;
  const [top, bottom] = [builder.block(), builder.block()];
  if (testsFirst && test) builder.jump(bottom);
  builder.place(top);
  statement(context, body);
  builder.place(context.blockOf(next));
  if (step) {
    context.moveTo(step.at);
    effect(context, step);
  }
  builder.place(bottom);
  if (test) {
    context.moveTo(test.at);
    branch(context, test, top, context.blockOf(end));
  } else {
    builder.jump(top);
  }
  builder.place(context.blockOf(end));
}

function switchStatement(context: Lowering, choice: StatementOf<'switch'>): void {
  const { builder } = context;
  const chosen = value(context, choice.value);
  const unsigned = scalarOf(integerOfSize(sizeOf(choice.value.type), false));
  const cases: Parameters<typeof builder.switch>[1] = [];
  for (const { low, high, label } of choice.cases) {
    const target = context.blockOf(label);
    if (high - low < WIDEST_LISTED_RANGE) {
      for (let each = low; each <= high; each++) cases.push({ value: each, target });
      continue;
    }
    const outside = builder.block();
    const distance = builder.binary('sub', unsigned, chosen, integer(unsigned, low));
    builder.branch('le', unsigned, distance, integer(unsigned, high - low), target, outside);
    builder.place(outside);
  }
  const otherwise = context.blockOf(choice.otherwise ?? choice.end);
  const known = choice.value.kind === 'constant' ? choice.value.value : undefined;
  if (known === undefined && cases.length) builder.switch(chosen, cases, otherwise);
  else builder.jump(cases.find((entry) => entry.value === known)?.target ?? otherwise);
  statement(context, choice.body);
  builder.place(context.blockOf(choice.end));
}

function goto(context: Lowering, { label, arrays }: StatementOf<'goto'>): void {
  let outermostLeft: Variable | undefined;
  for (let live = arrays; live && live !== label.arrays; live = live.outer)
    outermostLeft = live.variable;
  freeFrom(context, outermostLeft);
  context.builder.jump(context.blockOf(label));
}

function computedGoto(
  context: Lowering,
  { value: number, targets }: StatementOf<'computed goto'>,
): void {
  const { builder } = context;
  const cases = targets.map((label, index) => ({
    value: BigInt(index + 1),
    target: context.blockOf(label),
  }));
  const chosen = value(context, number);
  const last = cases.pop();
  if (!last) builder.unreachable();
  else if (cases.length) builder.switch(chosen, cases, last.target);
  else builder.jump(last.target);
}

function returnStatement(context: Lowering, result: Expression | undefined): void {
  const returned = result && value(context, result);
  if (!returned || result.type.kind === 'void')
    return context.builder.return(context.defaultResult);
  context.builder.return(
    isAggregate(result.type) ? { address: returned, ...extentOf(result.type) } : returned,
  );
}

function immediate(context: Lowering, operand: Expression): Value {
  const { target, addend } = staticAddress(operand)!;
  return target ? symbolAddress(context.symbols.of(target), addend) : integer('i16', addend);
}

/** A register's output goes by way of a temporary, since its object may not be a plain word. */
function asm(context: Lowering, { template, operands, clobbers }: StatementOf<'asm'>): void {
  const { builder } = context;
  const afterwards: (() => void)[] = [];
  const lowered = operands?.map(({ kind, input, output }): AsmOperand => {
    if (kind === 'memory') return { kind, input: lvalueOf(context, input!).address };
    if (kind === 'immediate') return { kind, input: immediate(context, input!) };
    const lvalue = output && lvalueOf(context, output);
    const given =
      lvalue && input === output ? load(context, lvalue) : input && value(context, input);
    const isWide = sizeOf((output ?? input!).type) > WORD_BYTES;
    if (!lvalue)
      return isWide ? { kind: 'immediate', input: integer('i16', 0) } : { kind, input: given };
    const type = scalarOf(lvalue.type);
    const start = given && builder.convert(given, scalarOf(input!.type), type);
    const temporary = slotAddress(builder.local(Math.max(sizeOf(lvalue.type), WORD_BYTES)));
    afterwards.push(() => store(context, lvalue, builder.load(type, temporary)));
    if (!isWide) return { kind, input: start, output: temporary };
    // The template does not mention it, so it comes out as it went in.
    if (start) builder.store(type, temporary, start);
    return { kind: 'memory', input: temporary };
  });
  builder.asm(template, lowered, clobbers);
  for (const finish of afterwards) finish();
}

function statement(context: Lowering, current: Statement): void {
  const { builder } = context;
  if (current.kind === 'block') return block(context, current);
  if (current.kind === 'label') return builder.place(context.blockOf(current.label));
  context.moveTo(current.at);
  switch (current.kind) {
    case 'expression':
      return effect(context, current.value);
    case 'initialise':
      return initialise(context, current.variable, current.initialiser);
    case 'allocate': {
      builder.store('u16', context.stackMarkOf(current.variable), builder.saveStack());
      const address = allocate(context, current.size);
      return builder.store('u16', slotAddress(context.slotOf(current.variable)), address);
    }
    case 'if':
      return ifChain(context, current);
    case 'loop':
      return loop(context, current);
    case 'switch':
      return switchStatement(context, current);
    case 'goto':
      return goto(context, current);
    case 'computed goto':
      return computedGoto(context, current);
    case 'return':
      return returnStatement(context, current.value);
    case 'asm':
      return asm(context, current);
  }
}
