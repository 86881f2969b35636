import { randomUUID } from 'node:crypto';
import { resolve as resolvePath } from 'node:path';
import type { LabApi, Params } from '../../shared/api';
import type {
  RelayAnswer,
  RelayedSatellite,
  RelayEvent,
  RelayQuestion,
  RelayRequest,
} from '../../shared/api/relay';
import { messageOf } from '../../shared/errors';
import type { Ending, Input, Output } from '../cp/process';
import type { CommandLine } from '../debug/console/console';
import type { RunRequest } from '../lab/run/run';
import type { CommandRun, CommandSatellite, Reporter } from './command-satellite';
import { connectToLab } from './remote-lab';

async function perform(
  question: RelayQuestion,
  { streams }: RunRequest,
  over: AbortSignal,
): Promise<Omit<RelayAnswer, 'id'>> {
  try {
    if (question.type === 'read')
      return { bytes: await (streams.input as Input).read(question.limit, over) };
    await (streams[question.stream] as Output).write(question.bytes);
    return {};
  } catch (error) {
    return {
      failure: {
        message: messageOf(error),
        code: (error as NodeJS.ErrnoException).code?.toString(),
      },
    };
  }
}

interface Relay {
  lab: LabApi;
  satellite: string;
  /** Names this run in the lab's methods. */
  job: string;
  reporter: Reporter;
}

function relayRequestOf(run: RunRequest, reporter: Reporter): RelayRequest {
  const { file, args, root, cwd, devices, pool, streams } = run;
  return {
    executable: resolvePath(file.path),
    args,
    root: resolvePath(root),
    cwd: resolvePath(cwd),
    devices,
    poolSize: pool?.size,
    hasTerminal: streams.terminal !== undefined,
    onTerminal: (['input', 'output', 'error'] as const).filter(
      (name) => streams[name] === 'terminal',
    ),
    trace: reporter.trace !== undefined,
  };
}

/** Has the lab run the program, and serves its standard streams from here until it ends. */
function follow(
  { lab, satellite, job, reporter }: Relay,
  run: RunRequest,
  debug?: { core?: string; onStarted(): void },
): Promise<Ending> {
  const over = new AbortController();
  // If the lab has gone, the feed's failure says so.
  const ignore = (): void => {};
  return new Promise<Ending>((resolve, reject) => {
    async function take(event: RelayEvent): Promise<void> {
      if (event.type === 'ended') resolve(event.ending);
      else if (event.type === 'started') debug?.onStarted();
      else if ('text' in event)
        (event.type === 'traced' ? reporter.trace : reporter.remark)?.(event.text);
      else {
        const answer = { id: event.id, ...(await perform(event, run, over.signal)) };
        await lab.call('relay.answer', { job, answer }).catch(ignore);
      }
    }
    const request = { ...relayRequestOf(run, reporter), debug: debug && { core: debug.core } };
    const stopWatching = lab.watch('relay', { satellite, job, request }, take, reject);
    const stopListening = run.streams.terminal?.keys.on(
      (bytes) => void lab.call('relay.keys', { job, bytes }).catch(ignore),
    );
    over.signal.addEventListener('abort', () => {
      stopWatching();
      stopListening?.();
    });
  }).finally(() => over.abort());
}

function control({ lab, job }: Relay, action: Params<'relay.control'>['action']): Promise<void> {
  return lab.call('relay.control', { job, action }).catch(() => {});
}

function relayRun(relay: Relay, run: RunRequest): CommandRun {
  return {
    ended: follow(relay, run),
    interrupt: () => void control(relay, 'interrupt'),
    dumpCore: () => void control(relay, 'dumpCore'),
    kill: () => control(relay, 'kill'),
  };
}

function relayDebugger(relay: Relay, run: RunRequest, core?: string): CommandLine {
  const { lab, job } = relay;
  const ready = new Promise<void>((onStarted, reject) => {
    follow(relay, run, { core, onStarted }).catch(reject);
  });
  return {
    greet: () => ready.then(async () => void (await lab.call('debug.command', { job }))),
    execute: (line) => lab.call('debug.command', { job, line }),
    prompt: () => lab.call('debug.prompt', { job }),
    pause: () => void control(relay, 'pause'),
  };
}

/** The satellite in whose terminal this command was typed. The lab runs programs there for it. */
export async function connectToShellSatellite(
  address: string,
  satellite: string,
): Promise<CommandSatellite> {
  const lab = await connectToLab(address);
  const describe = (): Promise<RelayedSatellite> => lab.call('relay.satellite', { satellite });
  const { facts } = await describe().catch((error) => {
    lab.close();
    throw error;
  });
  const relayFor = (reporter: Reporter): Relay => ({ lab, satellite, job: randomUUID(), reporter });
  return {
    ...(facts as Pick<CommandSatellite, 'processor' | 'memory'>),
    devices: {
      look: () => lab.call('devices.look', { satellite }),
      listen: (listener) =>
        lab.watch('sound', { satellite, whole: true }, ({ buffer }) =>
          listener(new Int16Array(buffer)),
        ),
    },
    run: (request, reporter) => relayRun(relayFor(reporter), request),
    debug: (request, reporter, core) => relayDebugger(relayFor(reporter), request, core),
    stop: () => lab.call('program.kill', { satellite }),
    statistics: async () => (await describe()).statistics,
    close: async () => lab.close(),
  };
}
