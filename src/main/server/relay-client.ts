import { randomUUID } from 'node:crypto';
import { resolve as resolvePath } from 'node:path';
import type { LabApi } from '../../shared/api';
import type {
  RelayAnswer,
  RelayedSatellite,
  RelayEvent,
  RelayQuestion,
  RelayRequest,
} from '../../shared/api/relay';
import { Emitter } from '../../shared/emitter';
import { messageOf } from '../../shared/errors';
import type { CpProcess, Ending, Input, Output } from '../cp/process';
import type { CommandLine } from '../debug/console/console';
import type { RunRequest, Session } from '../lab/satellite/session';
import { connectToLab } from './remote-lab';

/** Pausing such a program is for the window. */
export type RelayedProcess = Pick<
  CpProcess,
  'ended' | 'started' | 'traced' | 'warned' | 'interrupt' | 'dumpCore' | 'kill'
>;

export interface ShellSatellite extends Pick<
  Session,
  'processor' | 'memory' | 'stop' | 'statistics' | 'close'
> {
  run(request: RunRequest): RelayedProcess;
  /** It lasts until the satellite is closed. */
  debug(request: RunRequest, core?: string): CommandLine;
}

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

function relay(
  lab: LabApi,
  satellite: string,
  run: RunRequest,
  job = randomUUID(),
  debug?: RelayRequest['debug'],
): RelayedProcess {
  const { executable, args, root, cwd, devices, streams } = run;
  const over = new AbortController();
  const events = {
    started: new Emitter(),
    traced: new Emitter<string>(),
    warned: new Emitter<string>(),
  };
  // If the lab has gone, `ended` says so.
  const tell: LabApi['call'] = (name, params) =>
    lab.call(name, params).catch(() => undefined as never);

  // The request goes once the caller has had its turn to listen, since tracing costs.
  const ended = Promise.resolve().then(
    () =>
      new Promise<Ending>((resolve, reject) => {
        async function take(event: RelayEvent): Promise<void> {
          if (event.type === 'ended') resolve(event.ending);
          else if (event.type === 'started') events.started.emit();
          else if ('text' in event) events[event.type].emit(event.text);
          else
            await tell('relay.answer', {
              job,
              answer: { id: event.id, ...(await perform(event, run, over.signal)) },
            });
        }
        const request = {
          executable: resolvePath(executable),
          args,
          root: resolvePath(root),
          cwd: resolvePath(cwd),
          devices,
          poolSize: run.pool?.size,
          hasTerminal: streams.terminal !== undefined,
          onTerminal: (['input', 'output', 'error'] as const).filter(
            (name) => streams[name] === 'terminal',
          ),
          trace: events.traced.hasListeners,
          debug,
        };
        const stopWatching = lab.watch('relay', { satellite, job, request }, take, reject);
        const stopListening = streams.terminal?.keys.on(
          (bytes) => void tell('relay.keys', { job, bytes }),
        );
        over.signal.addEventListener('abort', () => {
          stopWatching();
          stopListening?.();
        });
      }),
  );
  return {
    ...events,
    ended: ended.finally(() => over.abort()),
    interrupt: () => void tell('relay.control', { job, action: 'interrupt' }),
    dumpCore: () => void tell('relay.control', { job, action: 'dumpCore' }),
    kill: () => void tell('relay.control', { job, action: 'kill' }),
  };
}

function relayDebugger(
  lab: LabApi,
  satellite: string,
  run: RunRequest,
  core?: string,
): CommandLine {
  const job = randomUUID();
  const { started, warned, ended } = relay(lab, satellite, run, job, { core });
  warned.on((text) => process.stderr.write(`sps: ${text}\n`));
  const ready = new Promise<void>((resolve, reject) => {
    started.on(resolve);
    ended.catch(reject);
  });
  return {
    greet: () => ready.then(async () => void (await lab.call('debug.command', { job }))),
    execute: (line) => lab.call('debug.command', { job, line }),
    pause: () => void lab.call('relay.control', { job, action: 'pause' }).catch(() => {}),
  };
}

/** The satellite in whose terminal this command was typed. The lab runs programs there for it. */
export async function connectToShellSatellite(
  address = process.env.SPS_LAB ?? '',
  satellite = process.env.SPS_SATELLITE ?? '',
): Promise<ShellSatellite> {
  const lab = await connectToLab(address);
  const describe = (): Promise<RelayedSatellite> => lab.call('relay.satellite', { satellite });
  const { facts } = await describe().catch((error) => {
    lab.close();
    throw error;
  });
  return {
    ...(facts as Pick<Session, 'processor' | 'memory'>),
    run: (request) => relay(lab, satellite, request),
    debug: (request, core) => relayDebugger(lab, satellite, request, core),
    stop: () => lab.call('program.kill', { satellite }),
    statistics: async () => (await describe()).statistics,
    close: async () => lab.close(),
  };
}
