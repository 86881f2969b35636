import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { violationsOf } from '../e2e/axe';
import { inChromium, openProject, sees } from '../e2e/scene';
import type { Window } from '../e2e/workstation';
import { eventually, labFile } from '../support/lab';

const SLOW_CONSOLE = { model: 'lsi-11', link: 'console', baud: 9600, speed: 'period' };

/** Sends `codes`, and then shows each key in octal until `q`. `!` makes it crash. */
const showsKeysAfter = (codes: string) => `#include <sgtty.h>
#include <stdio.h>
int main(void)
{
    struct sgttyb modes;
    int key;
    gtty(0, &modes);
    modes.sg_flags = (modes.sg_flags | RAW) & ~ECHO;
    stty(0, &modes);
    fputs(${codes}, stdout);
    while (fflush(stdout), (key = getchar()) != 'q') {
        if (key == '!')
            return *(volatile int *)1;
        printf("%o ", key);
    }
    return 0;
}`;

const ASK = `#include <stdio.h>
int main(void)
{
    char line[80];
    for (;;) {
        printf("say> ");
        if (!fgets(line, sizeof line, stdin))
            return 0;
        printf("got %s", line);
    }
}
`;

async function open(source: string, more: Record<string, string> = {}) {
  const scene = await openProject({ 'a.c': source, ...more });
  await scene.window.editor.waitFor();
  await sees(() => scene.window.terminal(), '$');
  return scene;
}

const rowsOf = async ({ page }: Window) =>
  (await page.locator('.xterm-rows > div').allTextContents()).map((row) =>
    row.replaceAll('\u00a0', ' ').trimEnd(),
  );

const hasKeyboard = ({ page }: Window, panel: string) =>
  page.locator(`[data-panel="${panel}"]:focus-within`).waitFor();

inChromium('a screen program', () => {
  it('is offered 24 by 80, which fits in 1280×720 and is remembered', async () => {
    const { window, page } = await open(
      showsKeysAfter('"\\33[2J\\33[1;1HTOP\\33[24;75HBOTTOM\\33[12;1H"'),
    );
    const isWhole = () =>
      eventually(async () => {
        const rows = await rowsOf(window);
        expect([rows.length, rows[0], rows[23]]).toEqual([24, 'TOP', 'BOTTOM'.padStart(80)]);
        const room = (await window.panel('terminal').boundingBox())!;
        const screen = (await page.locator('.xterm-screen').boundingBox())!;
        expect(screen.x + screen.width).toBeLessThanOrEqual(room.x + room.width);
        expect(screen.y + screen.height).toBeLessThanOrEqual(room.y + room.height);
        expect(screen.height / 24).toBeGreaterThanOrEqual(15);
      });
    const usualRows = (await rowsOf(window)).length;
    await window.button('Run').click();
    await window.button('Use 24×80').waitFor();
    expect(await violationsOf(page)).toEqual([]);
    await window.button('Use 24×80').click();
    await isWhole();
    await page.reload();
    await isWhole();
    await window.command('Reset layout');
    await isWhole();

    // What follows the program begins under its drawing.
    await window.button('Stop').click();
    await sees(() => window.terminal(), /BOTTOM\s+a: killed\s+\$/);
    await window.typeInTerminal('stty size');
    await sees(() => window.terminal(), '24 80');
    await window.command('Make terminal 24 by 80');
    await eventually(async () => expect(await rowsOf(window)).toHaveLength(usualRows));
  });

  it("drives a VT52 through a VT100's mode, on a console link at 9600 baud", async () => {
    const { window } = await open(
      `#include <unistd.h>
      int main(void) { write(1, "\\33[?2l\\33H\\33J\\33Y%4HERE\\33<\\n", 20); return 0; }`,
      labFile({ satellites: { old: SLOW_CONSOLE } }),
    );
    await window.button('Run').click();
    await eventually(async () =>
      expect((await rowsOf(window)).slice(0, 8)).toEqual([
        ...['', '', '', '', ''],
        'HERE'.padStart(24),
        'a: exit status 0',
        '$',
      ]),
    );
  });

  it('drives a real VT52 and reads its keys, and a reload answers no question twice', async () => {
    const { window, page } = await open(
      showsKeysAfter('"\\33[c\\33H\\33J\\33Y!\\"\\33Fh\\33G\\33=\\33Y#  \\33Z"'),
    );
    // It asks while the terminal is out of sight, and is answered when that comes forward.
    await window.button('Debug').click();
    await sees(() => window.panel('stack').innerText(), 'main');
    await window.show('System calls and link');
    await window.button('Resume').click();
    await sees(() => window.terminal(), /^(?=[^]*33 57 113 )(?=[^]*62 143 )/);
    expect((await rowsOf(window))[1]).toBe('  →');
    const before = (await rowsOf(window))[3];
    await page.reload();
    await sees(() => window.terminal(), before);
    await hasKeyboard(window, 'terminal');
    for (const key of ['ArrowUp', 'Numpad7', 'F2']) await page.keyboard.press(key);
    await eventually(async () =>
      expect((await rowsOf(window))[3]).toBe(`${before} 33 101 33 77 167 33 121`),
    );
  });
});

