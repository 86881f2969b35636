import { createRequire } from 'node:module';
import { messageOf } from '../../../../shared/errors';
import { refuse, sharedArray, type Signal, type SignalChoice } from './signal';

interface WavFormat {
  audioFormat: number;
  subformat: number[];
  numChannels: number;
  sampleRate: number;
  bitsPerSample: number;
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

function parse(bytes: Uint8Array, file: string): import('wavefile').WaveFile {
  const { WaveFile }: typeof import('wavefile') = createRequire(import.meta.url)('wavefile');
  const wav = new WaveFile();
  try {
    wav.fromBuffer(bytes);
    if (wav.bitDepth === '8a') wav.fromALaw();
    if (wav.bitDepth === '8m') wav.fromMuLaw();
    if (wav.bitDepth === '4') wav.fromIMAADPCM();
  } catch (error) {
    refuse(file, `this WAV file cannot be read (${messageOf(error)}). Save it as 16-bit PCM`);
  }
  return wav;
}

/** The library would give every channel, at eight bytes a sample. */
function sampleReader(
  data: Buffer,
  size: number,
  isFloat: boolean,
  isBigEndian: boolean,
): (at: number) => number {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  if (isFloat)
    return (at) =>
      (size === 4 ? view.getFloat32(at, !isBigEndian) : view.getFloat64(at, !isBigEndian)) || 0;
  if (size === 1) return (at) => data[at] - 128;
  return (at) => (isBigEndian ? data.readIntBE(at, size) : data.readIntLE(at, size));
}

export function readWav(bytes: Uint8Array, { file, column = 1, rate }: SignalChoice): Signal {
  const wav = parse(bytes, file);
  const { numChannels, sampleRate, bitsPerSample, audioFormat, subformat } = wav.fmt as WavFormat;
  const encoding = audioFormat === EXTENSIBLE ? subformat[0] : audioFormat;
  const size = Math.ceil(bitsPerSample / 8);
  if (!(encoding === PCM ? size <= 6 : encoding === FLOAT && (size === 4 || size === 8)))
    refuse(file, 'this WAV file is compressed. Save it as 16-bit PCM');
  if (typeof column !== 'number' || column > numChannels) {
    refuse(file, `it has no channel ${column}. Give "column" a number from 1 to ${numChannels}`);
  }
  const { buffer, byteOffset, byteLength } = (wav.data as { samples: Uint8Array }).samples;
  const length = Math.floor(byteLength / size / numChannels);
  if (!(length > 0 && length < Infinity && sampleRate > 0)) refuse(file, 'there is no sound in it');

  const data = Buffer.from(buffer, byteOffset, byteLength);
  const sampleAt = sampleReader(data, size, encoding === FLOAT, wav.container === 'RIFX');
  const values = sharedArray<Signal['values']>(
    [Int8Array, Int16Array][size - 1] ?? Float32Array,
    length,
  );
  for (let at = 0; at < length; at++) values[at] = sampleAt((at * numChannels + column - 1) * size);
  rate ??= sampleRate;
  const gain = encoding === FLOAT ? 1 : 2 ** (1 - 8 * size);
  return {
    values,
    gain,
    scale: 1,
    rate,
    description: `channel ${column}, ${rate} samples a second`,
  };
}
