import { UserError } from '../../../shared/errors';
import { ADDRESS_SPACE } from '../../pdp11/bytes';
import { compareFloats, negateFloat } from '../../pdp11/float';
import type { BinaryOperator } from '../../toolchain/cc/types/arithmetic';
import { READ_ONLY, UNEVALUATED, type LiveProgram } from '../live-program';
import * as types from '../program/types';
import { operate, promoted, type Operand } from './arithmetic';
import { prepareCall } from './call';
import { parseExpression, type Expression } from './parse';
import type { Scope } from './scope';
import * as values from './value';
import { scalarValue, toInteger, type Value } from './value';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

const INT_BITS = 16;

const truth = (isTrue: boolean): Value => scalarValue(types.INT, BigInt(isTrue));

/** Evaluates C in one frame. */
export class Evaluator {
  /** Whether anything has been assigned to, or any function called. */
  hasChanged = false;
  hasReadDevice = false;
  private strings?: number;
  /** Memory, and above it the device registers. */
  readonly storage: values.Storage = {
    read: (address, count) => {
      const { memory } = this.scope;
      if (!memory.isDevice(address)) return memory.read(address, count);
      this.hasReadDevice = true;
      return this.program.readDevice(address, count);
    },
    write: (address, bytes) =>
      this.scope.memory.isDevice(address)
        ? this.program.writeDevice(address, bytes)
        : this.scope.memory.write(address, bytes),
  };

  constructor(
    readonly scope: Scope,
    private readonly program: LiveProgram = READ_ONLY,
  ) {}

  evaluate(text: string, allowsType = false): Promise<Value> {
    return this.valueOf(parseExpression(text, this.scope, allowsType));
  }

  /** Reads a value that lies in device registers, once, so that it can be used again and again. */
  async fetched(value: Value): Promise<Value> {
    return this.isInDevice(value) ? this.copyOf(value) : value;
  }

  async isTrue(value: Value): Promise<boolean> {
    const { scalar } = await this.operandOf(value);
    return typeof scalar === 'bigint' ? scalar !== 0n : compareFloats(scalar, [0, 0, 0, 0]) !== 0;
  }

  /** An integer, or the address that a pointer, an array or a function stands for. */
  async numberOf(value: Value): Promise<number> {
    return Number(toInteger((await this.operandOf(value)).scalar));
  }

