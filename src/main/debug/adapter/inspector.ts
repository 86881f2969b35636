/** The Debug Adapter Protocol's questions about a program that stands still. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { basename } from 'node:path';
import type * as api from '../../../shared/api/debug';
import { UserError } from '../../../shared/errors';
import { canonicalPath } from '../../host/paths';
import type { Debugger } from '../debugger';
import { listAround } from '../listing';
import { octal } from '../machine';

type Container = { choice: api.FrameChoice } & ({ scope: api.ScopeName } | { expression: string });

const SCOPE_TITLES: [api.ScopeName, string][] = [
  ['locals', 'Locals'],
  ['globals', 'Globals'],
  ['registers', 'Registers'],
];
/** Where an editor evaluates by itself, or evaluates again what it has already shown. */
const UNASKED_CONTEXTS = ['hover', 'watch', 'variables', 'clipboard'];
const MOST_FRAMES = 1000;
const MOST_VARIABLES = 1000;
/** Editors ask for instructions far to either side of the pc. */
const MOST_INSTRUCTIONS = 2000;

/** Editors take a reference for hexadecimal only if it says so. */
export const referenceTo = (address: number): string => `0x${address.toString(16)}`;

/** Frames and variables go by numbers, which last until the program moves. */
export class Inspector {
  private frames: api.FrameChoice[] = [];
  private containers: Container[] = [];
  private readonly editorsPaths = new Map<string, string>();

  constructor(
    private readonly engine: Debugger,
    private readonly clientLine: (line: number) => number,
  ) {}

  /** An editor knows a file by the path that it opened, and would open another spelling again. */
  noteEditorsPath(path: string): void {
    this.editorsPaths.set(canonicalPath(path), path);
  }

  sourceOf({ path }: api.SourcePlace): Dap.Source {
    return { name: basename(path), path: this.editorsPaths.get(canonicalPath(path)) ?? path };
  }

  forget(): void {
    this.frames = [];
    this.containers = [];
  }

  choiceOf(frameId: number | undefined): api.FrameChoice {
    return this.frames[(frameId ?? 0) - 1] ?? {};
  }

  async stackTrace({
    threadId: thread,
    startFrame = 0,
    levels,
  }: Dap.StackTraceArguments): Promise<Dap.StackTraceResponse['body']> {
    const { frames, hasMore, problem } = await this.engine.snapshot.backtrace(
      thread,
      startFrame + (levels || MOST_FRAMES),
    );
    const stackFrames = frames.map(({ level, name, pc, source, isLibrary }): Dap.StackFrame => ({
      id: this.frames.push({ thread, level }),
      name: name === '??' ? octal(pc) : name,
      source: source && this.sourceOf(source),
      line: source ? this.clientLine(source.line) : 0,
      column: source ? this.clientLine(1) : 0,
      instructionPointerReference: referenceTo(pc),
      presentationHint: isLibrary ? 'subtle' : 'normal',
    }));
    if (problem)
      stackFrames.push({ id: 0, name: problem, line: 0, column: 0, presentationHint: 'label' });
    return {
      stackFrames: stackFrames.slice(startFrame),
      totalFrames: hasMore ? undefined : stackFrames.length,
    };
  }

  scopes({ frameId }: Dap.ScopesArguments): Dap.ScopesResponse['body'] {
    const choice = this.choiceOf(frameId);
    const scopes = SCOPE_TITLES.map(([scope, name]) => ({
      name,
      presentationHint: scope === 'globals' ? undefined : scope,
      variablesReference: this.containers.push({ choice, scope }),
      expensive: scope === 'globals',
    }));
    return { scopes };
  }

  async variables({
    variablesReference,
    start,
    count,
  }: Dap.VariablesArguments): Promise<Dap.VariablesResponse['body']> {
    const container = this.containerOf(variablesReference);
    const variables = await this.contentsOf(container, start, count);
    return {
      variables: variables.map((each) => ({
        name: each.name,
        value: each.value,
        evaluateName: each.expression,
        ...this.handleOf(each, container.choice),
      })),
    };
  }

