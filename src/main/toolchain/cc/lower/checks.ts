/**
 * The checks that go before a store, a division and a call of the library. Each is a few
 * instructions of assembly that change no register, so the optimiser neither drops one nor merges
 * those of different lines. The checks of a function's stack and return are the code generator's.
 */
import { CHECK_ROUTINES } from '../../checks';
import { integer } from '../ir/builder';
import type { Value } from '../ir/ir';
import type { Expression, ExpressionOf, Variable } from '../tree';
import { isAggregate, sizeOf, VOLATILE, WORD_BYTES, type Type } from '../types/type';
import type { Lowering } from './lowering';

/** The library's functions that store through their first argument, with the one that counts the bytes. */
const STORING_FUNCTIONS: Readonly<Record<string, { count?: number }>> = {
  bzero: { count: 1 },
  fgets: { count: 1 },
  fread: { count: 2 },
  gets: {},
  memcpy: { count: 2 },
  memmove: { count: 2 },
  memset: { count: 2 },
  snprintf: { count: 1 },
  sprintf: {},
  strcat: {},
  strcpy: {},
  strncat: {},
  strncpy: { count: 2 },
  vsnprintf: { count: 1 },
  vsprintf: {},
};
const VECTOR_BYTES = 4;

function withoutCasts(expression: Expression): Expression {
  return expression.kind === 'cast' ? withoutCasts(expression.operand) : expression;
}

/** The pointer that an address is reckoned from, or `undefined` for a variable's or a fixed one. */
function pointerIn(address: Expression): Expression | undefined {
  if (address.kind === 'address') return pointerUnder(address.operand);
  if (address.kind === 'constant') return undefined;
  if (address.kind === 'cast')
    return address.operand.type.kind === 'pointer' ? pointerIn(address.operand) : undefined;
  if (address.kind !== 'binary') return address;
  return pointerIn(address.left.type.kind === 'pointer' ? address.left : address.right);
}

function pointerUnder(lvalue: Expression): Expression | undefined {
  if (lvalue.kind === 'member') return pointerUnder(lvalue.base);
  return lvalue.kind === 'dereference' ? pointerIn(lvalue.operand) : undefined;
}

/** How far a member lies from the pointer, if only members lie between. */
function fixedOffset(lvalue: Expression, pointer: Expression): number | undefined {
  if (lvalue.kind === 'dereference') return lvalue.operand === pointer ? 0 : undefined;
  if (lvalue.kind !== 'member') return undefined;
  const offset = fixedOffset(lvalue.base, pointer);
  return offset === undefined ? undefined : offset + lvalue.member.offset;
}

const pointsAtFunction = (type: Type): boolean =>
  type.kind === 'pointer' && type.to.kind === 'function';

/** The checks of one function. */
export class Checks {
  /** The value of each pointer that a check is waiting for, once it has been worked out. */
  private readonly pointers = new Map<Expression, Value | undefined>();
  /** Pointers through which the function sets vectors, and which are null on purpose. */
  private readonly vectorTables = new Set<Variable>();

  constructor(private readonly context: Lowering) {}

  /** To be told of every expression's value. */
  noteValue(expression: Expression, value: Value): void {
    if (this.pointers.has(expression)) this.pointers.set(expression, value);
  }

  /** Locates the target of an assignment by `locate`, and checks its pointer. */
  store<Lvalue extends { address: Value }>(
    assignment: ExpressionOf<'assign'>,
    locate: () => Lvalue,
  ): Lvalue {
    const { target } = assignment;
    const pointer = target.type.qualifiers & VOLATILE ? undefined : pointerUnder(target);
    if (!pointer || this.setsVectors(pointer, assignment.value)) return locate();
    this.pointers.set(pointer, undefined);
    const lvalue = locate();
    const offset = fixedOffset(target, pointer);
    this.pointer(this.pointers.get(pointer)!, offset ?? lvalue.address);
    return lvalue;
  }

  /** Evaluates the arguments of a call by `evaluate`, and checks one that the library stores through. */
  call<Passed>(
    { callee, args }: ExpressionOf<'call'>,
    evaluate: () => (Value | Passed)[],
  ): (Value | Passed)[] {
    const { builder } = this.context;
    const named =
      callee.kind === 'address' && callee.operand.kind === 'variable'
        ? callee.operand.variable
        : undefined;
    const isLibrary = named && !named.definition && Object.hasOwn(STORING_FUNCTIONS, named.name);
    const { count } = isLibrary ? STORING_FUNCTIONS[named.name] : { count: Infinity };
    const isWord = (index: number): boolean =>
      index < args.length &&
      !isAggregate(args[index].type) &&
      sizeOf(args[index].type) === WORD_BYTES;
    const pointer = isWord(0) && isWord(count ?? 0) ? pointerIn(args[0]) : undefined;
    if (!pointer) return evaluate();

    this.pointers.set(pointer, undefined);
    const passed = evaluate();
    const [check, done] = [builder.block(), builder.block()];
    if (count !== undefined)
      builder.branch('ne', 'u16', passed[count] as Value, integer('u16', 0), check, done);
    builder.place(check);
    this.pointer(
      this.pointers.get(pointer)!,
      withoutCasts(args[0]) === pointer ? 0 : (passed[0] as Value),
    );
    builder.place(done);
    return passed;
  }

  divisor(divisor: Value): void {
    const { builder } = this.context;
    if (divisor.kind === 'constant' && divisor.bits !== 0n) return;
    const scalar = divisor.type as 'i16' | 'i32' | 'i64';
    const input =
      scalar === 'i16' ? divisor : builder.compare('ne', scalar, divisor, integer(scalar, 0));
    builder.asm(`tst\t%0\n\tbne\t.+6\n\tjsr\tpc,${CHECK_ROUTINES.zeroDivisor}`, [
      { kind: 'register', input },
    ]);
  }

  /** Before `alloca`, or an array of variable length. The first operand of an `asm` gets r0. */
  allocation(bytes: Value): void {
    this.context.builder.asm(`jsr\tpc,${CHECK_ROUTINES.stack}`, [
      { kind: 'register', input: bytes },
    ]);
  }

  private pointer(pointer: Value, address: Value | number): void {
    const fail = `jsr\tpc,${CHECK_ROUTINES.nullPointer}`;
    const operands = [pointer, ...(typeof address === 'number' ? [] : [address])];
    // With no offset, the pointer is the address.
    const [over, shown] =
      typeof address !== 'number'
        ? ['10', '%1']
        : address
          ? ['12', `$${address.toString(8)}`]
          : ['10', '%0'];
    this.context.builder.asm(
      `tst\t%0\n\tbne\t.+${over}\n\t${fail}\n\ttst\t${shown}`,
      operands.map((input) => ({ kind: 'register', input })),
    );
  }

  /** From its first store of a function's address on, a pointer to words or pairs is taken for that. */
  private setsVectors(pointer: Expression, stored: Expression): boolean {
    if (pointer.kind !== 'variable' || pointer.type.kind !== 'pointer') return false;
    const isHandler = pointsAtFunction(withoutCasts(stored).type);
    if (isHandler && sizeOf(pointer.type.to) <= VECTOR_BYTES)
      this.vectorTables.add(pointer.variable);
    return this.vectorTables.has(pointer.variable);
  }
}
