import { layoutOf, type Program } from '../../src/main/toolchain/ld/task-table';
import { TaskMonitor } from '../../src/main/debug/tasks/monitor';
import { paceOf } from '../../src/main/debug/tasks/pace';
import type { Watch } from '../../src/main/debug/tasks/paced-memory';
import type { Session } from '../../src/main/lab/satellite/session';

/** A monitor that rests in the satellite's own time, so that it works in virtual time. */
export function monitorOn(
  session: Session,
  program: Program,
  changes: Partial<Watch> = {},
): TaskMonitor {
  const { target, processor, bytesPerSecond, spec } = session;
  const watch: Watch = {
    read: (address, count) => session.readMemory(address, count),
    write: (address, bytes) => session.writeMemory(address, bytes),
    followRing: (ring, listener) => target.followRing(ring, listener),
    pace: () => paceOf(processor.model, bytesPerSecond, spec.link, target.isDuplex),
    isRunning: () => true,
    sleep: (milliseconds) => new Promise((wake) => target.station.after(milliseconds, wake)),
    ...changes,
  };
  return new TaskMonitor(watch, program, layoutOf(program)!);
}

/** The part of a monitor's timeline that is not a gap. */
export function coverageOf({ timeline }: TaskMonitor): number {
  const { from, to, gaps } = timeline.view();
  return 1 - gaps.reduce((sum, gap) => sum + gap.to - gap.from, 0) / (to - from);
}