inChromium('a terminal that a program has left in a mess', () => {
  const MESS = showsKeysAfter(
    '"drawn\\n\\33[?1049h\\33[2;5r\\33[?25l\\33[?7l\\33[?1000h\\33=\\33[8m\\33(0lqqk\\33]0;"',
  );

  async function expectPutRight(window: Window, ending: RegExp): Promise<void> {
    await sees(() => window.state(), 'terminal');
    await window.typeInTerminal(`printf 'quick%090dend\\n'`);
    await sees(() => window.terminal(), /^quick0+\s+0+end\s+\$/m);
    await window.page.locator('.xterm-cursor').waitFor();
    expect(await window.page.locator('.xterm.enable-mouse-events').count()).toBe(0);
    expect(await window.terminal()).toMatch(ending);
    await window.command('Clear terminal');
  }

  it('is put right after Stop, a crash, an exit, and l11 in the shell', async () => {
    const { window, page } = await open(MESS);
    await window.button('24×80').click();
    const isMessy = () => page.locator('.xterm.enable-mouse-events').waitFor();

    await window.button('Run').click();
    await isMessy();
    await window.button('Stop').click();
    await expectPutRight(window, /drawn\s+a: killed/);

    await window.button('Run').click();
    await isMessy();
    await page.locator('.xterm-helper-textarea').press('!');
    await expectPutRight(window, /drawn\s+a: bus error/);

    await window.button('Debug').click();
    await sees(() => window.state(), 'paused');
    await window.button('Resume').click();
    await isMessy();
    await hasKeyboard(window, 'terminal');
    await page.keyboard.press('q');
    await expectPutRight(window, /drawn\s+a: exit status 0/);

    await window.typeInTerminal('l11 a.out');
    await isMessy();
    await window.button('Stop').click();
    await expectPutRight(window, /drawn\s+sps: killed/);

    await window.typeInTerminal(`printf '\\033[?1000h\\033[?25l\\033(0\\033[?2l\\033F'`);
    await isMessy();
    await window.command('Reset terminal');
    await expectPutRight(window, /printf/);
  });
});

inChromium('a program that waits for input', () => {
  it('says so during a step, has the keyboard until the step ends, and gives it back', async () => {
    const { window, page } = await open(ASK);
    await window.editor.getByText('fgets').click();
    await page.keyboard.press('F9');
    await page.keyboard.press('Control+F5');
    await sees(() => window.panel('stack').innerText(), 'a.c:7');
    await window.show('System calls and link');
    await window.editor.focus();

    await page.keyboard.press('F10');
    await sees(() => window.state(), 'waiting for input');
    await sees(() => window.panel('stack').innerText(), 'Waiting for input in the terminal');
    await page.getByText('Waiting for input', { exact: true }).waitFor();
    await hasKeyboard(window, 'terminal');
    await page.keyboard.type('hello\n');
    await sees(() => window.panel('stack').innerText(), 'a.c:9');
    await hasKeyboard(window, 'editor');
    expect(await window.state()).toBe('paused');
    await sees(() => window.terminal(), 'say> hello');
  });

  it('does not take the keyboard from the editor or a dialog, nor a second time', async () => {
    const { window, page, folder } = await open(
      `#include <stdio.h>
      #include <unistd.h>
      int main(void)
      {
          for (;;) {
              while (unlink("go") < 0)
                  ;
              getchar();
          }
      }\n`,
    );
    async function letItAsk(): Promise<void> {
      await sees(() => window.state(), 'running');
      writeFileSync(join(folder, 'go'), '');
      await sees(() => window.state(), 'waiting for input');
      // The keyboard would have been taken by now.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    }
    async function runAgain(): Promise<void> {
      await window.button('Stop').click();
      await sees(() => window.state(), 'terminal');
      await window.button('Run').click();
      await hasKeyboard(window, 'terminal');
    }
    await window.button('Run').click();
    await hasKeyboard(window, 'terminal');
    await window.editor.press('Control+End');
    await page.keyboard.type('// one');
    await letItAsk();
    await page.keyboard.type(' two');
    await sees(() => window.editor.innerText(), '// one two');

    await runAgain();
    await page.keyboard.press('F1');
    await letItAsk();
    await page.keyboard.type('Front panel\n');
    await hasKeyboard(window, 'front-panel');

    await runAgain();
    await window.editor.click();
    await letItAsk();
    await hasKeyboard(window, 'terminal');
    await page.keyboard.press('Enter');
    await window.editor.click();
    await letItAsk();
    await page.keyboard.type('stays');
    await sees(() => window.editor.innerText(), 'stays');
  });
});
