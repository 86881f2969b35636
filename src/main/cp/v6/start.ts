import type { CpProcess, ProcessOptions } from '../process';
import { Job } from './job';
import { asLoginShell } from './login';
import { SIGNAL } from './signals';

/** Loads a program into a satellite, starts it, and serves it as Sixth Edition UNIX would. */
export function startProcess(options: ProcessOptions): CpProcess {
  const job = new Job(asLoginShell(options));
  const { ended, started, traced, warned, paused, processes, first } = job;
  return {
    ended,
    started,
    traced,
    warned,
    paused,
    processes,
    get systemCalls() {
      return job.systemCalls;
    },
    get extent() {
      return first && { break: first.program.memory.layout.break, sp: first.dispatcher.sp };
    },
    pause: () => first?.pause(),
    get pausedAt() {
      return first?.isEnding ? undefined : first?.dispatcher.pausedFault;
    },
    resume: (registers, how) => first?.resume(registers, how),
    trace(tracer) {
      if (first) Object.assign(first, { tracer, hadTracer: true });
    },
    get tracee() {
      return first?.program.tracee;
    },
    interrupt: () => job.signalAll(SIGNAL.interrupt),
    dumpCore: () => first?.dumpCore(),
    dumpRemains: (remains) => first?.dumpRemains(remains),
    kill: () => job.signalAll(SIGNAL.kill),
  };
}
