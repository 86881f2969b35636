import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Editor } from '../support/editor';
import { labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';
import { v1Json, v1Programs } from './support/fixtures';

const { capabilities, settings } = v1Json('names/adapter.json') as Record<string, string[]>;

/** Gives the frames at the first stop. */
async function stopIn(editor: Editor, launch: object) {
  await editor.launched(launch);
  const [{ body }] = await Promise.all([
    editor.waitForEvent('stopped'),
    editor.configurationDoneRequest(),
  ]);
  return (await editor.stackTraceRequest({ threadId: body.threadId })).body.stackFrames;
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
  const editor = new Editor(scratchFolder());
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
  const editor = new Editor(scratchFolder());
  let output = '';
  editor.on('output', ({ body }) => body.category === 'stdout' && (output += body.output));
  const [frame] = await stopIn(editor, {
    ...{ cwd: join(folder, 'inner'), root: folder, program: 'surroundings.c' },
    ...{ files: ['../swap.o'], toolchain: 'builtin', args: ['argument'], stdin: 'input' },
    ...{ sp: 'named', model: 'lsi-11', memory: '16K', link: 'dr11c', pool: 0, stopOnEntry: true },
  });
  expect(frame).toMatchObject({ name: 'main', line: 8 });
  await Promise.all([editor.waitForEvent('terminated'), editor.continueRequest({ threadId: 1 })]);
  expect(output).toBe('argument x 3412\nroot 0, fork -1\nswitches 0, 16K 0, dr11c 1, clock 0\n');
});

test("it opens version 1's core file", async () => {
  const frames = await stopIn(new Editor(scratchFolder()), {
    program: join(v1Programs(), 'ledger'),
    core: 'core',
  });
  expect(frames.map(({ name, line }) => `${name}:${line}`)).toEqual([
    'sum:16',
    'sum:20',
    'sum:20',
    'main:30',
  ]);
});
