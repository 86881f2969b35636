import { once } from 'node:events';
import { basename } from 'node:path';
import { UserError } from '../../../shared/errors';
import { DebugConsole, type CommandLine } from '../../debug/console/console';
import type { Launcher } from '../../debug/console/context';
import { debuggerFor, launchRequest } from '../run/debugging';
import { readExecutableFile } from '../run/executable';
import type { Run, RunRequest } from '../run/run';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import type { FeedHandlers, MethodHandlers } from './handlers';
import { RelayedStreams } from './relayed-streams';

/** What the lab does for one command in a satellite's shell. */
interface Job {
  streams: RelayedStreams;
  run?: Run;
  commands?: CommandLine;
}

const jobs = new Map<string, Job>();

function commandLineOf(job: string): CommandLine {
  const commands = jobs.get(job)?.commands;
  if (!commands) throw new UserError('the debugger has been closed.');
  return commands;
}

/** Holds the satellite's debugger for a `db`, so that the window shows the same session. */
async function serveDebugger(
  connected: ConnectedSatellite,
  request: RunRequest,
  core: string | undefined,
  start: (request: RunRequest) => Run,
): Promise<CommandLine> {
  const engine = debuggerFor(request.file, request.args[0]);
  if (core !== undefined) await engine.openCore(core, basename(core));
  connected.debugSession.take(engine, true);
  const launcher: Launcher = {
    cwd: request.cwd,
    path: request.file.path,
    kill: () => connected.session.stop(),
    launch: (args, redirected) => start(launchRequest(request, args, redirected)).process,
  };
  return new DebugConsole(engine, launcher, request.streams);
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
  async 'relay.control'(_, { job, action }) {
    const { run, commands } = jobs.get(job) ?? {};
    if (action === 'pause') commands?.pause();
    else if (action === 'interrupt') run?.process.interrupt();
    else await run?.[action]();
  },
  'debug.prompt': (_, { job }) => commandLineOf(job).prompt(),
  async 'debug.command'(_, { job, line }) {
    const commands = commandLineOf(job);
    return line === undefined ? void (await commands.greet()) : commands.execute(line);
  },
} satisfies Partial<MethodHandlers>;

export const relayFeeds = {
  async relay(lab, { satellite, job: id, request: relayed }, feed) {
    const connected = await lab.connected(satellite);
    feed.stopped.throwIfAborted();
    connected.refuseIfBusy();
    const job: Job = { streams: new RelayedStreams(feed, connected.terminal) };
    const { executable, args, root, cwd, devices, poolSize, trace, debug } = relayed;
    const request: RunRequest = {
      ...{ args, root, cwd, devices, gathersWrites: !trace },
      file: readExecutableFile(executable, args[0]),
      pool: { size: poolSize },
      streams: job.streams.streams(relayed),
    };
    const start = (each: RunRequest): Run => {
      const { run } = connected.start(each);
      run.remarks.on((text) => void feed.send({ type: 'warned', text }));
      if (trace) run.process.traced.on((text) => void feed.send({ type: 'traced', text }));
      return (job.run = run);
    };
    const stopped = once(feed.stopped, 'abort');
    stopped.then(() => job.run?.kill()).catch(() => {});
    jobs.set(id, job);
    try {
      if (debug) {
        job.commands = await serveDebugger(connected, request, debug.core, start);
        await feed.send({ type: 'started' });
        await stopped;
        return connected.debugSession.take(undefined);
      }
      const run = start(request);
      run.process.started.on(() => void feed.send({ type: 'started' }));
      await feed.send({ type: 'ended', ending: await run.ended });
    } finally {
      jobs.delete(id);
    }
  },
} satisfies Partial<FeedHandlers>;
