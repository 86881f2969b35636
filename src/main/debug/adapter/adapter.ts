import * as adapter from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { StringDecoder } from 'node:string_decoder';
import { REVERSE_MOTIONS, type Motion, type Stop, type Thread } from '../../../shared/api/debug';
import { EXIT_SPS_FAILED, messageOf, UserError } from '../../../shared/errors';
import type { CpProcess, Ending, Output } from '../../cp/process';
import type { Debugger } from '../debugger';
import { hasTaskTable } from '../../toolchain/ld/task-table';
import { BreakpointRequests } from './breakpoint-requests';
import { Inspector } from './inspector';

interface Launched {
  readonly process: CpProcess;
  kill(): Promise<void>;
}

/** A program that is ready, on a satellite that is connected; or a core file. */
export interface Prepared {
  engine: Debugger;
  stopOnEntry: boolean;
  /** The editor's "run without debugging": nothing stops the program. */
  noDebug: boolean;
  /** With `stopAtEntry`, unless `noDebug`. A core file has none. */
  launch?(): Launched;
  /** Ends the program, and lets go of the satellite. */
  close(): Promise<void>;
}

export type Preparer = (
  launchArguments: unknown,
  outputs: Record<'output' | 'error' | 'remarks', Output>,
) => Promise<Prepared>;

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsStepBack: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsSteppingGranularity: true,
  supportsDelayedStackTraceLoading: true,
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
  supportsTerminateRequest: true,
  supportTerminateDebuggee: true,
};

const REASONS: Record<Stop['reason'], string> = {
  breakpoint: 'breakpoint',
  watchpoint: 'data breakpoint',
  step: 'step',
  pause: 'pause',
  'switch register': 'pause',
  entry: 'entry',
  fault: 'exception',
};

/** These cannot wait their turn behind an `evaluate` whose call may never return. */
const INTERRUPTING = ['pause', 'terminate', 'disconnect'];

type Handlers = Record<string, (args: never) => unknown>;

/** The debugger, in the Debug Adapter Protocol. */
export class DebugAdapter extends adapter.DebugSession {
  private prepared?: Prepared;
  private launched?: Launched;
  private inspector?: Inspector;
  private threads: Pick<Thread, 'id' | 'name'>[] = [{ id: 1, name: 'main' }];
  private entryBreakpoint?: number;
  private waitingInterruptions = 0;
  /** Requests are answered in order, and events wait their turn among them. */
  private queue = Promise.resolve();
  private handlers: Handlers = {
    launch: (args) => this.launch(args),
    disconnect: (args?: Dap.DisconnectArguments) =>
      this.disconnect(args?.terminateDebuggee !== false),
  };

  constructor(private readonly prepare: Preparer) {
    super();
    this.setDebuggerLinesStartAt1(true);
  }

  /** The editor has gone, and the satellite must not be left with a stopped program. */
  override shutdown(): void {
    void this.disconnect(true).finally(() => process.exit());
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.sendResponse({ ...response, body: CAPABILITIES });
  }

  protected override dispatchRequest(request: Dap.Request): void {
    if (request.command === 'initialize') return super.dispatchRequest(request);
    const interrupts = Number(INTERRUPTING.includes(request.command));
    this.waitingInterruptions += interrupts;
    this.interruptCall();
    this.inTurn(async () => {
      const { command } = request;
      this.waitingInterruptions -= interrupts;
      const response: Dap.Response = new adapter.Response(request);
      try {
        if (!Object.hasOwn(this.handlers, command)) {
          throw new UserError(
            this.prepared ? `"${command}" is not supported.` : 'Launch a program first.',
          );
        }
        this.sendResponse({
          ...response,
          body: await this.handlers[command](request.arguments as never),
        });
      } catch (error) {
        const message = messageOf(error);
        const shown = {
          id: 1,
          format: '{message}',
          variables: { message },
          showUser: command === 'launch',
        };
        this.sendResponse({ ...response, success: false, message, body: { error: shown } });
      }
      if (command === 'disconnect') this.shutdown();
    });
  }

  private interruptCall(): void {
    const engine = this.prepared?.engine;
    if (engine?.calling && this.waitingInterruptions > 0) engine.pause();
  }

  private inTurn(work: () => Promise<void> | void): void {
    this.queue = this.queue.then(work).catch((error: unknown) => this.remark(messageOf(error)));
  }

  private remark(text: string): void {
    this.sendEvent(new adapter.OutputEvent(`${text}\n`, 'console'));
  }

  private outputAs(category: string): Output {
    const decoder = new StringDecoder();
    return {
      write: async (bytes) =>
        this.sendEvent(new adapter.OutputEvent(decoder.write(Buffer.from(bytes)), category)),
    };
  }

