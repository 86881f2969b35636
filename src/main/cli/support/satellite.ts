/** The satellite that `run`, `l11` and `db` use: their own, or that of the window's terminal. */
import { choosesSatellite, idleOptions } from '../../lab/run/options';
import type { RunSettings } from '../../lab/run/settings';
import type { CommandSatellite } from '../../server/command-satellite';
import { checkReportFiles } from './report-files';
import type { RunFlags } from './satellite-options';
import { say } from './tell';

/**
 * `usual` names the lab file's satellite to take when the options name none. The caller closes
 * what it gets, which also writes the recording that `--wav` asks for.
 */
export async function openSatellite(
  settings: RunSettings,
  flags: RunFlags,
  usual?: string,
): Promise<CommandSatellite> {
  // Wrong options are refused before any line is opened.
  settings.root();
  checkReportFiles(flags, settings.deviceFiles());
  const satellite =
    (await terminalSatellite(settings, usual)) ?? (await ownSatellite(settings, usual));
  if (flags.wav === undefined) return satellite;
  try {
    const { recordSound } = await import('./record-sound');
    const save = await recordSound(satellite.devices, flags.wav);
    return { ...satellite, close: () => save().finally(satellite.close) };
  } catch (error) {
    await satellite.close();
    throw error;
  }
}

async function ownSatellite(settings: RunSettings, usual?: string): Promise<CommandSatellite> {
  const spec = settings.spec(usual);
  idleOptions(spec, settings.options).forEach(say);
  return (await import('./own-satellite')).connectOwnSatellite(spec);
}

/** `undefined` outside the window, and where the run needs another machine than the terminal's. */
async function terminalSatellite(
  settings: RunSettings,
  usual?: string,
): Promise<CommandSatellite | undefined> {
  const { SPS_LAB: address, SPS_SATELLITE: name = '' } = process.env;
  if (!address) return undefined;
  if (choosesSatellite(settings.options)) {
    if (settings.options.sp === undefined)
      say(`the options describe another machine, so this does not run on ${name}.`);
    return undefined;
  }
  const { connectToShellSatellite } = await import('../../server/relay-client');
  const satellite = await connectToShellSatellite(address, name);
  const needed = usual === undefined ? [] : (settings.satellite(usual).devices ?? []);
  const present = needed.length > 0 ? await satellite.devices!.look() : [];
  const missing = needed.find(({ type }) => !present.some((device) => device.type === type));
  if (!missing) return satellite;
  say(`this terminal's satellite has no ${missing.type}, so ${usual} is simulated here.`);
  await satellite.close();
  return undefined;
}
