import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { deviceFilesOf } from '../../src/main/lab/project/device-files';
import { parseLabFile } from '../../src/main/lab/project/lab-file';
import { satelliteRequests } from '../../src/main/lab/project/trust';
import { deviceKinds } from '../../src/main/sim/rack/catalog';
import { openSession, runProgram } from '../support/satellite';
import { scratchFolder } from '../support/scratch';

const labWith = (devices: string, rest = '') =>
  `{ "version": 1, "satellites": { "a": { ${rest} "devices": [\n${devices}\n] } } }`;

describe("a satellite's list of devices", () => {
  // Each text has ^ where the message must point.
  it.each([
    ['{ "type": ^"adc" }', /there is no "adc". Choose from aav11, adv11/],
    [
      '{ "type": "drv11", "loopbak": ^true }',
      /no such setting; it has type, name, csr, vector, loopback/,
    ],
    ['{ "type": "generator", "to": "x", "hertz": ^"5" }', /hertz: .*expected number/],
    ['^{ "type": "recording", "to": "x" }', /file: .*expected string/],
    ['{ "type": "rx11", "drives": [{ "image": ^5 }] }', /drives.0.image: /],
    ['{ "type": "adv11", "vector": ^"400" }', /vectors must be below 400/],
    ['{ "type": "adv11", "vector": ^"374" }', /vectors must be below 400/],
    ['{ "type": "adv11", "vector": ^"342" }', /not a multiple of 4/],
    ['{ "type": "kwv11", "vector": ^"304" }', /runs into the link/],
    ['{ "type": "aav11", "csr": ^"1000" }', /devices begin at 160000/],
    ['{ "type": "aav11", "csr": ^"777556" }', /177556 runs into the console/],
    ['{ "type": "aav11" }, ^{ "type": "aav11" }', /another aav11. Give this one a "name"/],
    ['{ "type": "aav11" }, ^{ "type": "aav11", "name": "b" }', /170440 runs into aav11/],
    [
      '{ "type": "adv11" }, { "type": "generator", "to": ^"adv11.ch16" }',
      /adv11.ch0 to adv11.ch15/,
    ],
    ['{ "type": "oven", "from": ^"dac0", "to": "x" }', /Add a device that has outputs/],
    [
      '{ "type": "adv11" }, { "type": "generator", "to": "adv11.ch1" }, { "type": "generator", "to": ^"adv11.ch1" }',
      /generator drives adv11.ch1 already/,
    ],
  ])('points at the mistake in %s', (text, message) => {
    const parse = () => parseLabFile(labWith(text.replace('^', '')));
    expect(parse).toThrow(`sps.json:2:${text.indexOf('^') + 1}: satellites.a.devices.`);
    expect(parse).toThrow(message);
  });

  it('is checked against the link, and is for simulated satellites only', () => {
    const drv11 = '{ "type": "drv11" }';
    expect(() => parseLabFile(labWith(drv11, '"link": "dr11c",'))).toThrow(/runs into the link/);
    expect(() => parseLabFile(labWith(drv11, '"address": "serial:x",'))).toThrow(
      /only a simulated/,
    );
  });

  it('can have every kind at once, and the manual has each', () => {
    const manual = readFileSync(join(PACKAGE_ROOT, 'docs/devices.md'), 'utf8');
    const boards = [...deviceKinds()].filter(([, { place }]) => place);
    const entries = boards.map(([type]) =>
      JSON.stringify({ type, drives: type === 'rx11' ? [] : undefined }),
    );
    expect(parseLabFile(labWith(entries.join())).satellites!.a.devices).toHaveLength(boards.length);
    for (const [type, { place }] of deviceKinds()) {
      expect(manual).toMatch(
        new RegExp(
          `\\| \`${type}\` .*${place?.csr.toString(8) ?? ''}.*${place?.vector?.toString(8) ?? ''}`,
        ),
      );
    }
  });
});

describe("a device's file", () => {
  it('is outside the project only if the user is asked about it', () => {
    const [folder, elsewhere] = [scratchFolder(), scratchFolder()];
    const locate = deviceFilesOf(folder);
    expect(locate('disks/é 1.rx01')).toBe(join(folder, 'disks/é 1.rx01'));
    for (const image of [join(elsewhere, 'a'), '../a', 'b/../../a']) {
      expect(locate(image).startsWith(join(folder, '/'))).toBe(false);
      expect(satelliteRequests({ devices: [{ type: 'rx11', drives: [{ image }] }] })).toHaveLength(
        1,
      );
    }
    if (process.platform === 'win32') return;
    symlinkSync(elsewhere, join(folder, 'link'));
    symlinkSync(join(elsewhere, 'new'), join(folder, 'dangling'));
    for (const image of ['link/a', 'dangling'])
      expect(() => locate(image)).toThrow(/give its full path/);
  });

  it.each([false, true])(
    'is read for each program, not before (in a worker: %s)',
    async (offThread) => {
      const folder = scratchFolder();
      const entries = [
        { type: 'adv11' },
        { type: 'rx11', drives: [{ image: 'a.rx01' }] },
        { type: 'recording', to: 'adv11.ch0', file: 'in.csv' },
      ];
      const session = await openSession({ offThread, devices: { entries, folder } });
      const source = `#include <pdp11.h>
      int main(void) {
        DEVICE_WORD(0170400) = CSR_GO;
        while (!(DEVICE_WORD(0170400) & CSR_DONE)) ;
        return (DEVICE_WORD(0170402) - 04000) / 400;
      }`;
      await expect(runProgram(source, { session })).rejects.toThrow(
        'in.csv: cannot read it: no such file',
      );
      for (const volts of [3, 4]) {
        writeFileSync(join(folder, 'in.csv'), `${volts}\n1\n`);
        expect((await runProgram(source, { session })).status).toBe(volts);
      }
      expect((await session.devices!.look())[0].readings).toMatchObject({
        Conversions: '1',
        ch0: '+4.000 V',
      });
      expect(readdirSync(folder)).toEqual(['in.csv']);
    },
  );
});
