import type * as api from '../../shared/api/debug';
import { UserError } from '../../shared/errors';
import type { Registers } from '../cp/target';
import { REGISTER_NAMES } from '../pdp11/registers';
import { NOT_RUNNING, READ_ONLY, UNEVALUATED, type LiveProgram } from './live-program';
import { describeStatus, octal } from './machine';
import type { Memory } from './memory';
import type { Symbols } from './program/symbols';
import { isRecord, isScalar, type CType } from './program/types';
import { locate } from './stack/locate';
import type { Frame } from './stack/stack';
import { Threads } from './stack/threads';
import { Evaluator } from './values/evaluate';
import { Formatter, ROOM } from './values/format';
import { Scope, type Declared, type LiveRegisters } from './values/scope';
import { describeVariable, childrenOf } from './values/variables';
import type { Value } from './values/value';

const USUAL_FRAMES = 50;
/** A frame's variables are fetched in one read if they lie this near its base. */
const NEAR_BYTES = 64;

export interface StopState {
  /** Absent before the program runs. */
  registers?: Registers;
  isAfterFault?: boolean;
  live?: LiveRegisters;
  /** Absent before the program runs. Where it cannot be run or changed, this is `refusing`. */
  program?: LiveProgram;
  /** An expression has assigned to something, or has called a function. */
  onChange?(): Promise<void>;
}

/** All that can be seen of a program that stands still, alive or in a core file. */
export class Snapshot {
  readonly threads?: Threads;
  readonly program: LiveProgram;

  constructor(
    readonly symbols: Symbols,
    readonly memory: Memory,
    private readonly stopState: StopState,
  ) {
    const { registers, isAfterFault, program = NOT_RUNNING } = stopState;
    this.program = program;
    this.threads = registers && new Threads(symbols, memory, registers, isAfterFault);
  }

  async frame({ thread, level = 0 }: api.FrameChoice = {}): Promise<Frame> {
    const frame = await (await this.running().stackOf(thread)).at(level);
    if (!frame) throw new UserError(`There is no frame ${level}.`);
    return frame;
  }

  async scope(
    choice: api.FrameChoice = {},
    history?: (name: string) => Value | undefined,
  ): Promise<Scope> {
    const frame = this.threads && (await this.frame(choice));
    const isLive = await this.threads?.isCurrent(choice.thread);
    return new Scope(
      this.symbols,
      this.memory,
      frame,
      isLive ? this.stopState.live : undefined,
      history,
    );
  }

  async backtrace(thread?: number, limit = USUAL_FRAMES): Promise<api.Backtrace> {
    const stack = await this.running().stackOf(thread);
    const frames: api.StackFrame[] = [];
    for (let frame; (frame = await stack.at(frames.length));) {
      if (frames.length === limit) return { frames, hasMore: true };
      frames.push(await this.describeFrame(frame));
    }
    return { frames, hasMore: false, problem: stack.problem };
  }

  async describeFrame(frame: Frame): Promise<api.StackFrame> {
    const { level } = frame;
    const scope = new Scope(this.symbols, this.memory, frame);
    await this.fetchAhead(scope, [...scope.arguments(), ...(level === 0 ? scope.locals() : [])]);
    const parts: string[] = [];
    for (const declared of scope.arguments()) {
      const value = await scope.valueOf(declared);
      const text = isScalar(value.type)
        ? await new Formatter(scope, ROOM.brief).format(value)
        : '...';
      parts.push(`${declared.variable.name}=${text}`);
    }
    return { ...locate(this.symbols, frame), arguments: parts.join(', ') };
  }

  async variables(
    name: api.ScopeName,
    choice?: api.FrameChoice,
    room: number = ROOM.brief,
  ): Promise<api.Variable[]> {
    const scope = await this.scope(choice);
    if (name === 'registers') return this.registers(scope);
    const visible = scope[name]().filter(
      ({ variable, unit }) =>
        scope.declared(variable.name)?.variable === variable &&
        (name !== 'globals' || !unit.isLibrary),
    );
    await this.fetchAhead(scope, visible);
    const variables: api.Variable[] = [];
    for (const declared of visible) {
      const { name } = declared.variable;
      variables.push(
        await describeVariable(scope, await scope.valueOf(declared), name, name, room),
      );
    }
    return variables;
  }

