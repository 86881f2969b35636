/** Someone brings a folder of their own, and presses Run. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inChromium, openProject, openWindow, sees } from '../e2e/scene';
import type { Window } from '../e2e/workstation';
import { sps } from '../support/command';
import { AREA, STEPS, THREE_FILES, WITH_MAKEFILE } from '../support/folders';
import { eventually, labFile } from '../support/lab';
import { requirePeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const says = (word: string): string =>
  `#include <stdio.h>\nint main(void) { puts("${word}"); return 0; }\n`;

function userOf(window: Window) {
  const { page } = window;
  const row = (name: string) => window.panel('files').getByRole('treeitem', { name, exact: true });
  const lineOf = (text: string) => window.editor.locator('.cm-line', { hasText: text });
  return {
    row,
    lineOf,
    dialog: page.getByRole('dialog'),
    prints: (text: string | RegExp) => sees(() => window.terminal(), text),
    isAt: (text: string) => lineOf(text).and(page.locator('.current-line')).waitFor(),
    async inTree(name: string, action: string) {
      await row(name).click({ button: 'right' });
      await page.getByRole('menuitem', { name: action }).click();
    },
    async onLine(text: string, key: string) {
      await lineOf(text).click();
      await page.keyboard.press(key);
    },
    async insertAbove(text: string, lines: string) {
      await lineOf(text).click();
      await page.keyboard.press('ArrowUp');
      await page.keyboard.press('End');
      await page.keyboard.insertText(`\n${lines}`);
    },
  };
}

inChromium('a folder with no lab file', () => {
  it('runs from any of its files, and takes patterns, flags and files from the tree', async () => {
    const { window, page, folder, onDisk } = await openProject({
      ...THREE_FILES,
      'broken.c': `${'\n'.repeat(200)}this is not C${'\n'.repeat(200)}`,
      'spare.c': 'int spare;',
    });
    const { row, lineOf, prints, inTree, dialog } = userOf(window);
    await row('shapes.h').click();
    await sees(() => window.editor.innerText(), 'struct box {');
    await window.button('Run').click();
    await prints('12 14');
    await page.getByRole('meter').waitFor();
    expect(await row('area.c').getAttribute('title')).toBe('Run builds this file.');
    expect(existsSync(join(folder, 'sps.json'))).toBe(false);

    await inTree('spare.c', 'Add to the project');
    await eventually(() => expect(onDisk('sps.json')).toMatch(/main.c[^]*area.c[^]*spare.c/));
    await eventually(async () =>
      expect(await row('spare.c').getAttribute('title')).toMatch('Run builds'),
    );

    await window.command('Project settings');
    await dialog.getByLabel('Files').fill('*.c');
    await dialog.getByLabel('Flags').fill('-Wall --model 11/20 -fnonsense');
    await window.button('Save').click();
    await sees(() => dialog.innerText(), 'the compiler has no flag -fnonsense');
    await dialog.getByLabel('Flags').fill('-Wall --model 11/20 -U NDEBUG');
    await window.button('Save').click();
    await window.button('Run').click();
    await eventually(async () => {
      const places = [lineOf('this is not C'), page.locator('.cm-scroller').first()];
      const [line, view] = await Promise.all(
        places.map(async (each) => (await each.boundingBox())!),
      );
      expect(line.y).toBeGreaterThan(view.y);
      expect(line.y + line.height).toBeLessThan(view.y + view.height);
    });
    await inTree('broken.c', 'Leave out of the project');
    await row('broken.c').locator('.left-out').waitFor();
    await window.button('Run').click();
    await prints(/12 14[^]*12 14/);
  });

  it('asks which program only when it cannot tell, and restarts one that runs', async () => {
    const { window, page } = await openProject({
      'one.c': says('first'),
      'two.c': says('second').replace('return 0', 'for (;;)'),
      'notes.txt': 'Two programs.',
    });
    const { row, prints, dialog } = userOf(window);
    await row('notes.txt').click();
    await sees(() => window.editor.innerText(), 'Two programs');
    await window.button('Run').click();
    await dialog.getByLabel('two.c').check();
    await dialog.getByRole('button', { name: 'Run' }).click();
    await prints('second');
    await page.keyboard.press('F5');
    await prints(/second[^]*killed[^]*second/);
    await row('one.c').click();
    await sees(() => window.editor.innerText(), 'first');
    await window.button('Run').click();
    await prints('first');
  });

  it('is built by its Makefile once that is allowed, with errors in the editor, and debugged', async () => {
    requirePeer('make');
    const { window, page, folder } = await openProject(WITH_MAKEFILE);
    const { prints, isAt, onLine, dialog } = userOf(window);
    await window.button('Run').click();
    await prints('12 14');
    expect(existsSync(join(folder, 'shapes'))).toBe(false);

    writeFileSync(join(folder, 'src/area.c'), AREA.replace('b->h', 'b->height'));
    await window.button('Build with Makefile…').click();
    await dialog.getByRole('button', { name: 'Allow' }).click();
    await window.button('Run').click();
    await sees(() => page.getByLabel('Problems').innerText(), /height[^]*src\/area.c:2/);
    await sees(() => window.editor.innerText(), 'b->height');
    writeFileSync(join(folder, 'src/area.c'), AREA);
    await sees(() => window.editor.innerText(), 'b->h;');
    await onLine('int area', 'F9');
    await window.button('Debug').click();
    await isAt('int area');
    await sees(
      () => page.getByRole('listbox', { name: 'Frames' }).innerText(),
      /area\(b=[^]*main.c:6/,
    );
    await window.button('Resume').click();
    await prints(/Debugging shapes\s+12 14/);
  });

  it('leads from a rule that runs its program to another target', async () => {
    const { window, page } = await openProject({
      Makefile: 'all: prog\n\t./prog\nprog: a.c\n\tcc -o prog a.c\n',
      'a.c': says('linked'),
    });
    const { prints, dialog, row } = userOf(window);
    await window.button('Build with Makefile…').click();
    await dialog.getByRole('button', { name: 'Allow' }).click();
    await window.button('Run').click();
    await prints('make: failed');
    // Time for the editor's own check of the Makefile, which must leave the build's error.
    await row('prog').waitFor();
    await page.getByText(/ of [\d,]+ bytes/).waitFor();
    await window.button('Choose the target…').click();
    await dialog.getByLabel('Target').and(page.locator(':focus')).waitFor();
    await page.keyboard.type('prog\n');
    await window.button('Run').click();
    await prints(/Running prog\s+linked/);
  });

  it("asks before it runs a lab file's make, and Stop ends one that hangs", async () => {
    const { window } = await openProject({
      Makefile: 'all:\n\t@echo waiting; sleep 600\n',
      ...labFile({ project: { makefile: 'Makefile' } }),
    });
    const { prints, dialog } = userOf(window);
    await window.button('Run').click();
    await sees(() => dialog.innerText(), 'Run make with Makefile');
    await window.button('Allow').click();
    await prints('waiting');
    await window.button('Stop').click();
    await prints('make: stopped');
    await sees(() => window.state(), 'terminal');
  });
});

inChromium('text that has changed', () => {
  it("is saved by Run in a satellite's own window, which tells of a breakpoint", async () => {
    const { window, sps: served } = await openProject({ 'steps.c': STEPS });
    const own = await openWindow(`${served.url}&satellite=sp1`);
    const { insertAbove, onLine } = userOf(window);
    await onLine('printf', 'F9');
    await insertAbove('a += 100;', 'a += 5;');
    await own.button('Run').click();
    await sees(() => own.terminal(), /passes the breakpoint at steps.c:9[^]*1116/);
  });

  it('keeps the arrow, the stack and new breakpoints on their statements', async () => {
    const { window, page } = await openProject({ 'steps.c': STEPS });
    const { isAt, insertAbove, onLine, prints } = userOf(window);
    const frames = () => page.getByRole('listbox', { name: 'Frames' }).innerText();
    const assembly = () => page.getByRole('region', { name: 'Assembly' }).innerText();
    await window.button('Assembly').click();
    await sees(assembly, /As Run would[^]*\$2127/);
    await onLine('a += 10;', 'F9');
    await window.button('Debug').click();
    await isAt('a += 10;');
    await sees(assembly, /being debugged[^]*add\s+\$12,[^]*add\s+\$144,/);

    await insertAbove('int a = 1;', 'int b = 7;\nb++;');
    await page.keyboard.press('F10');
    await isAt('a += 100;');
    await sees(frames, 'steps.c:8');
    await sees(
      () => page.getByLabel('Generated assembly').locator('.current-line').innerText(),
      '$144,',
    );
    await onLine('return 0', 'F9');
    await page.keyboard.press('ControlOrMeta+s');
    await page.reload();
    await isAt('a += 100;');
    await onLine('printf', 'ControlOrMeta+F10');
    await isAt('printf');
    await page.keyboard.press('F5');
    await isAt('return 0');

    await window.button('Debug again').click();
    await isAt('a += 10;');
    await prints(/killed\s+(\$ +)?\s*Debugging steps/);
  });
});

inChromium('the File menu and the tree', () => {
  it('make an empty project, browse to a folder, and go back to a recent one', async () => {
    const { window, page, home } = await openProject({ 'first.c': says('first') });
    const { prints, dialog } = userOf(window);
    const opens = async (text: string) => sees(() => window.editor.innerText(), text);
    await window.command('New empty project');
    await dialog.getByLabel('empty-assembly').check();
    await window.button('Create and open').click();
    await opens('start:');
    await window.button('Run').click();
    await prints('exit status 0');

    await window.command('Open folder');
    await page.getByLabel('Recent projects').getByRole('button').click();
    await opens('first');
    await window.command('Open folder');
    await dialog.getByLabel('Folder', { exact: true }).fill(home);
    await page.getByLabel('Folders').getByRole('button', { name: 'SPS', exact: true }).click();
    await page.getByLabel('Folders').getByRole('button', { name: 'empty-assembly' }).click();
    await sees(() => dialog.innerText(), 'has 1 source');
    await window.button('Open').click();
    await opens('start:');
  });

  it('run an executable and a tape, and then a source again', async () => {
    const made = scratchFolder({ 'p.c': says('ready made') });
    await sps(made, ['cc', '-c', 'p.c']);
    await Promise.all([
      sps(made, ['ldm', '-m', '-o', 'prog', 'p.o']),
      sps(made, ['ldm', '--standalone', '-o', 'tape.bin', 'p.o']),
    ]);
    const copies = ['prog', 'tape.bin'].map((name) => [name, readFileSync(join(made, name))]);
    const { window } = await openProject({
      ...Object.fromEntries(copies),
      'a.c': says('from source'),
    });
    const { row, prints, inTree, dialog } = userOf(window);
    await row('prog').click();
    await dialog.getByRole('button', { name: 'Run' }).click();
    await prints(/Running prog\s+ready made/);
    await inTree('tape.bin', 'Run tape.bin');
    await prints(/Running tape.bin\s+ready made\s+tape.bin: halted/);
    await window.button('Run').click();
    await prints(/The tape is stopped[^]*from source/);
  });

  it('talk to a tape that has taken the one line of its satellite', async () => {
    const made = scratchFolder({
      'p.c':
        '#include <stdio.h>\nint main(void) { char s[9]; puts("name?"); printf("hi %s", fgets(s, 9, stdin)); for (;;); }',
    });
    await sps(made, ['cc', '-c', 'p.c']);
    await sps(made, ['ldm', '--standalone', '-o', 'p.lda', 'p.o']);
    const { window } = await openProject({
      'p.lda': readFileSync(join(made, 'p.lda')),
      'sps.json': JSON.stringify({ version: 1, satellites: { a: { link: 'console' } } }),
    });
    const { prints, inTree } = userOf(window);
    await inTree('p.lda', 'Run p.lda');
    await prints(/Running p.lda\s+name\?/);
    await window.typeInTerminal('Ann');
    await prints(/hi Ann/);
    await window.button('Stop').click();
    await sees(() => window.state(), 'terminal');
  });
});
