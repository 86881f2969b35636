/** Takes docs/window.png from the built workstation: `npm run build && npx tsx scripts/screenshot.ts`. */
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT, resourcePath } from '../src/main/host/installation';
import { launchBrowser, startSps, Window } from '../test/e2e/workstation';

const LAB = {
  version: 1,
  satellites: {
    // At full speed the program would end before the chart is full.
    big: { model: '11/45', link: 'dma', speed: 'period' },
    small: { model: '11/20', memory: '8K', speed: 'period' },
    bench: { model: 'lsi-11', link: 'console' },
  },
  project: { files: ['sieve.c'], satellite: 'big' },
};
/** Coloured fringes suit only one kind of screen, and make the file larger. */
const GREY_TEXT = '--disable-lcd-text';
/** Enough to fill the profile's chart, which is 30 seconds wide. */
const CHART_FULL = /^(1,9|[2-9],\d)\d\d samples/;

async function compose(window: Window): Promise<void> {
  const { page } = window;
  await window.editor.waitFor();
  await window.button('Run').click();
  await window.button('Assembly').click();
  await window.panel('profile').getByRole('button', { name: 'cross_out' }).click();
  for (let line = 0; line < 4; line++) await page.keyboard.press('ArrowDown');
  await window.panel('memory').getByRole('combobox').fill('factors');
  await page.keyboard.press('Enter');
  await window.panel('profile').getByText(CHART_FULL).waitFor({ timeout: 180_000 });
  await window.editor.focus();
  await page.mouse.move(0, 0);
}

const home = mkdtempSync(join(tmpdir(), 'sps-screenshot-'));
const folder = join(home, 'sieve');
cpSync(resourcePath('examples', 'sieve'), folder, { recursive: true });
writeFileSync(join(folder, 'sps.json'), JSON.stringify(LAB));
const [sps, browser] = await Promise.all([startSps(home, folder), launchBrowser(GREY_TEXT)]);
try {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    colorScheme: 'dark',
  });
  await page.goto(sps.url);
  await compose(new Window(page));
  await page.screenshot({ path: join(PACKAGE_ROOT, 'docs', 'window.png') });
} finally {
  await Promise.all([browser.close(), sps.stop()]);
  rmSync(home, { recursive: true, force: true });
}