  async evaluate({
    expression,
    frameId,
    context,
  }: Dap.EvaluateArguments): Promise<Dap.EvaluateResponse['body']> {
    const choice = this.choiceOf(frameId);
    const variable = await this.engine.snapshot.evaluate(
      expression,
      choice,
      UNASKED_CONTEXTS.includes(context ?? ''),
    );
    return { result: variable.value, ...this.handleOf(variable, choice) };
  }

  async setVariable({
    variablesReference,
    name,
    value,
  }: Dap.SetVariableArguments): Promise<Dap.SetVariableResponse['body']> {
    const { expression, choice } = await this.find(variablesReference, name);
    const variable = await this.engine.snapshot.evaluate(`${expression} = (${value})`, choice);
    return { value: variable.value, ...this.handleOf({ ...variable, expression }, choice) };
  }

  /** A variable that has been listed, by its name in the list. */
  async find(
    reference: number,
    name: string,
  ): Promise<{ expression: string; choice: api.FrameChoice }> {
    const container = this.containerOf(reference);
    const index = /^\[(\d+)\]$/.exec(name)?.[1];
    const listed = await (index
      ? this.contentsOf(container, Number(index), 1)
      : this.contentsOf(container));
    const variable = listed.find((each) => each.name === name);
    if (!variable) throw new UserError(`Nothing here is named "${name}".`);
    return { expression: variable.expression, choice: container.choice };
  }

  async readMemory({
    memoryReference,
    offset = 0,
    count,
  }: Dap.ReadMemoryArguments): Promise<Dap.ReadMemoryResponse['body']> {
    const { memory } = this.engine.snapshot;
    const address = Number(memoryReference) + offset;
    const there = Math.min(count, memory.readable(address));
    const bytes = there > 0 ? await memory.read(address, there) : new Uint8Array();
    return {
      address: referenceTo(Math.max(0, address)),
      data: Buffer.from(bytes).toString('base64'),
      unreadableBytes: count - there,
    };
  }

  /** The editor expects exactly the count that it asked for, so gaps get placeholders. */
  async disassemble(request: Dap.DisassembleArguments): Promise<Dap.DisassembleResponse['body']> {
    const { symbols, memory } = this.engine.snapshot;
    const address = Number(request.memoryReference) + (request.offset ?? 0);
    const first = Math.max(
      -MOST_INSTRUCTIONS,
      Math.min(request.instructionOffset ?? 0, MOST_INSTRUCTIONS),
    );
    const count = Math.min(request.instructionCount, MOST_INSTRUCTIONS);
    const list = await listAround(
      symbols,
      memory,
      address,
      Math.abs(first) + count,
      Math.max(0, -first),
    );
    const start = list.filter((each) => each.address < address).length + first;
    const instructions = Array.from({ length: count }, (_, index): Dap.DisassembledInstruction => {
      const found = list[start + index] as api.Instruction | undefined;
      if (!found) return { address: '-1', instruction: '', presentationHint: 'invalid' };
      const { label, words, text, source } = found;
      const place = source && {
        location: this.sourceOf(source),
        line: this.clientLine(source.line),
      };
      return {
        address: referenceTo(found.address),
        symbol: label,
        instructionBytes: words.map(octal).join(' '),
        instruction: text,
        ...place,
      };
    });
    return { instructions };
  }

  private containerOf(reference: number): Container {
    const container = this.containers[reference - 1];
    if (!container) throw new UserError('The program has moved since that was shown.');
    return container;
  }

  private async contentsOf(
    container: Container,
    start?: number,
    count?: number,
  ): Promise<api.Variable[]> {
    const { snapshot } = this.engine;
    const { choice } = container;
    if ('expression' in container)
      return snapshot.children(container.expression, choice, start, count || MOST_VARIABLES);
    const first = container.scope === 'locals' ? await snapshot.variables('arguments', choice) : [];
    return [...first, ...(await snapshot.variables(container.scope, choice))];
  }

  private handleOf(
    { type, children, expression, address }: api.Variable,
    choice: api.FrameChoice,
  ): Omit<Dap.Variable, 'name' | 'value'> {
    return {
      type,
      variablesReference: children > 0 ? this.containers.push({ choice, expression }) : 0,
      indexedVariables: /\[\d+\]$/.test(type) && !type.includes('(*') ? children : undefined,
      memoryReference: address === undefined ? undefined : referenceTo(address),
    };
  }
}
