/** The Debug Adapter Protocol's four kinds of breakpoint. Each request replaces all of its kind. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Breakpoint, FrameChoice } from '../../../shared/api/debug';
import { messageOf } from '../../../shared/errors';
import type { Debugger } from '../debugger';
import { octal } from '../machine';
import { referenceTo, type Inspector } from './inspector';

type Answer = Promise<{ breakpoints: Dap.Breakpoint[] }>;

export interface LineNumbering {
  toClient(line: number): number;
  fromClient(line: number): number;
}

export class BreakpointRequests {
  constructor(
    private readonly engine: Debugger,
    private readonly inspector: Inspector,
    private readonly numbering: LineNumbering,
  ) {}

  async inSource({ source, breakpoints = [] }: Dap.SetBreakpointsArguments): Answer {
    if (source.path) this.inspector.noteEditorsPath(source.path);
    const lines = breakpoints.map(({ line, condition, logMessage }) => ({
      line: this.numbering.fromClient(line),
      condition,
      logMessage,
    }));
    return this.answer(
      await this.engine.breakpoints.replaceInFile(source.path ?? source.name ?? '', lines),
    );
  }

  async onFunctions({ breakpoints }: Dap.SetFunctionBreakpointsArguments): Answer {
    const wanted = breakpoints.map(({ name, condition }) => ({ location: name.trim(), condition }));
    return this.answer(
      await this.engine.breakpoints.replace((location) => !/^\*|:\d+$/.test(location), wanted),
    );
  }

  async onInstructions({ breakpoints }: Dap.SetInstructionBreakpointsArguments): Answer {
    const wanted = breakpoints.map(({ instructionReference, offset = 0, condition }) => {
      const address = Number(instructionReference) + offset;
      return { location: `*${octal(address)}`, address, condition };
    });
    return this.answer(
      await this.engine.breakpoints.replace((location) => location.startsWith('*'), wanted),
    );
  }

  async describeData({
    variablesReference,
    name,
    frameId,
  }: Dap.DataBreakpointInfoArguments): Promise<Dap.DataBreakpointInfoResponse['body']> {
    const { inspector } = this;
    const { expression, choice } = variablesReference
      ? await inspector.find(variablesReference, name)
      : { expression: name, choice: inspector.choiceOf(frameId) };
    return {
      dataId: JSON.stringify([expression, choice]),
      description: expression,
      accessTypes: ['write'],
    };
  }

  /** A watchpoint that stays is kept, not set again: its frame may have another number by now. */
  async onData({ breakpoints }: Dap.SetDataBreakpointsArguments): Answer {
    const { engine } = this;
    const wanted = breakpoints.map(({ dataId }) => JSON.parse(dataId) as [string, FrameChoice]);
    const old = engine.state().breakpoints.filter(({ kind }) => kind === 'watchpoint');
    for (const { id, location } of old) {
      if (!wanted.some(([expression]) => expression === location))
        await engine.breakpoints.remove(id);
    }
    const results: Dap.Breakpoint[] = [];
    for (const [index, [expression, choice]] of wanted.entries()) {
      try {
        const { id } =
          old.find(({ location }) => location === expression) ??
          (await engine.breakpoints.watch(expression, choice));
        await engine.breakpoints.change(id, { condition: breakpoints[index].condition });
        results.push({ id, verified: true });
      } catch (error) {
        results.push({ verified: false, message: messageOf(error) });
      }
    }
    return { breakpoints: results };
  }

  private answer(breakpoints: Breakpoint[]): Awaited<Answer> {
    return {
      breakpoints: breakpoints.map(({ id, problem, source, address }) => ({
        id,
        verified: !problem,
        message: problem,
        source: source && this.inspector.sourceOf(source),
        line: source && this.numbering.toClient(source.line),
        instructionReference: address === undefined ? undefined : referenceTo(address),
      })),
    };
  }
}