  private async launch(args: unknown): Promise<void> {
    const outputs = {
      output: this.outputAs('stdout'),
      error: this.outputAs('stderr'),
      remarks: this.outputAs('console'),
    };
    const { engine } = (this.prepared = await this.prepare(args, outputs));
    for (const warning of engine.warnings) this.remark(`warning: ${warning}`);
    engine.changed.on(() => this.interruptCall());
    engine.log = async (text) => this.sendEvent(new adapter.OutputEvent(text, 'console'));
    const numbering = {
      toClient: (line: number): number => this.convertDebuggerLineToClient(line),
      fromClient: (line: number): number => this.convertClientLineToDebugger(line),
    };
    const inspector = (this.inspector = new Inspector(engine, numbering.toClient));
    const breakpoints = new BreakpointRequests(engine, inspector, numbering);
    const stepping = (byLine: Motion, byInstruction: Motion) => (args: Dap.NextArguments) =>
      this.move(args.granularity === 'instruction' ? byInstruction : byLine);
    this.handlers = {
      disconnect: this.handlers.disconnect,
      setBreakpoints: (args) => breakpoints.inSource(args),
      setFunctionBreakpoints: (args) => breakpoints.onFunctions(args),
      setInstructionBreakpoints: (args) => breakpoints.onInstructions(args),
      dataBreakpointInfo: (args) => breakpoints.describeData(args),
      setDataBreakpoints: (args) => breakpoints.onData(args),
      setExceptionBreakpoints: () => undefined,
      configurationDone: () => this.begin(),
      continue: () => this.move('continue').then(() => ({ allThreadsContinued: true })),
      next: stepping('next', 'nexti'),
      stepIn: stepping('step', 'stepi'),
      stepOut: () => this.move('finish'),
      stepBack: stepping('reverse-next', 'reverse-nexti'),
      reverseContinue: () => this.move('reverse-continue'),
      pause: () => engine.pause(),
      terminate: () =>
        this.launched ? void this.launched.kill() : this.sendEvent(new adapter.TerminatedEvent()),
      threads: () => ({ threads: this.threads }),
      stackTrace: (args) => inspector.stackTrace(args),
      scopes: (args) => inspector.scopes(args),
      variables: (args) => inspector.variables(args),
      setVariable: (args) => this.evaluating(() => inspector.setVariable(args)),
      evaluate: (args: Dap.EvaluateArguments) => {
        // The protocol has requests for only two of the reverse motions, so the console takes them all.
        const typed = args.context === 'repl' ? args.expression.trim() : '';
        const motion = REVERSE_MOTIONS.find((each) => each === typed);
        if (!motion) return this.evaluating(() => inspector.evaluate(args));
        return this.move(motion).then(() => ({ result: '', variablesReference: 0 }));
      },
      readMemory: (args) => inspector.readMemory(args),
      disassemble: (args) => inspector.disassemble(args),
    };
    this.inTurn(() => this.sendEvent(new adapter.InitializedEvent()));
  }

  private async begin(): Promise<void> {
    const { engine, launch, stopOnEntry, noDebug } = this.prepared!;
    if (launch && noDebug) {
      const tell = (ending: Ending | Error): void => this.inTurn(() => this.tellOfEnd(ending));
      this.launched = launch();
      return void this.launched.process.ended.then(tell, tell);
    }
    if (launch) {
      if (stopOnEntry) this.entryBreakpoint = (await engine.breakpoints.addAtMain())?.id;
      this.launched = launch();
      engine.start(this.launched.process, stopOnEntry && this.entryBreakpoint === undefined);
    }
    this.awaitStop();
  }

  private async move(motion: Motion): Promise<void> {
    await this.prepared!.engine.move(motion);
    this.inspector!.forget();
    this.awaitStop();
  }

  /** A function that an expression calls may end the program. */
  private async evaluating<T>(work: () => Promise<T>): Promise<T> {
    const { engine } = this.prepared!;
    const wasStopped = engine.status === 'stopped';
    return work().finally(() => wasStopped && engine.status === 'idle' && this.awaitStop());
  }

  private awaitStop(): void {
    void this.prepared!.engine.settled().then(() => this.inTurn(() => this.tellOfStop()));
  }

  private tellOfEnd(ending: Ending | Error | undefined): void {
    if (!this.prepared) return;
    this.launched = undefined;
    const hasFailed = ending instanceof Error;
    this.remark(hasFailed ? ending.message : `The program has ended: ${ending?.reason}`);
    this.sendEvent(new adapter.ExitedEvent(hasFailed ? EXIT_SPS_FAILED : (ending?.status ?? 0)));
    this.sendEvent(new adapter.TerminatedEvent());
  }

  private async tellOfStop(): Promise<void> {
    if (!this.prepared) return;
    const { stop, ending, snapshot } = this.prepared.engine;
    if (!stop) return this.tellOfEnd(ending);
    const threads = hasTaskTable(snapshot.symbols.executable) ? await snapshot.threads!.all() : [];
    if (threads.length > 0)
      this.threads = threads.map(({ id, name, state }) => ({ id, name: `${name} (${state})` }));
    const { reason, description, breakpoint, returned } = stop;
    if (returned) this.remark(`Value returned is ${returned}`);
    if (description && reason !== 'breakpoint') this.remark(description);
    const isEntry = breakpoint !== undefined && breakpoint === this.entryBreakpoint;
    this.sendEvent(
      new adapter.Event('stopped', {
        reason: isEntry ? 'entry' : REASONS[reason],
        text: reason === 'fault' ? description : undefined,
        threadId: threads.find(({ isCurrent }) => isCurrent)?.id ?? 1,
        allThreadsStopped: true,
        hitBreakpointIds: breakpoint === undefined || isEntry ? undefined : [breakpoint],
      } satisfies Dap.StoppedEvent['body']),
    );
  }

  /** A program that is left to run still needs its CP, so the answer waits for its end. */
  private async disconnect(ends: boolean): Promise<void> {
    const { prepared } = this;
    this.prepared = undefined;
    if (!ends) {
      const ended = this.launched?.process.ended;
      await prepared?.engine.leave();
      await ended?.catch(() => {});
    }
    await prepared?.close();
  }
}
