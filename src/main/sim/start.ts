import { Emitter } from '../../shared/emitter';
import type { Violation } from '../../shared/guard';
import type { BytePort } from '../../shared/satellite';
import { checkLink, linkRate } from './links';
import { joinLoop, leaveLoop } from './loop';
import { checkMemorySize } from './machine';
import type { Command, Queries, Report } from './messages';
import type { RackFactory } from './rack/rack-factory';
import { Runner } from './runner';
import type { SimulatedCounters, SimulatedOptions, SimulatedSatellite } from './satellite';
import { runInWorker } from './worker-pool';

/** Allows for the messages to and from a worker, when its satellite keeps to the wall clock. */
const WORKER_LATENCY_MS = 20;

type Send = (command: Command) => void;

function runInline(
  options: SimulatedOptions,
  report: (report: Report) => void,
  rackFactory?: RackFactory,
): Send {
  const host = { report, isBehind: () => false };
  const runner = rackFactory?.createRunner(options, host) ?? new Runner(options, host);
  return (command) => runner.obey(command);
}

/** Powers up a simulated satellite, on the caller's thread or in a worker that others share. */
export function startSimulated(
  given: SimulatedOptions,
  where: 'inline' | 'worker',
  rackFactory?: RackFactory,
): SimulatedSatellite {
  checkMemorySize(given);
  checkLink(given);
  const options = {
    ...given,
    devices: rackFactory?.devices,
    loop: given.link === 'loop' ? joinLoop() : undefined,
  };
  const received = { link: new Emitter<Uint8Array>(), terminal: new Emitter<Uint8Array>() };
  const halted = new Emitter<number>();
  const stopped = new Emitter<Violation>();
  /** Timers and queries, by id. */
  const awaited = new Map<number, (value: unknown) => void>();
  let nextId = 0;
  let finalCounters: Promise<SimulatedCounters> | undefined;

  function receive(report: Report): void {
    if (report.type === 'sound' || report.type === 'device answer') devices?.receive(report);
    else if (report.type === 'timer' || report.type === 'answer') {
      const callback = awaited.get(report.id);
      awaited.delete(report.id);
      if (report.type === 'answer') callback?.(report.value);
      else if (!finalCounters) callback?.(undefined);
    } else if (finalCounters) return;
    else if (report.type === 'halted') halted.emit(report.pc);
    else if (report.type === 'violation') stopped.emit(report.violation);
    else received[report.type].emit(report.bytes);
  }

  const sendNow =
    where === 'inline' ? runInline(options, receive, rackFactory) : runInWorker(options, receive);

  /** Says whether the satellite is still on. */
  const send = (command: Command): boolean => {
    if (finalCounters) return false;
    sendNow(command);
    return true;
  };
  const devices = rackFactory?.createRemote(send);

  function query<Name extends keyof Queries>(name: Name) {
    return (...parameters: Parameters<Queries[Name]>) =>
      new Promise<ReturnType<Queries[Name]>>((resolve, reject) => {
        if (finalCounters) return reject(new Error('The satellite has been switched off.'));
        awaited.set(nextId, resolve as (value: unknown) => void);
        send({ type: 'query', id: nextId++, name, parameters });
      });
  }

  const port = (type: 'link' | 'terminal'): BytePort => ({
    write: (bytes) => send({ type, bytes }),
    received: received[type],
  });

  const isPaced = options.speed === 'period' && !options.virtualTime;
  return {
    line: {
      ...port('link'),
      get bytesPerSecond() {
        return linkRate(options);
      },
      latencyMs: isPaced && where === 'worker' ? WORKER_LATENCY_MS : 0,
      after(milliseconds, callback) {
        const id = nextId++;
        awaited.set(id, () => callback());
        send({ type: 'set timer', id, milliseconds });
        return () => {
          if (awaited.delete(id)) send({ type: 'cancel timer', id });
        };
      },
      async close() {
        if (!finalCounters) {
          finalCounters = query('counters')();
          sendNow({ type: 'close' });
          if (options.loop) leaveLoop(options.loop);
        }
        await finalCounters;
      },
    },
    terminal: options.link === 'console' ? undefined : port('terminal'),
    console: {
      halt: query('halt'),
      continue: query('continue'),
      step: query('step'),
      start: query('start'),
      examine: query('examine'),
      deposit: query('deposit'),
      setSwitches: query('setSwitches'),
      lamps: query('lamps'),
      halted,
      sight: query('sight'),
      dump: query('dump'),
      guard: {
        // A satellite that has been switched off needs no guard.
        arm: (plan) => void query('arm')(plan).catch(() => {}),
        moveHeapEnd: (address) => void query('moveHeapEnd')(address).catch(() => {}),
        stopped,
      },
      history: {
        record: query('record'),
        stop: query('stopRecording'),
        extent: query('extent'),
        stateAt: query('stateAt'),
        search: query('search'),
        read: query('readPast'),
        accumulators: query('pastAccumulators'),
      },
    },
    devices,
    counters: () => finalCounters ?? query('counters')(),
    setPlugged: (plugged) => send({ type: 'plug', plugged }),
  };
}