  /** Lends an evaluator, and afterwards tells of what it has changed. */
  async evaluating<T>(
    scope: Scope,
    work: (evaluator: Evaluator) => Promise<T>,
    readOnly = false,
  ): Promise<T> {
    const evaluator = new Evaluator(scope, readOnly ? READ_ONLY : this.program);
    try {
      return await work(evaluator);
    } finally {
      if (evaluator.hasChanged && !readOnly) await this.stopState.onChange?.();
    }
  }

  /** Evaluates an expression to a Value, where `evaluate` gives its text. */
  valueOf(expression: string, scope: Scope, { readOnly = false } = {}): Promise<Value> {
    const work = async (evaluator: Evaluator): Promise<Value> =>
      evaluator.fetched(await evaluator.evaluate(expression));
    return this.evaluating(scope, work, readOnly);
  }

  /** The type that the text has or names. Nothing is called or changed. */
  async typeOf(text: string, scope: Scope): Promise<CType> {
    return (await new Evaluator(scope, UNEVALUATED).evaluate(text, true)).type;
  }

  async evaluate(
    expression: string,
    choice?: api.FrameChoice,
    readOnly = false,
  ): Promise<api.Variable> {
    const scope = await this.scope(choice);
    const work = async (evaluator: Evaluator): Promise<api.Variable> => {
      const value = await evaluator.fetched(await evaluator.evaluate(expression));
      // Children are found by evaluating again, which must not repeat a call or a device's read.
      const isRepeatable = !evaluator.hasChanged && !evaluator.hasReadDevice;
      const room = isRepeatable && isRecord(value.type) ? ROOM.brief : ROOM.full;
      const variable = await describeVariable(scope, value, expression, expression, room);
      return isRepeatable || 'address' in value ? variable : { ...variable, children: 0 };
    };
    return this.evaluating(scope, work, readOnly);
  }

  async children(
    expression: string,
    choice?: api.FrameChoice,
    start = 0,
    count?: number,
  ): Promise<api.Variable[]> {
    const scope = await this.scope(choice);
    return childrenOf(
      scope,
      await this.valueOf(expression, scope, { readOnly: true }),
      expression,
      start,
      count,
    );
  }

  private running(): Threads {
    if (!this.threads) throw new UserError('The program is not running, so it has no stack.');
    return this.threads;
  }

  private async fetchAhead({ frame }: Scope, variables: Declared[]): Promise<void> {
    const offsets = variables.flatMap(({ variable: { place } }) =>
      place?.kind === 'frame' && Math.abs(place.offset) <= NEAR_BYTES ? place.offset : [],
    );
    if (frame?.base === undefined || offsets.length === 0) return;
    const [from, to] = [frame.base + Math.min(...offsets), frame.base + Math.max(...offsets) + 2];
    if (this.memory.has(from, to - from)) await this.memory.read(from, to - from);
  }

  private async registers(scope: Scope): Promise<api.Variable[]> {
    const { frame } = scope;
    if (!frame) throw new UserError('The program is not running, so it has no registers.');
    const words = [...frame.registers.map(({ value }) => value), frame.ps];
    return Promise.all(
      [...REGISTER_NAMES, 'ps'].map(async (name, number) => {
        const variable = await describeVariable(
          scope,
          await scope.lookUp(`$${name}`),
          name,
          `$${name}`,
          ROOM.brief,
        );
        const word = words[number];
        if (word === undefined || name === 'sp' || name === 'pc')
          return { ...variable, children: 0 };
        const value = name === 'ps' ? describeStatus(word) : `${octal(word)} (${variable.value})`;
        return { ...variable, value };
      }),
    );
  }
}
