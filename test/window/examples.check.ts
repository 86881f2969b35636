import { expect, it } from 'vitest';
import { exampleFiles } from '../devices/examples';
import { inChromium, openProject, sees } from '../e2e/scene';

async function run(example: string, before: string[] = []) {
  const { window } = await openProject(exampleFiles(example));
  await window.editor.waitFor();
  for (const title of before) await window.command(title);
  await window.button('Run').click();
  return window;
}

inChromium('one press of Run at 1280×720', () => {
  it("shows sieve's data changing in Memory, until the user goes elsewhere", async () => {
    const window = await run('sieve', ['Variables']);
    const memory = window.panel('memory');
    await sees(() => memory.getByRole('grid').innerText(), 'factors');
    await memory.locator('.changed').first().waitFor();

    await memory.getByRole('combobox').fill('crossed');
    await window.page.keyboard.press('Enter');
    await window.button('Stop').click();
    await sees(() => window.state(), 'terminal');
    await window.command('Clear terminal');
    await window.button('Run').click();
    await sees(() => window.terminal(), 'primes below');
    expect(await memory.getByRole('grid').innerText()).toContain('crossed');
  });

  it("shows workers' forks in Processes, even from behind another tab, and keeps them", async () => {
    const window = await run('workers', ['Processes', 'Profile']);
    const processes = () => window.panel('processes').innerText();
    await sees(processes, /sp1[^]*pool 1/);
    await sees(() => window.terminal(), '78498 primes');
    await sees(processes, /(workers 3 1000000\s+\S.*\s+ended[^]*){4}/);
  });

  it("shows blink's light on the data lamps", async () => {
    const window = await run('blink');
    await sees(() => window.page.locator('[data-lamps=data]').innerText(), /^\s*0*(7|16|34)0+\s*$/);
  });
});