  async valueOf(node: Expression): Promise<Value> {
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'name':
        return this.scope.lookUp(node.name);
      case 'type':
        return { type: node.type, gone: 'a type' };
      case 'unary':
        return node.operator === 'sizeof'
          ? this.sizeOf(node.operand)
          : this.unary(node.operator, await this.valueOf(node.operand));
      case 'cast':
        return this.cast(node);
      case 'call':
        return this.call(node);
      case 'member':
        return this.member(await this.valueOf(node.record), node.name);
      case 'binary':
        return this.binary(node);
      case 'assign':
        return this.assign(node);
      case 'choice':
        return this.valueOf(
          (await this.isTrue(await this.valueOf(node.test))) ? node.yes : node.no,
        );
    }
  }

  async operandOf(value: Value): Promise<Operand> {
    const { type } = value;
    if (type.kind !== 'array' && type.kind !== 'function') {
      const fitsInt = 'bits' in value && value.bits !== undefined && value.bits.width < INT_BITS;
      return {
        type: fitsInt ? types.INT : type,
        scalar: await values.scalarOf(value, this.storage),
      };
    }
    return {
      type: types.pointerTo(type.kind === 'array' ? type.of : type),
      scalar: addressOf(value),
    };
  }

  private isInDevice(value: Value): boolean {
    return 'address' in value && this.scope.memory.isDevice(value.address);
  }

  private async copyOf(value: Value): Promise<Value> {
    return values.constant(value.type, await values.bytesOf(value, this.storage));
  }

  private async sizeOf(operand: Expression): Promise<Value> {
    const { type } = await new Evaluator(this.scope, UNEVALUATED).valueOf(operand);
    return scalarValue(types.UNSIGNED, BigInt(types.sizeOf(type)));
  }

  private async cast({ operand, type }: Node<'cast'>): Promise<Value> {
    const value = await (operand.kind === 'call'
      ? this.call(operand, type)
      : this.valueOf(operand));
    return type.kind === 'void'
      ? values.constant(type, new Uint8Array())
      : this.convert(value, type);
  }

  private async call(node: Node<'call'>, cast?: types.CType): Promise<Value> {
    const { call, returns } = await prepareCall(this, node, cast);
    this.hasChanged = true;
    const { bytes, strings } = await this.program.call({ ...call, keeps: this.strings });
    this.strings = strings;
    if (call.result.kind !== 'accumulator') return values.constant(returns, bytes);
    return this.convert(values.constant(types.DOUBLE, bytes), returns);
  }

  async convert(value: Value, type: types.CType): Promise<Value> {
    if (types.isScalar(type)) return scalarValue(type, (await this.operandOf(value)).scalar);
    if (types.spell(type) === types.spell(value.type)) return value;
    throw new UserError(`A ${types.spell(value.type)} cannot be made a ${types.spell(type)}.`);
  }

  private async unary(operator: string, value: Value): Promise<Value> {
    if (operator === '&') return scalarValue(types.pointerTo(value.type), addressOf(value));
    if (operator === '!') return truth(!(await this.isTrue(value)));
    if (operator === '*') return this.follow(value);
    const { type, scalar } = await this.operandOf(value);
    if (typeof scalar === 'bigint') {
      return scalarValue(
        promoted(type),
        operator === '-' ? -scalar : operator === '~' ? ~scalar : scalar,
      );
    }
    if (operator === '~') throw new UserError('"~" needs an integer.');
    return scalarValue(type, operator === '-' ? negateFloat(scalar) : scalar);
  }

  /** As in gdb, a plain number is the address of an `int`. */
  private async follow(pointer: Value): Promise<Value> {
    const { type, scalar } = await this.operandOf(pointer);
    const to = type.kind === 'pointer' ? type.to : types.INT;
    if (to.kind === 'void')
      throw new UserError('A void pointer must be cast before it is followed.');
    return {
      type: this.scope.completed(to),
      address: Number(BigInt.asUintN(16, toInteger(scalar))),
    };
  }

  private async member(value: Value, name: string): Promise<Value> {
    const record = value.type.kind === 'pointer' ? await this.follow(value) : value;
    const members = types.isRecord(record.type) ? types.membersOf(record.type) : [];
    const member = members.find((each) => each.name === name);
    if (!member) throw new UserError(`A ${types.spell(record.type)} has no member "${name}".`);
    return values.partOf(record, member.type, member.offset, member.bits);
  }

  private async binary({ operator, ...node }: Node<'binary'>): Promise<Value> {
    const left = await this.valueOf(node.left);
    if (operator === '&&' || operator === '||') {
      const isDecided = (await this.isTrue(left)) === (operator === '||');
      return truth(
        isDecided ? operator === '||' : await this.isTrue(await this.valueOf(node.right)),
      );
    }
    const right = await this.valueOf(node.right);
    if (operator === ',') return right;
    if (operator === '@') return this.repeat(left, await this.numberOf(right));
    if (operator !== '[]') return this.operate(operator, left, right);
    if (left.type.kind === 'array') {
      const { of } = left.type;
      return values.partOf(left, of, types.sizeOf(of) * (await this.numberOf(right)));
    }
    const element = await this.operate('+', left, right);
    if (element.type.kind === 'pointer') return this.follow(element);
    throw new UserError(`A ${types.spell(left.type)} has no elements.`);
  }

  private repeat(first: Value, length: number): Value {
    if (length < 1 || length > ADDRESS_SPACE)
      throw new UserError('Give "@" a count from 1 to 65536.');
    return { type: { kind: 'array', of: first.type, length }, address: Number(addressOf(first)) };
  }

  private async operate(operator: string, left: Value, right: Value): Promise<Value> {
    return operate(
      operator as BinaryOperator,
      await this.operandOf(left),
      await this.operandOf(right),
    );
  }

  private async assign({ operator, givesOld, ...node }: Node<'assign'>): Promise<Value> {
    const { storage } = this;
    const left = await this.valueOf(node.left);
    const right = await this.valueOf(node.right);
    const old = givesOld ? await this.copyOf(left) : undefined;
    const result = await this.convert(
      operator ? await this.operate(operator, old ?? left, right) : right,
      left.type,
    );
    const copy = await this.copyOf(result);
    await this.program.assign(async () =>
      values.store(left, await values.bytesOf(copy, storage), storage),
    );
    this.hasChanged = true;
    // A device register is not read back.
    return old ?? ('address' in left && !this.isInDevice(left) ? left : copy);
  }
}

function addressOf(value: Value): bigint {
  if ('gone' in value) throw new values.Gone(value.gone);
  if ('address' in value && !value.bits) return BigInt(value.address);
  throw new UserError('That is not in memory, so it has no address.');
}
