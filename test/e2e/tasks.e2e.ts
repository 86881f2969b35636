import { expect, it } from 'vitest';
import { eventually } from '../support/lab';
import { taskProgram } from '../tasks/programs';
import { violationsOf } from './axe';
import { inChromium, openProject, sees } from './scene';

const MARKUP = '<img src=x>';

/** The panel opens by itself. */
async function run(source: string) {
  const { window, page, onDisk } = await openProject({ 'prog.c': source });
  await window.editor.waitFor();
  await window.button('Run').click();
  const panel = window.panel('tasks');
  const row = (name: string) =>
    panel.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
  return { window, page, panel, row, onDisk, alarm: () => panel.getByRole('alert').innerText() };
}

inChromium('the Tasks panel', () => {
  it('shows 100 live tasks, their timeline and a stack, and plots a global', async () => {
    // It sleeps more often than as written, so that no records are dropped.
    const source = taskProgram('hundred').replace('argc > 1', '1').replace('% 10 ==', '% 2 ==');
    const { window, page, panel, row, onDisk } = await run(source);
    await sees(() => panel.innerText(), /^100 tasks, /);
    expect(await panel.getByRole('rowheader').allInnerTexts()).toEqual([
      'idle',
      ...Array.from({ length: 100 }, (_, i) => `ring ${i}`),
    ]);

    const timeline = panel.getByRole('application');
    const range = async () =>
      (await timeline.getAttribute('aria-label'))!.match(/[\d.]+/g)!.map(Number);
    await timeline.press('0');
    await timeline.press('+');
    const [start] = await range();
    await eventually(async () => expect((await range())[0]).toBeGreaterThan(start));
    await timeline.press('Home');
    expect(await window.button('Hold the timeline').getAttribute('aria-pressed')).toBe('true');
    const [first] = await range();
    await timeline.dragTo(timeline, {
      sourcePosition: { x: 200, y: 100 },
      targetPosition: { x: 50, y: 100 },
    });
    expect((await range())[0]).toBeGreaterThan(first);

    await row('ring 99').click();
    await timeline.press('0');
    await eventually(async () => {
      await timeline.press('.');
      expect(await panel.getByRole('tooltip').allInnerTexts()).toEqual([
        expect.stringContaining('ring 99: running'),
      ]);
    });
    const stack = panel.getByRole('region', { name: 'Stack of ring 99' });
    await stack.getByRole('button', { name: /^runner prog.c:\d+/ }).click();
    await sees(() => page.locator('.cm-activeLine').innerText(), /semaphore_|task_sleep/);
    await window.button('Export timeline for Perfetto').click();
    await eventually(() => expect(onDisk('timeline.json')).toContain('"name":"ring 99"'));

    await panel.getByRole('radio', { name: 'Table' }).click();
    await sees(() => row('ring 99').innerText(), /\s5\s+turn\[99\]\s+\d+\/\d+\s+(brief|[\d.]+%)/);
    expect(await panel.getByRole('alert').count()).toBe(0);

    await window.command('live globals');
    await page.getByRole('combobox', { name: 'Plot a global' }).fill('su');
    await page.getByRole('option', { name: 'sum long' }).click();
    const plotted = () => window.panel('globals').getByRole('listitem').innerText();
    await sees(plotted, /^sum\s+\d+/);
    const value = await plotted();
    await eventually(async () => expect(await plotted()).not.toBe(value));
  });

  it('finds a deadlock, shows names as text, and has no serious fault for axe', async () => {
    const source = taskProgram('deadlock').replace('"bystander"', `"${MARKUP}"`);
    const { window, page, panel, row, alarm } = await run(source);
    await sees(alarm, 'Deadlock. copier waits for mutex printers[1], which spooler holds; spooler');
    await window.command('live globals');
    for (const expression of ['tape.count', MARKUP]) {
      await page.getByRole('combobox', { name: 'Plot a global' }).fill(expression);
      await page.keyboard.press('Enter');
    }
    await sees(() => window.panel('globals').innerText(), /tape.count\s+0\s+<img src=x>\s+\w/);
    await row(MARKUP).click();
    await sees(() => panel.getByRole('region').innerText(), /^Stack of <img src=x>[^]*bystander/);
    expect(await violationsOf(page)).toEqual([]);

    await panel.getByRole('radio', { name: 'Table' }).click();
    await sees(() => row(MARKUP).innerText(), 'deadlocked tape, held by copier');
    expect(await row('heartbeat').innerText()).not.toContain('deadlocked');
    await window.command('dark theme');
    expect(await violationsOf(page)).toEqual([]);
  });

  it('finds a stack overflow', async () => {
    const { window, panel, row, alarm } = await run(taskProgram('overflow'));
    // It is a crash, so the debugger comes forward.
    await sees(() => window.panel('stack').innerText(), '(diver) has overflowed');
    await window.command('tasks');
    await sees(alarm, 'Stack overflow. diver needs more than its 166 bytes.');
    await panel.getByRole('radio', { name: 'Table' }).click();
    await sees(() => row('diver').innerText(), /overflowed\s+166\/166/);
  });
});
