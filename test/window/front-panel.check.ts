import { expect, it } from 'vitest';
import { violationsOf } from '../e2e/axe';
import { BUSY, inChromium, openProject, sees } from '../e2e/scene';
import type { Window } from '../e2e/workstation';
import { labFile } from '../support/lab';

async function runBusy(satellite: object) {
  const scene = await openProject({
    'busy.c': BUSY,
    ...labFile({ satellites: { sp1: satellite } }),
  });
  await scene.window.editor.waitFor();
  await scene.window.button('Run').click();
  await sees(() => scene.window.terminal(), 'working');
  const field = scene.page.getByRole('textbox', { name: 'Switches' });
  return { ...scene, field, switches: () => field.inputValue() };
}

async function boxOf({ page }: Window, bit: number) {
  return (await page.getByRole('switch', { name: `Switch ${bit}`, exact: true }).boundingBox())!;
}

/** In two strides, so that the switches between are never under the mouse. */
async function drag(window: Window, from: number, to: number): Promise<void> {
  const { mouse } = window.page;
  const [start, end] = [await boxOf(window, from), await boxOf(window, to)];
  await mouse.move(start.x + start.width / 2, start.y + start.height / 2);
  await mouse.down();
  await mouse.move(end.x + end.width / 2, end.y + end.height + 10, { steps: 2 });
  await mouse.up();
}

inChromium('the switches at 1280×720', () => {
  it('take -1 and a drag, and stay where they are', async () => {
    const { window, page, field, switches } = await runBusy({});
    const place = await boxOf(window, 0);
    expect(Math.min(place.width, place.height)).toBeGreaterThanOrEqual(24);
    const banner = page.getByRole('alert').filter({ hasText: 'all sixteen switches are up' });
    async function pausesAndResumes(): Promise<void> {
      await banner.waitFor();
      expect([await switches(), await boxOf(window, 0)]).toEqual(['177777', place]);
      await banner.getByRole('button', { name: 'Resume' }).click();
      await sees(() => window.state(), 'running');
      expect(await boxOf(window, 0)).toEqual(place);
    }

    await drag(window, 15, 0);
    await pausesAndResumes();
    await drag(window, 3, 8);
    expect(await switches()).toBe('177007');
    await field.fill('-200');
    await field.press('Enter');
    expect(await switches()).toBe('177600');

    await field.click();
    await page.keyboard.type('-1');
    await pausesAndResumes();
    // Again, with the switches still up, and the focus on the panel itself.
    await window
      .panel('front-panel')
      .locator('svg')
      .first()
      .click({ position: { x: 15, y: 70 } });
    await page.keyboard.type('-1');
    await banner.waitFor();
    expect(await violationsOf(page)).toEqual([]);
    await page.keyboard.type('-12\n');
    expect(await switches()).toBe('177766');

    await banner.getByRole('button', { name: 'Debug' }).click();
    await window.panel('stack').waitFor();
    for (const title of ['Make terminal 24 by 80', 'Tasks', 'Display', 'Devices'])
      await window.command(title);
    await window.panel('devices').waitFor();
    expect(await boxOf(window, 0)).toEqual(place);
  });

  it('are no switch register on an LSI-11, whose panel offers Pause', async () => {
    const { window } = await runBusy({ model: 'lsi-11' });
    const panel = window.panel('front-panel');
    await panel.getByText('An LSI-11 has no switch register.').waitFor();
    await panel.getByRole('button', { name: 'Pause' }).click();
    await sees(() => window.state(), 'paused');
    await panel.getByRole('button', { name: 'Resume' }).click();
    await sees(() => window.state(), 'running');
  });
});
