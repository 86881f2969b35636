/** A satellite that a command connects for itself, and whose own terminal it therefore minds. */
import { Run, type RunRequest } from '../../lab/run/run';
import { connect } from '../../lab/satellite/connect';
import type { Session } from '../../lab/satellite/session';
import type { SatelliteSpec } from '../../lab/satellite/spec';
import type { CommandSatellite, Reporter } from '../../server/command-satellite';
import { ProgressDisplay } from './progress';

const RUBOUT = 0o177;
const CONTROL_C = 0o3;
const CONTROL_BACKSLASH = 0o34;

/** `show` gets what the program writes straight to a simulated satellite's console port. */
export function startReported(
  session: Session,
  request: RunRequest,
  reporter: Reporter,
  show: (bytes: Uint8Array) => void,
): Run {
  const run = new Run(session, { ...request, gathersWrites: !reporter.trace });
  run.remarks.on(reporter.remark);
  if (reporter.trace) run.process.traced.on(reporter.trace);
  const subscriptions = [
    session.screen.received.on(show),
    session.terminal.keys.on((keys) => {
      if (keys.includes(RUBOUT) || keys.includes(CONTROL_C)) run.process.interrupt();
      if (keys.includes(CONTROL_BACKSLASH)) run.process.dumpCore();
    }),
  ];
  const stopListening = (): void => subscriptions.forEach((unsubscribe) => unsubscribe());
  run.ended.then(stopListening, stopListening);
  return run;
}

export async function connectOwnSatellite(spec: SatelliteSpec): Promise<CommandSatellite> {
  const session = await connect(spec);
  const progress = new ProgressDisplay(session.bytesPerSecond, session.target.station.roundTripMs);
  session.progress.on(progress.update);
  return {
    processor: session.processor,
    memory: session.memory,
    address: spec.address,
    devices: session.devices,
    run(request, reporter) {
      const run = startReported(session, request, reporter, (bytes) => process.stdout.write(bytes));
      run.ended.then(progress.close, progress.close);
      return {
        ended: run.ended,
        process: run.process,
        interrupt: () => run.process.interrupt(),
        dumpCore: () => void run.dumpCore(),
        kill: () => run.kill(),
      };
    },
    stop: () => session.stop(),
    statistics: () => session.statistics(),
    close: () => session.close(),
  };
}
