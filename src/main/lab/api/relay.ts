import { once } from 'node:events';
import { basename } from 'node:path';
import type {
  RelayAnswer,
  RelayEvent,
  RelayQuestion,
  RelayRequest,
} from '../../../shared/api/relay';
import { Emitter } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { CpProcess, Input, Output, StandardStreams } from '../../cp/process';
import { DebugConsole, type CommandLine } from '../../debug/console/console';
import type { Launcher } from '../../debug/console/context';
import { debuggerFor } from '../instruments/debug-session';
import type { Lab } from '../lab';
import { LoadedProgram } from '../run/loaded-program';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import type { RunRequest } from '../satellite/session';
import type { Feed } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

/** A program's standard streams, which are those of a command in another process. */
class RelayedStreams {
  readonly keys = new Emitter<Uint8Array>();
  private readonly waiting = new Map<number, (answer: RelayAnswer) => void>();
  private lastId = 0;

  constructor(private readonly feed: Feed<RelayEvent>) {
    feed.stopped.addEventListener('abort', () => {
      for (const id of this.waiting.keys()) this.answer({ id });
    });
  }

  streams({ hasTerminal, onTerminal }: RelayRequest): StandardStreams {
    const output = (stream: 'terminal' | 'output' | 'error'): Output => ({
      write: async (bytes) => void (await this.ask({ type: 'write', stream, bytes })),
    });
    return {
      terminal: hasTerminal ? { ...output('terminal'), keys: this.keys, rubout: true } : undefined,
      input: onTerminal.includes('input') ? 'terminal' : this.input(),
      output: onTerminal.includes('output') ? 'terminal' : output('output'),
      error: onTerminal.includes('error') ? 'terminal' : output('error'),
    };
  }

  answer(answer: RelayAnswer): void {
    this.waiting.get(answer.id)?.(answer);
    this.waiting.delete(answer.id);
  }

  /** A read that is aborted leaves its question open, and the next read takes the answer. */
  private input(): Input {
    let asked: Promise<Uint8Array> | undefined;
    return {
      read: (limit, abort) =>
        new Promise((resolve, reject) => {
          abort.throwIfAborted();
          const giveUp = (): void => reject(abort.reason);
          abort.addEventListener('abort', giveUp);
          const take = (bytes: Uint8Array): void => {
            if (abort.aborted) return;
            asked = bytes.length > limit ? Promise.resolve(bytes.subarray(limit)) : undefined;
            resolve(bytes.subarray(0, limit));
          };
          (asked ??= this.ask({ type: 'read', limit }))
            .then(take, reject)
            .finally(() => abort.removeEventListener('abort', giveUp));
        }),
    };
  }

  private async ask(question: RelayQuestion): Promise<Uint8Array> {
    if (this.feed.stopped.aborted) return new Uint8Array();
    const id = ++this.lastId;
    const answered = new Promise<RelayAnswer>((resolve) => this.waiting.set(id, resolve));
    void this.feed.send({ ...question, id });
    const { bytes = new Uint8Array(), failure } = await answered;
    if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
    return bytes;
  }
}

interface Job {
  streams: RelayedStreams;
  process?: CpProcess;
  commands?: CommandLine;
}

const jobs = new Map<string, Job>();

/** Holds the satellite's debugger for a `db`, so that the window shows the same session. */
async function serveDebugger(
  lab: Lab,
  connected: ConnectedSatellite,
  run: RunRequest,
  core: string | undefined,
  start: (run: RunRequest) => CpProcess,
): Promise<CommandLine> {
  const engine = debuggerFor(new LoadedProgram(run.executable, lab.files), run.args[0]);
  if (core !== undefined) await engine.openCore(core, basename(core));
  connected.debugSession.take(engine, true);
  const launcher: Launcher = {
    cwd: run.cwd,
    kill: () => connected.session.stop(),
    launch: (args, redirected) =>
      start({
        ...run,
        args: [...run.args, ...args],
        streams: { ...run.streams, ...redirected },
        stopAtEntry: true,
      }),
  };
  return new DebugConsole(engine, launcher, run.streams);
}

export const relayMethods = {
  async 'relay.satellite'(lab, { satellite }) {
    const { session } = await lab.connected(satellite);
    return {
      facts: { processor: session.processor, memory: session.memory },
      statistics: await session.statistics(),
    };
  },
  'relay.answer': (_, { job, answer }) => jobs.get(job)?.streams.answer(answer),
  'relay.keys': (_, { job, bytes }) => jobs.get(job)?.streams.keys.emit(bytes),
  'relay.control': (_, { job, action }) =>
    action === 'pause' ? jobs.get(job)?.commands?.pause() : jobs.get(job)?.process?.[action](),
  async 'debug.command'(_, { job, line }) {
    const commands = jobs.get(job)?.commands;
    if (!commands) throw new UserError('the debugger has been closed.');
    return line === undefined ? void (await commands.greet()) : commands.execute(line);
  },
} satisfies Partial<MethodHandlers>;

export const relayFeeds = {
  async relay(lab, { satellite, job, request }, feed) {
    const connected = await lab.connected(satellite);
    feed.stopped.throwIfAborted();
    connected.refuseIfBusy();
    const streams = new RelayedStreams(feed);
    const { executable, args, root, cwd, devices } = request;
    const run = {
      executable,
      args,
      root,
      cwd,
      devices,
      pool: { size: request.poolSize },
      streams: streams.streams(request),
    };
    const held: Job = { streams };
    const start = (each: RunRequest): CpProcess => {
      const { process } = connected.start(each);
      process.warned.on((text) => void feed.send({ type: 'warned', text }));
      if (request.trace) process.traced.on((text) => void feed.send({ type: 'traced', text }));
      return (held.process = process);
    };
    const stopped = once(feed.stopped, 'abort');
    void stopped
      .then(() =>
        held.process && held.process === connected.session.process
          ? connected.session.stop()
          : undefined,
      )
      .catch(() => {});
    jobs.set(job, held);
    try {
      if (request.debug) {
        held.commands = await serveDebugger(lab, connected, run, request.debug.core, start);
        await feed.send({ type: 'started' });
        await stopped;
        return connected.debugSession.take(undefined);
      }
      const process = start(run);
      process.started.on(() => void feed.send({ type: 'started' }));
      await feed.send({ type: 'ended', ending: await process.ended });
    } finally {
      jobs.delete(job);
    }
  },
} satisfies Partial<FeedHandlers>;
