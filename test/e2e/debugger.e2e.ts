import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually } from '../support/lab';
import { BUSY, inChromium, openProject, sees } from './scene';
import type { Window } from './workstation';

const TREE = `#include <stdio.h>

struct node { int key; char *name; struct node *next; };

struct node third = { 300, "third", 0 };
struct node second = { 20, "second", &third };
struct node first = { 1, "first", &second };
int calls;

int sum(struct node *list, int depth)
{
    int here, rest = 0;

    here = list->key;
    calls++;
    if (list->next)
        rest = sum(list->next, depth + 1);
    return here + rest;
}

int main(void)
{
    int total = sum(&first, 1);
    printf("total %d\\n", total);
    return 0;
}
`;

const CRASH = `#include <stdio.h>

int peek(volatile int *where)
{
    return *where;
}

int (*volatile through)(volatile int *) = peek;

int main(void)
{
    printf("%d\\n", through((int *)1));
    return 0;
}
`;

const LINE_PADDING = 6;
const COLUMN_WIDTH = 7.8;

/** The loop makes one turn too many, and stores 4 * 4 + 1 over the pointer. */
const OVERRUN = `struct { int entries[4]; int *total; } ledger;
int total;

void fill(int count)
{
    for (int i = 0; i <= count; i++)
        ledger.entries[i] = i * i + 1;
}

int main(void)
{
    ledger.total = &total;
    fill(4);
    total = 7;
    return *ledger.total;
}
`;

function debuggerIn(window: Window) {
  const { page } = window;
  const variables = page.getByRole('tree', { name: 'Variables' });
  const row = (name: string) =>
    variables.getByRole('treeitem').filter({ has: page.getByText(name, { exact: true }) });
  const lineOf = (text: string) => window.editor.locator('.cm-line', { hasText: text });
  return {
    row,
    lineOf,
    frames: () => page.getByRole('listbox', { name: 'Frames' }).innerText(),
    isAt: (text: string) => lineOf(text).and(page.locator('.current-line')).waitFor(),
    shows: (name: string, value: string) =>
      sees(() => row(name).first().locator('.value').innerText(), new RegExp(`^${value}`)),
    async assign(name: string, value: string) {
      await row(name).first().dblclick();
      await page.keyboard.type(`${value}\n`);
    },
    async hover(text: string, word: string) {
      const line = (await lineOf(text).boundingBox())!;
      const column = (await lineOf(text).innerText()).indexOf(word) + 1.5;
      await page.mouse.move(
        line.x + LINE_PADDING + column * COLUMN_WIDTH,
        line.y + line.height / 2,
      );
    },
    async clickGutter(text: string, button: 'left' | 'right' = 'left') {
      await lineOf(text).scrollIntoViewIfNeeded();
      const line = (await lineOf(text).boundingBox())!;
      const gutter = (await page.locator('.breakpoint-gutter').boundingBox())!;
      await page.mouse.click(gutter.x + gutter.width / 2, line.y + line.height / 2, { button });
    },
  };
}

const TALL = { viewport: { width: 1280, height: 1200 } };

