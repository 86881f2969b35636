import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { CpProcess, Ending } from '../../cp/process';
import { writeOutputFile } from '../../host/files';
import type { PoolOptions } from '../../lab/satellite/pool';
import type { RunRequest, Session } from '../../lab/satellite/session';
import type { ShellSatellite } from '../../server/relay-client';
import { HostStreams } from './host-streams';
import { currentLabFile, specFrom, type RunFlags } from './satellite-options';
import { supervise } from './supervise';
import { say } from './tell';

/** A satellite of this command's own, or the one that a terminal in the window is bound to. */
export type Satellite = Session | ShellSatellite;

/** Hands the satellite that the flags name to `use`, and closes it afterwards. */
export async function withSatellite(
  flags: RunFlags,
  use: (satellite: Satellite) => Promise<unknown>,
  defaultName?: string,
): Promise<void> {
  rootFolder(flags);
  const satellite = await openSatellite(flags, defaultName);
  try {
    await recording(satellite, flags, async () => void (await use(satellite)));
  } finally {
    await satellite.close();
  }
}

async function recording(
  satellite: Satellite,
  { wav }: RunFlags,
  perform: () => Promise<void>,
): Promise<void> {
  if (wav === undefined) return perform();
  const { recordSound } = await import('./record-sound');
  if ('target' in satellite) return recordSound(satellite.devices, wav, perform);
  const devices = await (await import('./shell-devices')).connectToShellDevices();
  await recordSound(devices, wav, perform).finally(devices.close);
}

/** Whether the terminal's satellite has every kind of device that the project's has. */
async function suitsProject(name: string | undefined): Promise<boolean> {
  const needed =
    name === undefined ? [] : ((await currentLabFile()).satellites?.[name].devices ?? []);
  if (needed.length === 0) return true;
  const devices = await (await import('./shell-devices')).connectToShellDevices();
  const present = await devices.look().finally(devices.close);
  const missing = needed.find(({ type }) => !present.some((device) => device.type === type));
  if (missing)
    say(`this terminal's satellite has no ${missing.type}, so ${name} is simulated here.`);
  return !missing;
}

async function openSatellite(flags: RunFlags, defaultName?: string): Promise<Satellite> {
  const { sp, model, memory, link, speed, baud, lineErrors } = flags;
  const namesOne = [
    sp,
    model,
    memory,
    link,
    speed,
    baud,
    lineErrors,
    flags.boot,
    flags.virtualTime,
  ].some((x) => x !== undefined);
  if (process.env.SPS_LAB && !namesOne && (await suitsProject(defaultName))) {
    return (await import('../../server/relay-client')).connectToShellSatellite();
  }
  return (await import('../../lab/satellite/connect')).connect(await specFrom(flags, defaultName));
}

function rootFolder({ root = '.' }: RunFlags): string {
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) return resolve(root);
  throw new UserError(`--root ${root}: there is no such folder.`, EXIT_BAD_USAGE);
}

async function currentPeripherals(): Promise<Record<string, string> | undefined> {
  const lab = await currentLabFile();
  return (
    lab.peripherals && (await import('../../lab/project/lab-file')).peripheralsOf(lab, resolve('.'))
  );
}

/** The lab file's marked satellites are connected only when a `fork` wants one. */
async function poolFrom({ pool: size }: RunFlags, own: Satellite): Promise<PoolOptions> {
  const entries = Object.entries((await currentLabFile()).satellites ?? {});
  const ownAddress = 'spec' in own ? own.spec.address : undefined;
  const chosen = entries.filter(
    ([, { pool, address }]) => pool && (!address || address !== ownAddress),
  );
  if (chosen.length === 0) return { size };
  const { specOf } = await import('../../lab/project/lab-file');
  return { size, marked: () => chosen.map(([name, entry]) => ({ name, spec: specOf(entry) })) };
}

/** All that the flags and the lab file say of a run. */
export async function placeOfRun(
  satellite: Satellite,
  flags: RunFlags,
): Promise<Pick<RunRequest, 'root' | 'cwd' | 'devices' | 'pool'>> {
  const devices = await currentPeripherals();
  return {
    root: rootFolder(flags),
    cwd: resolve('.'),
    devices,
    pool: await poolFrom(flags, satellite),
  };
}

export async function writeStatistics(satellite: Satellite, { stats }: RunFlags): Promise<void> {
  if (stats) writeOutputFile(stats, `${JSON.stringify(await satellite.statistics())}\n`);
}

/** Later pauses are the debugger's own, if the user has chosen it. */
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

function forwardSignals(program: Pick<CpProcess, 'interrupt' | 'dumpCore' | 'kill'>): () => void {
  const actions = Object.entries({
    SIGINT: () => program.interrupt(),
    SIGQUIT: () => program.dumpCore(),
    SIGTERM: () => program.kill(),
    SIGHUP: () => program.kill(),
  });
  for (const [signal, action] of actions) process.on(signal, action);
  return () => actions.forEach(([signal, action]) => process.off(signal, action));
}

/** Runs a program with this command's standard streams, and takes its exit status. */
export async function runProgram(
  satellite: Satellite,
  executable: string,
  args: string[],
  flags: RunFlags,
): Promise<Ending> {
  const place = await placeOfRun(satellite, flags);
  const host = new HostStreams();
  const cleanUps = [() => host.close()];
  try {
    const program = satellite.run({ ...place, executable, args, streams: host.streams });
    program.warned.on(say);
    if (flags.trace) program.traced.on((line) => process.stderr.write(`${line}\n`));
    host.escaped.on(() => void satellite.stop());
    cleanUps.push(forwardSignals(program));
    if ('target' in satellite) {
      const own = program as CpProcess;
      cleanUps.push(supervise(satellite, own), onSwitchStop(own, executable, host));
    }

    const ending = await program.ended;
    if (ending.signal) say(ending.reason);
    process.exitCode = ending.status;
    return ending;
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
    await writeStatistics(satellite, flags);
  }
}
