import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { sps } from '../support/command';
import { REPOSITORY, v1Bytes, v1Json, v1Project } from './support/fixtures';
import { schemaLosses } from './support/schema-losses';
import { openLab, until } from './support/script';

const WRITTEN = parse(v1Bytes('project/sps.json').toString());

const FITTINGS = `#include <pdp11.h>
#include <stdio.h>

int main(void)
{
    printf("usual link %d, moved link %d, clock %d\\n", device_exists((void *)0176500),
           device_exists((void *)0176510), device_exists(&CLOCK_CSR));
    return 0;
}`;

const WIRING = `#include <pdp11.h>
#include <stdio.h>

int main(void)
{
    int channel;

    DEVICE_WORD(0170540) = 04000 + 400;
    for (channel = 0; channel < 5; channel++) {
        DEVICE_WORD(0170500) = channel << 8 | CSR_GO;
        while (!(DEVICE_WORD(0170500) & CSR_DONE))
            ;
        printf("%d mV, ", (int)(DEVICE_WORD(0170502) - 04000) * 5 / 2);
    }
    DEVICE_WORD(0167762) = 012345;
    printf("%o looped back\\n", DEVICE_WORD(0167764));
    return 0;
}`;

test("version 1's lab file opens, and each setting is reported as it was written", async () => {
  const folder = v1Project();
  const lab = openLab(folder);
  const state = await until(lab, 'lab', {}, ({ satellites }) =>
    satellites.every(({ entry, connection }) => entry.address || connection > 0),
  );
  expect(state.labFileProblem).toBeUndefined();
  expect(state.project).toMatchObject(WRITTEN.project);
  expect(
    Object.fromEntries(state.satellites.map(({ name, entry }) => [name, entry])),
  ).toMatchObject(WRITTEN.satellites);
  expect(state.satellites).toMatchObject([
    { name: 'big', model: '11/45', memoryWords: 64 * 1024, link: 'dma' },
    { name: 'small', model: '11/20', memoryWords: 12 * 1024, link: 'dl11' },
    { name: 'slow', model: '11/40', memoryWords: 8 * 1024, link: 'dr11c' },
    { name: 'odt', model: 'lsi-11', memoryWords: 8 * 1024, link: 'console' },
    { name: 'rack', model: 'lsi-11', memoryWords: 28 * 1024, link: 'dh11' },
    { name: 'bench', state: 'line down', link: 'console' },
    { name: 'far', state: 'line down', link: 'loop' },
    { name: 'simh', state: 'line down', link: 'console' },
  ]);
  const outside = [
    '/nowhere/pdp11-aout-gcc',
    'serial:/nowhere/ttyUSB0',
    'tcp://far.invalid:2323 a shell',
    'telnet://simh.invalid:2323',
    join(folder, 'printer.txt'),
  ];
  for (const each of outside) expect(state.untrusted.join('\n')).toContain(each);

  const devices = await lab.call('devices.look', { satellite: 'rack' });
  expect(devices).toMatchObject(
    WRITTEN.satellites.rack.devices.map(
      ({ type, name = type, csr, vector }: Record<string, string>) => ({
        type,
        name,
        ...(csr && { csr: parseInt(csr, 8) }),
        ...(vector && { vector: parseInt(vector, 8) }),
      }),
    ),
  );
  expect(Object.values(devices[2].readings)).toEqual([
    'empty',
    expect.stringContaining('diskette.rx01'),
  ]);
});

test('its project is built with its flags, and runs with its arguments and printer', async () => {
  const folder = v1Project();
  expect(await sps(folder, ['run', '--stats', 'stats.json'])).toMatchObject({
    status: 4,
    stdout: 'hello, level 2, one two words, 3412\n',
  });
  expect(readFileSync(join(folder, 'printer.txt'), 'utf8')).toBe('printed\n');
  expect(existsSync(join(folder, 'mon.out'))).toBe(true);
  // Only the satellite that the project names has a noisy line.
  expect(JSON.parse(readFileSync(join(folder, 'stats.json'), 'utf8')).retries).toBeGreaterThan(0);
});

test('its satellites are fitted and wired as it says', async () => {
  const folder = v1Project({ 'fittings.c': FITTINGS, 'wiring.c': WIRING });
  const output = async (satellite: string, file: string) =>
    (await sps(folder, ['run', '--sp', satellite, file])).stdout;
  expect(await output('small', 'fittings.c')).toBe('usual link 0, moved link 1, clock 0\n');
  expect(await output('odt', 'fittings.c')).toBe('usual link 0, moved link 0, clock 1\n');
  // The cable, the generator, the oven and the two recordings.
  expect(await output('rack', 'wiring.c')).toBe(
    '1000 mV, 2500 mV, 500 mV, 4000 mV, 500 mV, 12345 looped back\n',
  );
});

test("the schema takes every key, choice and range that version 1's did", () => {
  const today = JSON.parse(readFileSync(join(REPOSITORY, 'resources/sps.schema.json'), 'utf8'));
  expect(schemaLosses(v1Json('names/sps.schema.json'), today, 'sps.json')).toEqual([
    // A corrected result: millivolts were played as volts. For any other column it is still 1.
    'sps.json.satellites.*.devices[](recording).scale has another default',
  ]);
});
