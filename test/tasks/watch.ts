import { layoutOf, type Program } from '../../src/main/toolchain/ld/task-table';
import { TaskMonitor } from '../../src/main/debug/tasks/monitor';
import { paceOf } from '../../src/main/debug/tasks/pace';
import type { Session } from '../../src/main/lab/satellite/session';

/** A monitor that rests in the satellite's own time, so that it works in virtual time. */
export function monitorOn(session: Session, program: Program): TaskMonitor {
  const { station } = session.target;
  const watch = {
    read: (address: number, count: number) => session.readMemory(address, count),
    pace: paceOf(session.processor.model, session.bytesPerSecond, session.spec.link),
    isRunning: () => true,
    sleep: (milliseconds: number) => new Promise<void>((wake) => station.after(milliseconds, wake)),
  };
  return new TaskMonitor(watch, program, layoutOf(program)!);
}
