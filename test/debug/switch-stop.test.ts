import { expect, test, vi } from 'vitest';
import { offerChoices } from '../../src/main/cli/support/switch-stop';
import { inputFrom } from '../../src/main/cp/files/memory-streams';
import { readExecutableFile } from '../../src/main/lab/run/executable';
import { Run } from '../../src/main/lab/run/run';
import { debug } from './support';

const SOURCE = `#include <unistd.h>
  volatile int waiting = 1, result = 1;
  int main(void) {
    write(1, "ready", 5);
    while (waiting);
    return result;
  }`;

test('after -1 in the switch register, Enter opens the debugger on a program that had none', async () => {
  const { session, path, folder } = await debug(SOURCE, { spec: { virtualTime: false } });
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  let printed = '';
  const output = { write: async (bytes) => void (printed += Buffer.from(bytes).toString()) };
  const streams = { input: inputFrom(), output, error: output };
  const host = { hasKeyboard: true, nextKey: async () => '\r', streams, intercept: undefined };
  const { process: program } = new Run(session, {
    file: readExecutableFile(path),
    args: ['a.out'],
    root: folder,
    cwd: folder,
    streams,
  });
  const paused = new Promise((resolve) => program.paused.on(resolve));
  const until = (text: string) =>
    vi.waitFor(() => expect(printed).toContain(text), { timeout: 30_000 });
  await until('ready');
  await session.console.setSwitches(0o177777);
  const left = offerChoices(program, (await paused) as never, path, host as never);
  await until('Stopped by the switch register.');
  await session.console.setSwitches(0);
  host.intercept(Buffer.from('break 6\rset waiting = 0\rcontinue\rset result = 7\rdetach\r'));
  await left;
  vi.restoreAllMocks();
  expect(printed).toContain('Breakpoint 1, main () at prog.c:6');
  expect(await program.ended).toMatchObject({ status: 7 });
}, 60_000);
