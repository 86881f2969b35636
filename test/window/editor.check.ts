import { expect, test } from 'vitest';
import type { Page } from 'playwright-core';
import { violationsOf } from '../e2e/axe';
import { inChromium, openProject, sees } from '../e2e/scene';
import { eventually } from '../support/lab';

const SHAPES = {
  'include/shapes.h': `struct box {
    int width;
    long depth; /* Inside, <img src=x> and [a link](http://x). */
};

/* The floor of a box, times \`scale\`. */
long area(struct box *box, int scale);
`,
  'lib/área.c': `#include "shapes.h"

long area(struct box *box, int scale)
{
    return box->width * box->depth * scale;
}
`,
  'main.c': `#include <stdio.h>
#include "shapes.h"

int main(void)
{
    struct box crate = { 3, 4 }, *held = &crate;
    printf("%ld\\n", area(held, 2) + crate.depth);
    return 0;
}
`,
};

const GREET = `/ Prints a greeting.
start:\tmov\t$1,r0
\tjsr\tpc,greet
\tsys\texit

greet:\tsys\twrite; text; 3
\trts\tpc
text:\t<hi\\n>
`;

function editing(page: Page) {
  const lines = page.locator('[data-panel=editor] .cm-content').first().locator('.cm-line');
  const choices = page.locator('.cm-tooltip-autocomplete [role=option]');
  const pointAt = (word: string, line: number) =>
    lines.nth(line - 1).evaluate((element, wanted) => {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const at = walker.currentNode.textContent!.indexOf(wanted);
        if (at < 0) continue;
        const range = new Range();
        range.setStart(walker.currentNode, at + 1);
        range.setEnd(walker.currentNode, at + 2);
        const { x, y, height } = range.getBoundingClientRect();
        return { x: x + 2, y: y + height / 2 };
      }
      throw new Error(`no ${wanted} in ${element.textContent}`);
    }, word);
  async function goTo(word: string, line: number, button: 'left' | 'right' = 'left') {
    const { x, y } = await pointAt(word, line);
    await page.mouse.click(x, y, { button });
  }
  return {
    goTo,
    line: (number: number) => lines.nth(number - 1).innerText(),
    text: async () => (await lines.allInnerTexts()).map((line) => line.trimEnd()).join('\n'),
    place: async () => {
      const tab = await page.locator('[aria-label="Open files"] [aria-current=true]').innerText();
      return `${tab.split(/[,\n]/)[0]} ${await page.getByText(/^Line \d+, column/).innerText()}`;
    },
    offered: () => choices.locator('.cm-completionLabel').allInnerTexts(),
    async accept(label: string) {
      await choices.filter({ has: page.getByText(label, { exact: true }) }).click();
    },
    async hover(word: string, line: number, text: RegExp) {
      await page.mouse.move(0, 0);
      const tooltip = page.locator('.cm-tooltip-hover');
      await tooltip.waitFor({ state: 'hidden' });
      const { x, y } = await pointAt(word, line);
      await page.mouse.move(x, y);
      await sees(() => tooltip.innerText(), text);
      return tooltip;
    },
    async openLineAfter(line: number) {
      await page.mouse.move(0, 0);
      await lines.nth(line - 1).click();
      await page.keyboard.press('End');
      await page.keyboard.press('Enter');
    },
  };
}

