import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import wavefile from 'wavefile';
import { SAMPLE_RATE } from '../../../shared/devices';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { writeOutputFile } from '../../host/files';
import type { CommandSatellite } from '../../server/command-satellite';
import { say } from './tell';

const MOST_MINUTES = 30;
const MOST_SAMPLES = MOST_MINUTES * 60 * SAMPLE_RATE;

/** Checked beforehand, so that no recording is made in vain. */
function checkWritable(path: string): void {
  const exists = existsSync(path);
  try {
    accessSync(exists ? path : dirname(path), constants.W_OK);
    if (!exists || !statSync(path).isDirectory()) return;
  } catch {
    // A missing folder and a lack of permission get the same advice.
  }
  const advice = 'Name a file in a folder that you may write in.';
  throw new UserError(`--wav ${path}: that cannot be written. ${advice}`, EXIT_BAD_USAGE);
}

function save(path: string, pieces: Int16Array[], length: number): void {
  if (length === 0) return say(`the synthesizer never ran, so ${path} was not written.`);
  const samples = new Int16Array(length);
  pieces.reduce((at, piece) => (samples.set(piece, at), at + piece.length), 0);
  const wav = new wavefile.WaveFile();
  wav.fromScratch(1, SAMPLE_RATE, '16', samples);
  writeOutputFile(path, wav.toBuffer());
}

/** Records all that the devices play, until the function that it gives is called to save that. */
export async function recordSound(
  devices: CommandSatellite['devices'],
  path: string,
): Promise<() => Promise<void>> {
  checkWritable(path);
  const pieces: Int16Array[] = [];
  let length = 0;
  const stopListening = devices?.listen((samples) => {
    if (length >= MOST_SAMPLES) return;
    pieces.push(samples);
    length += samples.length;
    if (length >= MOST_SAMPLES) say(`--wav records only the first ${MOST_MINUTES} minutes.`);
  });
  if (!(await devices?.look())?.some(({ hasSound }) => hasSound)) {
    throw new UserError(
      '--wav needs a satellite with a synthesizer. List one under its "devices" in sps.json, ' +
        'and name that satellite with --sp.',
      EXIT_BAD_USAGE,
    );
  }
  return async () => {
    // By the time that `look` answers, the last of the sound has arrived.
    await devices?.look().catch(() => {});
    stopListening?.();
    save(path, pieces, length);
  };
}
