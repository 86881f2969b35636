import { describe, expect, onTestFinished, test } from 'vitest';
import type { TasksView } from '../../src/shared/api';
import { eventually, labFile } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';
import { bootSimh } from '../support/simh-satellite';
import { v1Bytes } from './support/fixtures';
import { ending, labState, openLab, SP1, terminalShows, until } from './support/script';

const simh = findPeer('pdp11');

const PROGRAM = `#include <fcntl.h>
#include <tasks.h>
#include <unistd.h>
volatile int is_done;
void writer(void *turn) {
    int file = creat("ledger", 0666);
    for (char digit = 0; !is_done; digit = (digit + 1) % 10) {
        char shown = '0' + digit;
        semaphore_wait(turn);
        write(1, &shown, 1);
        write(file, &shown, 1);
    }
    _exit(7);
}
void pacer(void *turn) {
    for (int round = 0;; round++) {
        task_sleep(3);
        task_mark("round", round);
        semaphore_signal(turn);
    }
}
int main(void) {
    static struct semaphore turn;
    tasks_init(2);
    task_create("writer", writer, &turn, 2, 256);
    task_create("pacer", pacer, &turn, 1, 128);
    tasks_run();
}`;
const FILE_WRITE_LINE = 11;

describe.skipIf(!simh)("SIMH's 11/03 with version 1's ROM", () => {
  test('serves calls, the monitor and the debugger at once', async () => {
    const peerFolder = scratchFolder({ 'rom.lda': v1Bytes('rom/rom-console.lda') });
    const { address, stop } = await bootSimh(simh, '11/03', peerFolder);
    onTestFinished(stop);
    const satellites = { sp1: { address, link: 'console' } };
    const lab = openLab(scratchFolder({ 'prog.c': PROGRAM, ...labFile({ satellites }) }));
    await lab.call('lab.trust', { requests: (await labState(lab)).untrusted });
    const start = { ...SP1, file: 'prog.c', breakpoints: {} };
    // SIMH may not be listening yet.
    const tryToStart = () =>
      lab.call('debug.start', start).catch(async (error) => {
        await lab.call('satellite.restart', SP1);
        throw error;
      });
    expect(await eventually(tryToStart)).toEqual([]);
    await until(lab, 'debug', SP1, ({ status }) => status === 'stopped');
    await lab.call('debug.resume', { ...SP1, motion: 'continue' });
    let view: TasksView | undefined;
    lab.watch('tasks', SP1, (latest) => void (view = latest));

    await terminalShows(lab, '0123456789');
    await eventually(async () => {
      expect(view).toMatchObject({ source: 'records', rows: { read: 3, total: 3 } });
      const { moments, spans } = await lab.call('tasks.timeline', SP1);
      expect(moments.filter(({ text }) => /^round \d+$/.test(text)).length).toBeGreaterThan(5);
      expect(spans.map(({ waitsFor }) => waitsFor)).toContain('semaphore turn');
    });

    const lines = [{ line: FILE_WRITE_LINE, condition: 'digit == 4' }];
    await lab.call('debug.setBreakpoints', { ...SP1, path: 'prog.c', lines });
    await until(lab, 'debug', SP1, ({ status }) => status === 'stopped');
    const threads = await lab.call('debug.threads', SP1);
    expect(threads.map(({ name }) => name)).toEqual(expect.arrayContaining(['writer', 'pacer']));
    const before = (await lab.call('files.read', { path: 'ledger' })).text;
    expect(before).toMatch(/^(0123456789)+0123$/);
    await terminalShows(lab, `${before}4`);

    await lab.call('debug.evaluate', { ...SP1, expression: 'is_done = 1', level: 0 });
    await lab.call('debug.resume', { ...SP1, motion: 'continue' });
    expect(await ending(lab)).toMatchObject({ status: 7 });
    expect((await lab.call('files.read', { path: 'ledger' })).text).toBe(`${before}4`);
  });
});
