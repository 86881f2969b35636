import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sps } from '../support/command';
import { labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { ending, openLab, satelliteWhen, SP1, terminalShows, until } from './support/script';

const SPIN = `#include <pdp11.h>
#include <unistd.h>
volatile int answer;

__attribute__((noinline)) void spin(void)
{
    while (!answer)
        ;
}

int main(void)
{
    DISPLAY_REGISTER = 5;
    write(1, "working\\n", 8);
    spin();
    return answer;
}`;

const SHOW = `#include <pdp11.h>
#define SOUND(offset) DEVICE_WORD(0160400 + (offset))
#define OSCILLATOR(offset) DEVICE_WORD(0160656 + (offset))

int main(void)
{
    DEVICE_WORD(0164202) = 3;
    DEVICE_WORD(0164204) = 2;
    DEVICE_WORD(0164212) = 4;
    DEVICE_WORD(0164200) = 2;
    DEVICE_WORD(0164220) = 'A';

    SOUND(06) = OSCILLATOR(06) = OSCILLATOR(020) = 040000;
    OSCILLATOR(04) = 8 * 1000;
    OSCILLATOR(0) = SOUND(0) = 1;
    while (SOUND(02) < 50)
        ;
    return 0;
}`;

test('a script follows a running program, exports its profile, pauses it and resumes it', async () => {
  const folder = scratchFolder({ 'spin.c': SPIN });
  const lab = openLab(folder);
  await expect(lab.call('profile.export', { ...SP1, format: 'csv' })).rejects.toThrow(/no samples/);
  await lab.call('program.run', { ...SP1, file: 'spin.c' });

  const link = await until(lab, 'link', SP1, ({ calls }) => calls.length > 0);
  expect(link.calls[0].text).toMatch(/^write\(1, "working/);
  expect(link.statistics.loadBytes).toBeGreaterThan(0);
  const { data } = await until(lab, 'panel', SP1, ({ showsDisplay }) => showsDisplay);
  expect(data.join('')).toBe('1010000000000000');
  const { functions } = await until(
    lab,
    'profile',
    SP1,
    ({ functions }) => functions[0]?.name === 'spin',
  );
  expect(functions[0].source).toMatchObject({ path: 'spin.c' });

  await lab.call('program.pause', SP1);
  await satelliteWhen(lab, ({ state }) => state === 'paused');
  expect(await lab.call('profile.export', { ...SP1, format: 'csv' })).toEqual(['profile.csv']);
  expect(readFileSync(join(folder, 'profile.csv'), 'utf8')).toMatch(/^spin,\d+,[\d.]+,spin.c,/m);
  expect(await lab.call('profile.export', { ...SP1, format: 'mon.out' })).toContain('mon.out');
  expect((await sps(folder, ['prof'])).stdout).toMatch(/\bspin\b/);

  const { address } = (await lab.call('memory.map', SP1)).symbols.find(
    ({ name }) => name === 'answer',
  )!;
  await lab.call('memory.write', { ...SP1, address, bytes: Uint8Array.of(42, 0) });
  await lab.call('program.resume', SP1);
  expect(await ending(lab)).toMatchObject({ status: 42 });
});

test.skipIf(process.platform === 'win32')(
  "a script sizes and clears the shell's terminal",
  async () => {
    const lab = openLab(scratchFolder());
    const type = (line: string) =>
      lab.call('terminal.type', { ...SP1, bytes: Buffer.from(`${line}\r`) });
    await terminalShows(lab, '$ ');
    await lab.call('terminal.resize', { ...SP1, columns: 101, rows: 37 });
    await type('stty size; echo $((6 * 7)).');
    expect(await terminalShows(lab, '42.')).toContain('37 101');

    await lab.call('terminal.clear', SP1);
    await type('echo $((7 * 7)).');
    expect(await terminalShows(lab, '49.')).not.toContain('37 101');
  },
);

test('a script sees the picture, and hears the sound, that a program makes', async () => {
  const devices = [{ type: 'raster' }, { type: 'synthesizer' }];
  const lab = openLab(
    scratchFolder({ ...labFile({ satellites: { sp1: { devices } } }), 'show.c': SHOW }),
  );
  const pieces: Uint8Array[] = [];
  lab.watch('sound', { ...SP1, whole: true }, (piece) => void pieces.push(piece));
  expect(await until(lab, 'devices', SP1)).toMatchObject([
    { type: 'raster', hasPicture: true },
    { type: 'synthesizer', hasSound: true },
  ]);
  await lab.call('program.execute', { ...SP1, file: 'show.c' });

  const { pixels, width, text } = await until(lab, 'picture', { ...SP1, device: 'raster' });
  expect([pixels.indexOf(4), pixels.lastIndexOf(4)]).toEqual([2 * width + 3, 2 * width + 3]);
  expect(text[0].trim()).toBe('A');

  // This answers once all the sound has been sent. At 1 kHz, a cycle is 30 samples.
  await lab.call('devices.look', SP1);
  const samples = new Int16Array(Uint8Array.from(Buffer.concat(pieces)).buffer);
  const rises = [...samples.keys()].filter((at) => samples[at - 1] < 1000 && samples[at] >= 1000);
  expect(rises[30] - rises[10]).toBe(20 * 30);
});
