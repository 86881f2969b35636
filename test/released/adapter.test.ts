import { DebugClient } from '@vscode/debugadapter-testsupport';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startSps } from '../support/command';
import { labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { v1Json, v1Programs } from './support/fixtures';

const { capabilities, settings } = v1Json('names/adapter.json') as Record<string, string[]>;

/** The client's own way to start an adapter cannot pass `dap` after the script. */
class Editor extends DebugClient {
  constructor() {
    super('', '', 'sps');
    const { child } = startSps(scratchFolder(), ['dap']);
    this.defaultTimeout = 600_000;
    this.connect(child.stdout, child.stdin);
  }

  /** Gives the frames at the first stop. */
  async stopIn(launch: object) {
    await this.initializeRequest();
    await Promise.all([this.waitForEvent('initialized'), this.launchRequest(launch)]);
    const [{ body }] = await Promise.all([
      this.waitForEvent('stopped'),
      this.configurationDoneRequest(),
    ]);
    return (await this.stackTraceRequest({ threadId: body.threadId })).body.stackFrames;
  }
}

const SURROUNDINGS = `#include <pdp11.h>
#include <stdio.h>
#include <unistd.h>
int swap(int);

int main(int argc, char **argv)
{
    printf("%s %c %x\\n", argv[1], getchar(), swap(0x1234));
    printf("root %d, fork %d\\n", access("/ledger.c", 0), fork());
    printf("switches %d, ", device_exists(&SWITCH_REGISTER));
    printf("16K %d, ", device_exists((void *)0100000));
    printf("dr11c %d, clock %d\\n", device_exists((void *)0167770), device_exists(&CLOCK_CSR));
    return 0;
}`;

test("the adapter has version 1's capabilities, and reads each of its launch settings", async () => {
  const editor = new Editor();
  const { body } = await editor.initializeRequest();
  expect(body).toMatchObject(Object.fromEntries(capabilities.map((name) => [name, true])));

  // A setting that it does not know is ignored, so only one that it reads can refuse nonsense.
  const program = join(v1Programs(), 'ledger');
  const launchWith = (setting: string) =>
    editor.launchRequest({ program, [setting]: [{}] } as object);
  for (const setting of settings) {
    await expect(launchWith(setting), setting).rejects.toThrow();
  }
  expect(await launchWith('unknown')).toMatchObject({ success: true });
});

test('a launch has the program, the files and the satellite that its settings name', async () => {
  const folder = v1Programs({
    'inner/surroundings.c': SURROUNDINGS,
    'inner/input': 'x',
    'inner/sps.json': labFile({ satellites: { named: { clock: false } } })['sps.json'],
  });
  const editor = new Editor();
  let output = '';
  editor.on('output', ({ body }) => body.category === 'stdout' && (output += body.output));
  const [frame] = await editor.stopIn({
    ...{ cwd: join(folder, 'inner'), root: folder, program: 'surroundings.c' },
    ...{ files: ['../swap.o'], toolchain: 'builtin', args: ['argument'], stdin: 'input' },
    ...{ sp: 'named', model: 'lsi-11', memory: '16K', link: 'dr11c', pool: 0, stopOnEntry: true },
  });
  expect(frame).toMatchObject({ name: 'main', line: 8 });
  await Promise.all([editor.waitForEvent('terminated'), editor.continueRequest({ threadId: 1 })]);
  expect(output).toBe('argument x 3412\nroot 0, fork -1\nswitches 0, 16K 0, dr11c 1, clock 0\n');
});

test("it opens version 1's core file", async () => {
  const frames = await new Editor().stopIn({ program: join(v1Programs(), 'ledger'), core: 'core' });
  expect(frames.map(({ name, line }) => `${name}:${line}`)).toEqual([
    'sum:16',
    'sum:20',
    'sum:20',
    'main:30',
  ]);
});
