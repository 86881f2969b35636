import { SAMPLE_RATE } from '../../../shared/devices';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import type { AtomicFile } from '../../host/atomic';
import { openOutput, writeFailure } from '../../host/output';
import type { CommandSatellite } from '../../server/command-satellite';
import { asFailureOf } from './report-files';
import { say } from './tell';

const SAMPLE_BYTES = 2;
const HEADER_BYTES = 44;
/** A WAV file counts its bytes in 32 bits, and some readers take those as signed. */
const MOST_HOURS = 9;
const MOST_BYTES = MOST_HOURS * 3600 * SAMPLE_RATE * SAMPLE_BYTES;

/** Written here, since the WAV library can only write a whole file from memory. */
function wavHeader(dataBytes: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const [formatBytes, pcm, channels] = [16, 1, 1];
  header.write('RIFF', 0);
  header.writeUInt32LE(HEADER_BYTES - 8 + dataBytes, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(formatBytes, 16);
  header.writeUInt16LE(pcm, 20);
  header.writeUInt16LE(channels, 22);
  header.writeUInt32LE(SAMPLE_RATE, 24);
  header.writeUInt32LE(SAMPLE_RATE * SAMPLE_BYTES, 28);
  header.writeUInt16LE(SAMPLE_BYTES, 32);
  header.writeUInt16LE(8 * SAMPLE_BYTES, 34);
  header.write('data', 36);
  header.writeUInt32LE(dataBytes, 40);
  return header;
}

/** Goes to the disk as it comes, and takes the place of an old recording only when it is whole. */
class Recording {
  private file?: AtomicFile;
  private bytes = 0;
  private failure?: unknown;

  constructor(private readonly path: string) {}

  add({ buffer, byteOffset, byteLength }: Int16Array): void {
    if (this.bytes >= MOST_BYTES) return;
    this.attempt(() => {
      this.file ??= openOutput({ path: this.path, kind: 'sound' });
      // A pipe cannot be told the length afterwards, so it gets the greatest.
      if (this.bytes === 0) this.file.write(wavHeader(MOST_BYTES));
      this.file.write(new Uint8Array(buffer, byteOffset, byteLength));
    });
    this.bytes += byteLength;
    if (this.bytes >= MOST_BYTES) say(`--wav records only the first ${MOST_HOURS} hours.`);
  }

  finish(): void {
    if (this.bytes === 0) say(`the synthesizer never ran, so ${this.path} was not written.`);
    else {
      this.attempt(() => {
        if (this.file!.canSeek) this.file!.write(wavHeader(this.bytes), 0);
        this.file!.commit();
      });
    }
    this.file?.discard();
    if (this.failure) throw asFailureOf({ wav: this.path }, this.failure);
  }

  private attempt(write: () => void): void {
    try {
      if (!this.failure) write();
    } catch (error) {
      this.failure = error instanceof UserError ? error : writeFailure(this.path, error);
    }
  }
}

/** Records all that the devices play, until the function that it gives is called. */
export async function recordSound(
  devices: CommandSatellite['devices'],
  path: string,
): Promise<() => Promise<void>> {
  const recording = new Recording(path);
  const stopListening = devices?.listen((samples) => recording.add(samples));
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
    recording.finish();
  };
}