inChromium('the debugger', () => {
  it('logs to the terminal without stopping, and calls a function only on request', async () => {
    const { window, page } = await openProject({ 'tree.c': TREE }, TALL);
    const { row, isAt, clickGutter } = debuggerIn(window);
    await clickGutter('calls++', 'right');
    await page.getByRole('menuitem', { name: 'Logpoint' }).click();
    await page.getByLabel('Show in the terminal').fill('<b>key</b> {here} at {depth}');
    await page.keyboard.press('Enter');
    await page.locator('.breakpoint-gutter .logpoint').waitFor();
    await clickGutter('printf(');
    await window.button('Debug').click();
    await isAt('printf(');
    await sees(() => window.terminal(), /<b>key<\/b> 1 at 1\s+.*20 at 2\s+.*300 at 3/);

    await page.getByLabel('Watch an expression').fill('sum(&second, 0)');
    await page.keyboard.press('Shift+Enter');
    await sees(() => page.getByLabel('Result').innerText(), 'sum(&second, 0) = 320');
    await page.keyboard.press('Enter');
    await sees(() => row('sum(&second, 0)').innerText(), /called only on request/);
  });

  it('goes from a crash back to the store that caused it', async () => {
    const { window, page } = await openProject({ 'ledger.c': OVERRUN }, TALL);
    const { row, isAt, shows, frames } = debuggerIn(window);
    await window.button('Debug').click();
    await isAt('ledger.total = ');
    await window.button('Resume').click();
    await isAt('return *ledger.total');
    const headline = () => window.panel('stack').getByRole('status').innerText();
    await sees(headline, /Bus error in main at ledger.c:15: odd address 000021/);

    await page.getByLabel('Watch an expression').fill('ledger.total');
    await page.keyboard.press('Enter');
    await row('ledger.total').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Go back to its last change' }).click();
    await isAt('ledger.entries[i] =');
    await shows('i', '4');
    await sees(frames, /fill.*count=4[^]*main/);
    await sees(() => window.panel('stack').innerText(), 'in the past');

    await window.button('Go back to the call').click();
    await isAt('fill(4)');
    await window.button('Return to the present').click();
    await isAt('return *ledger.total');
    await sees(headline, /odd address 000021/);
  });

  it('breaks in a recursive function, shows a struct, changes a local, steps and finishes', async () => {
    const { window, page } = await openProject({ 'tree.c': TREE }, TALL);
    const { row, frames, isAt, shows, assign, clickGutter, hover } = debuggerIn(window);
    await clickGutter('calls++');
    await window.button('Debug').click();
    await isAt('calls++');
    for (const depth of ['1', '2']) {
      await shows('depth', depth);
      await page.keyboard.press('F5');
    }
    await shows('depth', '3');
    await sees(frames, /sum.*depth=3\)\s+tree.c:15[^]*depth=2\)\s+tree.c:17[^]*depth=1[^]*main/);

    await row('list').click();
    await shows('key', '300');
    await shows('name', '.*"third"');
    await hover('here = list', 'key');
    await sees(() => page.getByRole('tooltip').innerText(), 'int list->key = 300');

    await page.getByRole('option', { name: /depth=2/ }).click();
    await isAt('rest = sum');
    await shows('name', '.*"second"');
    await assign('here', '40');
    await shows('here', '40');
    await shows('depth', '2');
    await page.getByRole('option', { name: /depth=3/ }).click();
    await assign('here', 'here * 2');
    await shows('here', '600');

    await page.keyboard.press('F10');
    await isAt('if (list->next)');
    await page.keyboard.press('F10');
    await isAt('return here + rest');
    await page.keyboard.press('Shift+F11');
    await isAt('rest = sum');
    await sees(() => window.panel('stack').innerText(), /Returned 600/);
    await window.button('Resume').click();
    await sees(() => window.terminal(), /total 641[^]*exit status 0/);
    await window.panel('memory').getByRole('grid').waitFor();
  });

  it('keeps a breakpoint with a condition through edits and a reload, and watches values', async () => {
    const { window, page } = await openProject({ 'tree.c': TREE }, TALL);
    const { row, lineOf, isAt, shows } = debuggerIn(window);
    await lineOf('here = list').click();
    await page.keyboard.press('Shift+F9');
    await page.keyboard.type('depth == 2\n');
    await lineOf('int calls').click();
    await page.keyboard.type('\n\n');
    await page.keyboard.press('ControlOrMeta+Shift+Enter');
    await isAt('here = list');
    await page.getByRole('textbox', { name: 'Watch an expression' }).fill('calls');
    await page.keyboard.press('Enter');
    await shows('calls', '1');

    await page.reload();
    await isAt('here = list');
    await shows('calls', '1');
    await row('calls').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Stop when it changes' }).click();
    await window.show('Breakpoints');
    await sees(() => window.panel('breakpoints').innerText(), /tree.c:16\s+if depth == 2[^]*calls/);
    await page.keyboard.press('F5');
    await shows('calls', '2');
    await window.button('Remove calls').click();

    await lineOf('printf("total').click();
    await page.keyboard.press('ControlOrMeta+F10');
    await isAt('printf("total');
    await page.keyboard.press('Alt+F11');
    await sees(() => window.panel('disassembly').innerText(), /jsr\s+pc,_?printf/);
    await row('Registers').click();
    const address = (await window.panel('disassembly').locator('.current-line').innerText()).slice(
      0,
      6,
    );
    await shows('pc', `0${parseInt(address, 8).toString(8)} <main`);

    await window.command('leave the debugger');
    await sees(() => window.terminal(), /total 321[^]*exit status 0/);
  });

  it('takes over a program when all sixteen switches go up', async () => {
    const { window, page } = await openProject({ 'busy.c': BUSY });
    const { frames, row, assign } = debuggerIn(window);
    await window.editor.waitFor();
    await window.button('Run').click();
    await sees(() => window.terminal(), 'working');
    await window.command('front panel');
    await page.getByRole('textbox', { name: 'Switches' }).focus();
    await page.keyboard.type('177777');
    await page.getByRole('alert').getByRole('button', { name: 'Debug' }).click();
    await sees(frames, /main\(\)\s+busy.c:2\d/);
    await page.locator('.cm-line.current-line').waitFor();
    await row('Globals').click();
    await assign('answer', '7');
    await sees(() => row('answer').innerText(), /answer\s+7/);
    await window.button('Resume').click();
    await window.show('Terminal');
    await sees(() => window.terminal(), 'the answer is 7');
  });

  it('lands on the line of a crash, and opens its core file again', async () => {
    const { window, page, folder, onDisk } = await openProject({ 'crash.c': CRASH });
    const { frames, isAt } = debuggerIn(window);
    const showsCrash = async () => {
      await isAt('return *where');
      await sees(() => page.locator('.fault-remark').innerText(), /bus error/i);
      await sees(frames, /peek.*\s+crash.c:5[^]*main\(\)\s+crash.c:12/);
    };
    await window.editor.waitFor();
    await window.button('Run').click();
    await showsCrash();
    await window.button('Leave the debugger').click();
    await eventually(async () => expect(await page.locator('.current-line').count()).toBe(0));

    writeFileSync(join(folder, 'short.core'), onDisk('core').slice(0, 1500), 'latin1');
    await page.getByRole('treeitem', { name: 'short.core' }).click();
    await window.button('Open').click();
    await sees(() => page.getByRole('dialog').getByRole('alert').innerText(), /short|truncated/);
    await page.getByRole('textbox', { name: 'Core file' }).fill('core');
    await window.button('Open').click();
    await showsCrash();
  });
});
