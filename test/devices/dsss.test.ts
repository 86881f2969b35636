import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sps } from '../support/command';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { simhOutput } from '../support/simh';
import { exampleFiles } from './examples';
import { attackNear, between, peakOf, RATE, strongestNear } from './listening';

const SIMH = findPeer('pdp11');
const FILES = exampleFiles('dsss');
const TICK = 1 / 60;
const SHORT = 'title Short\ntempo 200\npart sine\nA4/8 C5+E5/8. r/16 Bb3/12 # the end\n';

/** Each note's start, length and pitch, by equal temperament from A 440. */
function notesOf(score: string) {
  const wholeNote = 240 / Number(/^tempo (\d+)/m.exec(score)![1]);
  return score
    .split(/^part .*/m)
    .slice(1)
    .flatMap((part) => {
      let [time, length] = [0, wholeNote / 4];
      return [...part.matchAll(/([A-Gr][^\s/]*)(?:\/(\d+)(\.?))?/g)].flatMap(
        ([, chord, over, dot]) => {
          if (over) length = (wholeNote / +over) * (dot ? 1.5 : 1);
          time += length;
          return [...chord.matchAll(/([A-G])([#b]?)(\d)/g)].map(([, letter, sign, octave]) => {
            const semitone = 'C D EF G A B'.indexOf(letter) + ({ '#': 1, b: -1 }[sign] ?? 0);
            return {
              start: time - length,
              length,
              hertz: 440 * 2 ** (+octave - 4 + (semitone - 9) / 12),
            };
          });
        },
      );
    });
}

function soundIn(path: string) {
  const wav = readFileSync(path);
  expect(wav.toString('latin1', 0, 4) + wav.toString('latin1', 8, 16)).toBe('RIFFWAVEfmt ');
  // PCM, one channel, the rate and the bits.
  expect([20, 22, 24, 34].map((at) => wav.readUInt16LE(at))).toEqual([1, 1, RATE, 16]);
  expect(wav.readUInt32LE(40)).toBe(wav.length - 44);
  return new Float64Array((wav.length - 44) / 2).map((_, i) => wav.readInt16LE(44 + 2 * i) / 32768);
}

const run = (folder: string, ...args: string[]) => sps(folder, ['run', '--virtual-time', ...args]);

describe('the dsss example', { timeout: 180_000 }, () => {
  it('plays every note of its score in tune and in time, at either speed', async () => {
    const [period, full] = [scratchFolder(FILES), scratchFolder(FILES)];
    const notes = notesOf(FILES['canon.txt']);
    const results = await Promise.all([
      run(period, '--wav', 'out.wav', '--memory', '24K'),
      run(full, '--wav', 'out.wav', '--speed', 'full'),
    ]);
    for (const { status, stdout, stderr } of results) {
      expect(status, stderr).toBe(0);
      expect(stdout).toMatch(new RegExp(`100 tasks play .*\n${notes.length} notes, 0 late\n$`));
    }
    const [sound, quick] = [period, full].map((folder) => soundIn(join(folder, 'out.wav')));
    expect(sound.length / RATE).toSatisfy((seconds) => seconds > 10 && seconds < 60);
    expect(peakOf(sound)).toSatisfy((peak) => peak > 0.4 && peak < 0.99);
    expect(peakOf(sound.map((x, i) => x - (quick[i] ?? 0)))).toBeLessThan(3 / 32768);

    const music = sound.subarray(sound.findIndex((x) => x !== 0));
    const isHeard = ({ start, length, hertz }: (typeof notes)[0]) => {
      const heard = strongestNear(between(music, start, start + Math.min(length, 0.4)), hertz);
      const delay = attackNear(music, start) - start;
      return (
        heard.amplitude > 0.005 &&
        Math.abs(heard.hertz / hertz - 1) <= 0.01 &&
        Math.abs(delay) <= TICK
      );
    };
    expect(notes.filter((note) => !isHeard(note))).toEqual([]);
    // The same ear refuses notes that are a little sharp, or two ticks late.
    const some = notes.filter((_, index) => index % 10 === 5);
    expect(some.filter((note) => isHeard({ ...note, hertz: 1.02 * note.hertz }))).toEqual([]);
    expect(some.filter((note) => isHeard({ ...note, start: note.start + 2 * TICK }))).toEqual([]);
  });

  it("stores a user's score, however it was saved, and later plays the diskette alone", async () => {
    const text = Buffer.from(`\ufeff${SHORT.replaceAll('\n', '\r\n')}`, 'utf16le');
    const folder = scratchFolder({ ...FILES, 'my tune.txt': text });
    expect((await run(folder, '--wav', 'out.wav', '--', 'my tune.txt')).stdout).toContain(
      '4 notes, 0 late',
    );
    expect((await run(folder, '--wav', 'out.wav', '--')).stdout).toMatch(/^100 tasks play "Short"/);
    const sound = soundIn(join(folder, 'out.wav'));
    for (const { start, length, hertz } of notesOf(SHORT)) {
      const heard = strongestNear(between(sound, 0.1 + start, 0.1 + start + length), hertz);
      expect(heard.amplitude).toBeGreaterThan(0.05);
      expect(heard.hertz / hertz).toBeCloseTo(1, 1.7);
    }
    if (!SIMH) return;
    // Track 1 begins at byte 6400, in octal.
    const shown = simhOutput(SIMH, folder, [
      'at rx0 score.rx01',
      'at rx1 sounds.rx01',
      'e rx0 6400-6412',
      'e rx1 6400-6412',
    ]);
    const bytes = [...shown.matchAll(/^\d+:\s+(\d+)/gm)].map(([, octal]) => parseInt(octal, 8));
    expect(Buffer.from(bytes).toString()).toBe('DSSS\x01\0Short'.repeat(2));
  });

  it('writes nothing after a mistake in a score, nor on a diskette of something else', async () => {
    const other = Buffer.alloc(256_256, 'RT-11 ');
    const folder = scratchFolder({
      ...FILES,
      'sounds.rx01': other,
      'a.txt': 'part\r\nC4\r\nH4/8\r\n',
    });
    const mistaken = await run(folder, '--', 'a.txt');
    expect(mistaken.status).toBe(1);
    expect(mistaken.stderr).toMatch(/^a.txt:3: "H4\/8": expected a note/m);
    expect((await run(folder, '--', 'round.txt')).stderr).toMatch(/drive 1 holds something else/);
    expect(other.equals(readFileSync(join(folder, 'sounds.rx01')))).toBe(true);
    expect(existsSync(join(folder, 'score.rx01'))).toBe(false);
  });

  it('never plays a mixture of two scores, wherever storing one was cut short', async () => {
    const cutShort = FILES['floppy.c'].replace(
      'RX11.csr = FILL_BUFFER',
      '{ static int writes; if (writes++ == WRITES) _Exit(9); } $&',
    );
    const folder = scratchFolder({ ...FILES, 'floppy.c': cutShort, 'short.txt': SHORT });
    expect((await run(folder, '-DWRITES=99', '--', 'short.txt')).status).toBe(0);
    // In the notes, and just before the last label.
    for (const writes of [2, 4]) {
      expect((await run(folder, `-DWRITES=${writes}`, '--', 'short.txt')).status).toBe(9);
      expect((await run(folder, '-DWRITES=0', '--')).stderr).toContain('has half a score');
    }
  });

  it('refuses --wav with no synthesizer, or no place for the file, before it runs', async () => {
    const folder = scratchFolder(FILES);
    expect(await run(folder, '--wav', 'out.wav', 'dsss.c')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs a satellite with a synthesizer'),
    });
    expect(await run(folder, '--wav', 'canon.txt')).toMatchObject({ status: 2, stdout: '' });
    expect(await run(folder, '--wav', 'no/out.wav')).toMatchObject({ status: 2, stdout: '' });
  });
});
