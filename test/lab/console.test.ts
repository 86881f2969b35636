import { expect, it, onTestFinished } from 'vitest';
import type { LoggedProcess } from '../../src/shared/api';
import { Lab } from '../../src/main/lab/lab';
import { eventually, isolateUser } from '../support/lab';
import { scratchFolder } from '../support/scratch';

const satellite = 'sp1';

async function running(source: string) {
  isolateUser();
  const lab = new Lab(scratchFolder({ 'a.c': `#include <unistd.h>\n${source}` }));
  onTestFinished(() => lab.close());
  let screen = '';
  lab.watch('terminal', { satellite }, (bytes) => void (screen += Buffer.from(bytes).toString()));
  expect(await lab.call('program.run', { satellite, file: 'a.c' })).toEqual([]);
  return {
    lab,
    shows: (text: string) => eventually(() => expect(screen).toContain(text)),
    is: (summary: object) =>
      eventually(() => expect(lab.state().satellites[0]).toMatchObject(summary)),
  };
}

it('tells when a program waits for input, resets its screen, and puts that right at its end', async () => {
  const { lab, shows, is } = await running(`int main(void) {
    char key;
    write(1, "\\33(0", 3);
    read(0, &key, 1);
    for (;;) ;
  }`);
  await is({ state: 'running', waitsForInput: true });
  await lab.call('program.pause', { satellite });
  await is({ state: 'paused', waitsForInput: undefined });
  await lab.call('program.resume', { satellite });
  await is({ state: 'running', waitsForInput: true });
  await lab.call('terminal.type', { satellite, bytes: Buffer.from('\r') });
  await is({ state: 'running', waitsForInput: undefined });

  await lab.call('terminal.reset', { satellite });
  await shows('\x1b[!p');
  await lab.call('program.kill', { satellite });
  await shows('\x1b(B\r\x1b[K\x1b[90ma: killed');
});

it("keeps a job's ended processes, and knows where a program's data is", async () => {
  const { lab, is } = await running(`char small[10], large[40];
    int main(void) { if (fork() == 0) return 0; return read(9, small, 1) + read(9, large, 1); }`);
  let log: LoggedProcess[] = [];
  lab.watch('processLog', { satellite }, (value) => void (log = value));
  await is({ program: { hasForked: true, ending: {} } });
  await eventually(() =>
    expect(log).toMatchObject([
      { pid: 2, satellite, hasEnded: true },
      { pid: 3, hasEnded: true },
    ]),
  );
  const { symbols, mainData } = await lab.call('memory.map', { satellite });
  expect(symbols.find(({ address }) => address === mainData)?.name).toBe('large');
});