inChromium('The editor', () => {
  test('completes members, locals, library functions and headers in a broken file', async () => {
    const { window, page } = await openProject(SHAPES);
    const { offered, accept, openLineAfter, line } = editing(page);
    await openLineAfter(6);
    await page.keyboard.type('nonsense here');
    await page.keyboard.press('Escape');
    await page.keyboard.type(';\nheld->');
    await eventually(async () => expect((await offered()).sort()).toEqual(['depth', 'width']));
    await accept('width');
    await page.keyboard.type(' = cra');
    await accept('crate');
    await page.keyboard.type('.');
    await accept('depth');
    await page.keyboard.type(' + strle');
    await accept('strlen');
    await page.keyboard.type('(');
    const signature = page.locator('.cm-lsp-signature-tooltip');
    await sees(() => signature.innerText(), /size_t strlen\(const char \*/);
    await page.keyboard.type('"a") + area(held, ');
    await sees(() => signature.locator('.cm-lsp-active-parameter').innerText(), 'int scale');
    expect(await window.editor.innerText()).toContain('#include <string.h>');
    // The editor has closed each bracket and quote, and typing went over them.
    expect((await line(9)).trim()).toBe('held->width = crate.depth + strlen("a") + area(held, )');

    await page.keyboard.press('Escape');
    await openLineAfter(1);
    await page.keyboard.type('#include <stdl');
    await accept('stdlib.h');
    await sees(() => line(2), /^#include <stdlib.h>$/);
    await page.keyboard.type('\n#include "sha');
    await accept('shapes.h');
    await sees(() => line(3), /^#include "shapes.h"$/);
  });

  test('completes what was typed while the server was still starting', async () => {
    const { window, page } = await openProject({ 'a.c': 'struct s { int a; } *p;\nf() {\n' });
    let letStart: () => void;
    const typed = new Promise<void>((resolve) => (letStart = resolve));
    await page.routeWebSocket(/./, (socket) =>
      socket.connectToServer().onMessage(async (message) => {
        if (String(message).includes('serverInfo')) await typed;
        socket.send(message);
      }),
    );
    await page.reload();
    await window.editor.click();
    await page.keyboard.press('Control+End');
    // Slowly enough for a request to start before the last key.
    await page.keyboard.type(' p->', { delay: 100 });
    // The editor's own check comes well after it would have asked for completions.
    await page.getByRole('list', { name: 'Problems' }).getByText('a.c:3').first().waitFor();
    letStart();
    await eventually(async () => expect(await editing(page).offered()).toEqual(['a']));
  });

  test('explains a name, goes to it and back, lists its uses, renames it and runs', async () => {
    const { window, page, onDisk } = await openProject(SHAPES);
    const { goTo, hover, place } = editing(page);
    const help = await hover('depth', 7, /long depth[^]*4 bytes[^]*<img src=x> and \[a link\]/);
    expect(await help.locator('img, a').count()).toBe(0);
    await hover(
      'area',
      7,
      /long area\(struct box \*box, int scale\)[^]*The floor of a box, times scale\./,
    );

    await goTo('printf', 7);
    await page.keyboard.press('F12');
    await sees(place, /^stdio.h/);
    await page.locator('.cm-focused').waitFor();
    await page.keyboard.type('x');
    expect(await page.locator('.cm-activeLine').innerText()).toMatch(/^int printf\(/);
    await page.keyboard.press('Alt+F12');
    await sees(place, 'main.c Line 7');

    await page.keyboard.down('Control');
    await goTo('area', 7);
    await page.keyboard.up('Control');
    await sees(place, 'área.c Line 3, column 6');
    await page.getByRole('treeitem', { name: 'área.c' }).waitFor();

    await goTo('depth', 5, 'right');
    await page.getByRole('menuitem', { name: 'Find references' }).click();
    const references = page.getByRole('listbox', { name: 'References' }).getByRole('option');
    await eventually(async () => expect(await references.count()).toBe(3));
    await window.command('Outline');
    const outline = page.getByRole('tree', { name: 'Outline' });
    await sees(() => outline.innerText(), /^area$/);
    expect(await violationsOf(page)).toEqual([]);
    await references.filter({ hasText: 'main.c:7' }).click();
    await sees(place, 'main.c Line 7, column 43');
    await sees(() => outline.innerText(), /^main$/);

    await page.locator('.cm-focused').waitFor();
    await page.keyboard.press('F2');
    await page.getByLabel('New name').fill('width');
    await page.keyboard.press('Enter');
    await sees(() => page.getByRole('dialog').getByRole('alert').innerText(), /width/);
    await page.getByLabel('New name').fill('length');
    await page.keyboard.press('Enter');
    await page.getByText('Renamed in 3 places, in 3 files.').waitFor();
    await window.button('Run').click();
    await sees(() => window.terminal(), /^28$/m);
    expect(onDisk('include/shapes.h')).toContain('long length;');
    expect(onDisk('lib/área.c')).toContain('box->length');

    await page.getByRole('button', { name: 'shapes.h', exact: true }).click();
    await page.keyboard.press('Control+Shift+O');
    await page.keyboard.type('wid\n');
    await sees(place, 'shapes.h Line 2, column 9');
  });

  test('lists an error ahead of the warnings, and can leave those out', async () => {
    const { window, page } = await openProject({
      'a.c': 'int f(void) { return 1 / 0; }\nint main(void) { return nothing; }\n',
    });
    const listed = () => page.getByRole('list', { name: 'Problems' }).innerText();
    await sees(listed, /nothing[^]*division by zero/);
    await window.button('1 error, 1 warning').click();
    await sees(listed, /^error\s[^\n]*nothing[^\n]*\sa.c:2:\d+$/);
  });

  test('formats around a breakpoint, wraps lines and sizes its text, and remembers', async () => {
    const long = `/* ${'word '.repeat(40)}*/`;
    const { window, page } = await openProject({
      'a.c': `int main(void)\n{\nint a=1;if(a){a++;}\nreturn a;\n}\n${long}\n`,
    });
    const { goTo, text } = editing(page);
    await goTo('return', 4);
    await page.keyboard.press('F9');
    await page.locator('.breakpoint').waitFor();
    await page.keyboard.press('Alt+Shift+F');
    await sees(text, '{\n    int a = 1;\n    if (a) {\n        a++;\n    }\n    return a;\n}');
    await window.command('Breakpoints');
    await sees(() => window.panel('breakpoints').innerText(), 'a.c:7');

    const measure = () =>
      window.editor.evaluate((element) => ({
        font: getComputedStyle(element).fontSize,
        overflows: element.scrollWidth > element.parentElement!.clientWidth,
      }));
    expect(await measure()).toEqual({ font: '13px', overflows: true });
    await page.keyboard.press('Alt+Z');
    await window.command('Larger font');
    await goTo('main', 1);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    const wanted = { font: '15px', overflows: false };
    await eventually(async () => expect(await measure()).toEqual(wanted));
    await page.reload();
    await eventually(async () => expect(await measure()).toEqual(wanted));
  });

  test('knows the labels and instructions of assembly, and the keys of the lab file', async () => {
    const { page, onDisk } = await openProject({
      'a.s': GREET,
      'sps.json': '{\n  "version": 1,\n  "satellites": { "small": {\n  } }\n}\n',
    });
    const { goTo, hover, place, offered, accept, openLineAfter, line } = editing(page);
    await hover('mov', 2, /Copies src to dst[^]*V\s+cleared[^]*11\/40\s+2.3 µs/);
    await page.mouse.move(0, 0);
    await goTo('greet', 3);
    await page.keyboard.press('F12');
    await sees(place, 'a.s Line 6, column 1');

    await openLineAfter(3);
    await page.keyboard.type('mov');
    await eventually(async () => expect(await offered()).toContain('movb'));
    await page.keyboard.type('\t$1,r0');
    await eventually(async () => expect(await offered()).toEqual(['r0']));
    await page.keyboard.type('\njsr\tpc,gr');
    await accept('greet');
    expect([await line(4), await line(5)]).toEqual(['\tmov\t$1,r0', '\tjsr\tpc,greet']);

    await page.getByRole('treeitem', { name: 'sps.json' }).click();
    await sees(place, 'sps.json');
    await openLineAfter(3);
    await page.keyboard.type('"mod');
    await accept('model');
    await accept('"11/20"');
    await page.keyboard.press('Control+S');
    await eventually(() =>
      expect(JSON.parse(onDisk('sps.json')).satellites).toEqual({ small: { model: '11/20' } }),
    );
  });
});
