import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Scrollback } from '../../src/main/lab/instruments/scrollback';
import { SatelliteTerminal } from '../../src/main/lab/instruments/terminal';
import { Lab } from '../../src/main/lab/lab';
import { connect, simulate } from '../../src/main/lab/satellite/connect';
import type { JobProcess, MemoryWindow, PanelKey } from '../../src/shared/api';
import { eventually, isolateUser, labFile } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const satellite = 'sp1';
const LOOP =
  '#include <stdio.h>\nint count;\nint main(void) { puts("on"); for (;;) ++*(volatile int *)&count; }\n';

function openLab(folder: string) {
  const lab = new Lab(folder);
  onTestFinished(() => lab.close());
  return lab;
}

function labWith(files: Record<string, string>) {
  isolateUser();
  const lab = openLab(scratchFolder(files));
  let screen = '';
  lab.watch('terminal', { satellite }, (bytes) => void (screen += Buffer.from(bytes).toString()));
  const shows = (text: string | RegExp) => eventually(() => expect(screen).toMatch(text));
  const isIn = (state: string) =>
    eventually(() => expect(lab.state().satellites[0].state).toBe(state));
  return { lab, shows, isIn };
}

describe('a lab', () => {
  it("does not wipe a program's output with a prompt that came after a cleared screen", async () => {
    const { lab, shows } = labWith({ 'a.c': 'int main(void) { return 7; }\n' });
    await shows('$ ');
    const clear = "printf '\\033[H\\033[2J\\033[1;1H'\r";
    await lab.call('terminal.type', { satellite, bytes: Buffer.from(clear) });
    await shows('\x1b[1;1H$ ');
    await lab.call('program.run', { satellite, file: 'a.c' });
    await shows('exit status 7\x1b[m\r\n$ ');
  });

  it('runs a program, lets rubout stop it, and gives the shell its terminal back', async () => {
    const { lab, shows } = labWith({ 'loop.c': LOOP });
    const type = (text: string) =>
      lab.call('terminal.type', { satellite, bytes: Buffer.from(text) });
    await shows('$ ');
    await type('echo $((6 *');
    await shows('echo $((6 *');
    expect(await lab.call('program.run', { satellite, file: 'loop.c' })).toEqual([]);
    await shows('on\r\n');
    await expect(lab.call('program.run', { satellite, file: 'loop.c' })).rejects.toThrow(
      'sp1 is busy',
    );
    await type('\x7f');
    await shows(/loop: interrupt[^]*echo \$\(\(6 \*$/);
    await type(' 7))\r');
    await shows('42');
    expect(lab.state().satellites[0].program?.ending?.status).toBe(130);
  });

  it('marks the regions of memory, and refuses to write outside the program', async () => {
    const { lab, shows } = labWith({
      'loop.c': LOOP.replace('puts(', 'sbrk(100); puts(').replace(
        'int count',
        '#include <unistd.h>\nint count',
      ),
    });
    await lab.call('program.run', { satellite, file: 'loop.c' });
    await shows('on\r\n');
    const { symbols, bytes } = await lab.call('memory.map', { satellite });
    const { address } = symbols.find(({ name }) => name === 'main')!;
    const { regions, instructions } = await new Promise<MemoryWindow>((take) =>
      lab.watch('memory', { satellite, address, count: 64, disassemble: true }, take),
    );
    expect(regions.map(({ kind }) => kind).join()).toBe(
      'vectors,handler,text,data,heap,free,stack,ROM data,ROM,upper memory',
    );
    expect(regions.find(({ start, end }) => start <= address && address < end)?.kind).toBe('text');
    expect(regions.at(-1)?.end).toBe(144 * 1024);
    expect(instructions?.map(({ text }) => text).join('\n')).toMatch(/jsr\s+pc,\S*puts[^]*count/);
    await expect(
      lab.call('memory.write', { satellite, address: 0o157776, bytes: Buffer.of(0) }),
    ).rejects.toThrow("is not the program's");
    await expect(lab.call('memory.read', { satellite, address: bytes, count: 2 })).rejects.toThrow(
      'past the end',
    );
  });

  it('shows the same upper memory over the link and, once halted, through the console', async () => {
    const { lab, isIn } = labWith({});
    // As a 16-bit address, this would be the console's own register.
    const address = 0o177560;
    const read = async () => [...(await lab.call('memory.read', { satellite, address, count: 4 }))];
    await lab.call('memory.write', { satellite, address, bytes: Buffer.of(1, 2, 3, 4) });
    await lab.call('panel.halt', { satellite, down: true });
    await isIn('halted');
    expect(await read()).toEqual([1, 2, 3, 4]);
    await lab.call('memory.write', { satellite, address: address + 1, bytes: Buffer.of(9) });
    await lab.call('panel.halt', { satellite, down: false });
    await lab.call('panel.press', { satellite, key: 'continue' });
    await isIn('terminal');
    expect(await read()).toEqual([1, 9, 3, 4]);
  });

  it('lets two memory viewers take only a fifth of a slow line between them', async () => {
    isolateUser();
    const lab = openLab(
      scratchFolder({
        ...labFile({ satellites: { sp1: { speed: 'period', baud: 38400, clock: false } } }),
        'loop.c': 'int main(void) { for (;;); }',
      }),
    );
    const { session } = await lab.connected(satellite);
    // An idle satellite is seldom looked at, whatever its line.
    await lab.call('program.run', { satellite, file: 'loop.c' });
    await eventually(() =>
      expect(session.statistics()).resolves.not.toMatchObject({ loadBytes: 0 }),
    );
    await eventually(() => expect(session.state).toBe('running'));
    const [before, start] = [await session.statistics(), performance.now()];
    const look = (address: number) =>
      new Promise((take) =>
        lab.watch('memory', { satellite, address, count: 256, disassemble: false }, take),
      );
    await Promise.all([look(0), look(0o1000)]);
    await sleep(1000);
    const bytes = (await session.statistics()).bytesFromSp - before.bytesFromSp;
    const seconds = (performance.now() - start) / 1000;
    // The latest look is paid for afterwards.
    expect(bytes).toBeGreaterThan(2 * 256);
    expect(bytes - 300).toBeLessThan((seconds * 3840) / 5);
  });

  it('steps addresses as the console does, and comes back from code that never halts', async () => {
    const { lab, shows, isIn } = labWith({ 'loop.c': LOOP });
    const press = async (key: PanelKey, word?: number) => {
      if (word !== undefined) await lab.call('panel.switches', { satellite, word });
      await lab.call('panel.press', { satellite, key });
      const { address, data, addressError } = await (
        await lab.connected(satellite)
      ).frontPanel!.state();
      const octal = (lamps: number[]) =>
        lamps.reduce((sum, lamp, bit) => sum + (lamp << bit), 0).toString(8);
      return addressError ? 'error' : `${octal(address)}/${octal(data)}`;
    };
    await expect(press('examine')).rejects.toThrow('Press HALT first');
    await lab.call('panel.halt', { satellite, down: true });
    await press('load address', 0o1000);
    expect(await press('deposit', 0o5200)).toBe('1000/5200');
    expect(await press('examine')).toBe('1000/5200');
    expect(await press('examine')).toBe('1002/0');
    expect(await press('deposit', 0o776)).toBe('1002/776');
    await press('load address', 0o177701);
    expect(await press('deposit', 0o11)).toBe('177701/11');
    expect(await press('deposit', 0o22)).toBe('177702/22');
    await press('load address', 0o160000);
    expect(await press('examine')).toBe('error');

    await press('load address', 0o1000);
    await lab.call('panel.halt', { satellite, down: false });
    await press('start');
    await isIn('running');
    expect([...(await lab.call('memory.read', { satellite, address: 0o1001, count: 2 }))]).toEqual([
      0o12, 0o376,
    ]);
    await lab.call('program.kill', { satellite });
    await isIn('terminal');
    await lab.call('program.run', { satellite, file: 'loop.c' });
    await shows('on\r\n');
  });

  it("shows a program's display register on the data lamps, until it ends", async () => {
    const source = '#include <pdp11.h>\nint main(void) { DISPLAY_REGISTER = 0100005; for (;;); }';
    const { lab, isIn } = labWith({ 'lamps.c': source, 'loop.c': LOOP });
    const { frontPanel } = await lab.connected(satellite);
    await lab.call('program.run', { satellite, file: 'lamps.c' });
    await eventually(async () =>
      expect((await frontPanel!.state()).data.join('')).toBe('1010000000000001'),
    );
    await lab.call('program.kill', { satellite });
    await lab.call('program.run', { satellite, file: 'loop.c' });
    await isIn('running');
    expect((await frontPanel!.state()).showsDisplay).toBe(false);
  });

  it('dumps the core of a program that halts, and keeps its executable beside it', async () => {
    const { lab, shows } = labWith({ 'stop.s': 'start: halt\n' });
    await lab.call('program.run', { satellite, file: 'stop.s' });
    await shows('core dumped');
    expect(lab.state().satellites[0].program?.hasHalted).toBe(true);
    expect(await lab.call('files.all', {})).toEqual(expect.arrayContaining(['core', 'a.out']));
    await expect(lab.call('program.dumpCore', { satellite })).resolves.toBeUndefined();
  });

  it("leaves a program where the operator's HALT stopped it, until its core is asked for", async () => {
    const { lab, shows } = labWith({ 'loop.c': LOOP });
    await lab.call('program.run', { satellite, file: 'loop.c' });
    // The state is `running` a moment before the program's first instruction.
    await shows('on');
    await lab.call('panel.halt', { satellite, down: true });
    await lab.call('panel.press', { satellite, key: 'continue' });
    expect(lab.state().satellites[0]).toMatchObject({
      state: 'halted',
      program: { hasHalted: false },
    });
    await lab.call('program.dumpCore', { satellite });
    await shows('core dumped');
  });

  it('lends a satellite of its pool to fork, and shows the processes and their pipe', async () => {
    const { lab } = labWith({
      ...labFile({ satellites: { sp1: {}, spare: { pool: true } } }),
      'two.c':
        '#include <unistd.h>\nint main(void) { int p[2]; pipe(p); close(p[fork() != 0]); for (;;) sleep(9); }',
    });
    await lab.connected('spare');
    let processes: JobProcess[] = [];
    lab.watch('processes', { satellite }, (value) => void (processes = value));
    await lab.call('program.run', { satellite, file: 'two.c' });
    await eventually(() =>
      expect(processes).toMatchObject([
        { satellite: 'sp1', writesPipes: [], readsPipes: [expect.any(Number)] },
        { satellite: 'spare', writesPipes: processes[0]?.readsPipes, readsPipes: [] },
      ]),
    );
    expect(lab.state().satellites[1].state).toBe('running');
  });

  it.for(['builtin', 'gcc'])(
    'checks unsaved text, and ties assembly to its lines: %s',
    async (compiler, { skip }) => {
      if (compiler === 'gcc' && !findPeer('pdp11-aout-gcc')) skip();
      isolateUser();
      const lab = openLab(
        scratchFolder({
          ...labFile({ satellites: {}, project: { compiler } }),
          'src/n.h': 'extern int n;',
        }),
      );
      const check = (body: string) =>
        lab.call('build.check', {
          path: 'src/a.c',
          text: `#include "n.h"\nvoid f(void) {\n${body}\n}\n`,
        });
      expect((await check('  m++;')).diagnostics[0]).toMatchObject({
        severity: 'error',
        file: 'src/a.c',
        line: 3,
        column: 3,
      });
      const { assembly = [] } = await check('  n++;');
      expect(assembly.filter(({ sourceLine }) => sourceLine === 3)).toEqual([
        { text: '\tinc\t_n', sourceLine: 3 },
      ]);
      expect(assembly.map(({ text }) => text).join('\n')).not.toMatch(/\.debug|\.stab|^L/m);
    },
  );

  it('restarts only the satellites that an edit has changed, and renames with its project', async () => {
    const content = {
      satellites: { sp1: {}, b: { model: '11/20' } },
      project: { files: ['a.c'], satellite: 'b' },
    };
    const { lab } = labWith({ ...labFile(content), 'a.c': '' });
    const [first] = await Promise.all([lab.connected('sp1'), lab.connected('b')]);
    content.satellites.b.model = '11/40';
    writeFileSync(join(lab.folder, 'sps.json'), labFile(content)['sps.json']);
    await eventually(async () =>
      expect((await lab.connected('b')).session.processor.model).toBe('11/40'),
    );
    await lab.call('satellite.save', { name: 'c', entry: {}, replaces: 'b' });
    await lab.call('files.rename', { path: 'a.c', to: 'src/b.c' });
    expect(await lab.connected('sp1')).toBe(first);
    expect(JSON.parse(readFileSync(join(lab.folder, 'sps.json'), 'utf8'))).toEqual({
      version: 1,
      satellites: { sp1: {}, c: {} },
      project: { files: ['src/b.c'], satellite: 'c' },
    });
    await expect(lab.call('satellite.save', { name: 'c', entry: {} })).rejects.toThrow(
      'There is a c already',
    );
  });

  it('touches no outside line until the user agrees, remembers that, and asks again for more', async () => {
    let calls = 0;
    const line = createServer(async (socket) => {
      calls++;
      const { line: wire } = await simulate({ model: '11/20', link: 'console', offThread: true });
      wire.received.on((bytes) => socket.write(bytes));
      socket.setNoDelay().on('data', (bytes) => wire.write(bytes));
      socket.on('error', () => {}).on('close', () => wire.close());
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void line.close());
    await once(line, 'listening');
    const address = `tcp://127.0.0.1:${(line.address() as AddressInfo).port}`;
    const { lab } = labWith({ ...labFile({ satellites: { sp1: { address } } }), 'loop.c': LOOP });
    await expect(lab.connected(satellite)).rejects.toThrow('has not been allowed');
    expect([calls, lab.state().untrusted]).toEqual([0, [`Connect to ${address}`]]);
    await lab.call('lab.trust', { requests: lab.state().untrusted });
    await lab.call('program.run', { satellite, file: 'loop.c' });
    await eventually(() =>
      expect(lab.state().satellites[0]).toMatchObject({
        state: 'running',
        model: '11/20',
        hasConsole: false,
      }),
    );
    const count = (await lab.call('memory.map', { satellite })).symbols.find(
      ({ name }) => name === 'count',
    )!;
    const read = () => lab.call('memory.read', { satellite, address: count.address, count: 2 });
    await eventually(async () => expect(await read()).not.toEqual(await read()));

    writeFileSync(
      join(lab.folder, 'sps.json'),
      labFile({ satellites: { sp1: { address, shell: true } } })['sps.json'],
    );
    expect(openLab(lab.folder).state().untrusted).toEqual([
      `Give whoever is at ${address} a shell on this computer`,
    ]);
  });

  it.skipIf(process.platform === 'win32')(
    'keeps its shell from the far end of a line that is not trusted with one',
    async () => {
      isolateUser();
      const folder = scratchFolder();
      const session = await connect({ model: '11/20', offThread: true });
      const scrollback = new Scrollback();
      const terminal = new SatelliteTerminal(session, scrollback, {
        folder,
        commandFolder: join(folder, 'bin'),
        environment: {},
        trusted: false,
      });
      onTestFinished(() => terminal.close().then(() => session.close()));
      let [farKeys, farScreen] = ['', ''];
      session.terminal.keys.on((keys) => (farKeys += Buffer.from(keys)));
      session.screen.received.on((bytes) => (farScreen += Buffer.from(bytes)));

      session.screen.write(Buffer.from('echo far >>log\r'));
      await eventually(() => expect(farKeys).toBe('echo far >>log\r'));
      terminal.type(Buffer.from('echo near >>log\r'));
      await eventually(() => expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('near\n'));
      expect(farScreen).toBe('');
    },
  );
});
