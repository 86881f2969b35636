/** A run with this command's standard streams, signals and exit status. */
import type { CpProcess, Ending } from '../../cp/process';
import type { ExecutableFile } from '../../lab/run/executable';
import type { RunSettings } from '../../lab/run/settings';
import type { CommandRun, CommandSatellite, Reporter } from '../../server/command-satellite';
import { HostStreams } from './host-streams';
import { writeStatistics } from './report-files';
import type { RunFlags } from './satellite-options';
import { say, tell } from './tell';
import { onTermination } from './termination';

export function reporterFor({ trace }: RunFlags): Reporter {
  return { remark: say, trace: trace ? (line) => tell(`${line}\n`) : undefined };
}

/** Once the user has chosen the debugger, later pauses are the debugger's own. */
function onSwitchStop(program: CpProcess, path: string, host: HostStreams): () => void {
  let isOffering = false;
  return program.paused.on((fault) => {
    if (isOffering) return;
    isOffering = true;
    // A failure here is the link's, which ends the program with its own message.
    void import('./switch-stop')
      .then(({ offerChoices }) => offerChoices(program, fault, path, host))
      .catch(() => {})
      .finally(() => (isOffering = false));
  });
}

function forwardSignals(run: CommandRun): () => void {
  const actions = Object.entries({ SIGINT: run.interrupt, SIGQUIT: run.dumpCore });
  for (const [signal, action] of actions) process.on(signal, action);
  return () => actions.forEach(([signal, action]) => process.off(signal, action));
}

export async function runProgram(
  satellite: CommandSatellite,
  settings: RunSettings,
  program: { file: ExecutableFile; args: string[] },
  flags: RunFlags,
): Promise<Ending> {
  const host = new HostStreams();
  const cleanUps = [() => host.close()];
  try {
    const request = { ...settings.environment(satellite.address), ...program };
    const run = satellite.run({ ...request, streams: host.streams }, reporterFor(flags));
    host.escaped.on(run.kill);
    cleanUps.push(forwardSignals(run), onTermination(run.kill));
    // In the window's terminal, the window offers the choices.
    if (run.process) cleanUps.push(onSwitchStop(run.process, program.file.path, host));

    const ending = await run.ended;
    if (ending.signal) say(ending.reason);
    process.exitCode = ending.status;
    return ending;
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
    await writeStatistics(satellite, flags);
  }
}
