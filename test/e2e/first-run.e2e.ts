import { expect, it } from 'vitest';
import { inChromium, openProject, sees } from './scene';

inChromium('a first launch', () => {
  it('opens an example, which runs as it is edited', async () => {
    const { window, page, onDisk } = await openProject();
    await window.editor.getByText('"hello, world').click();
    await page.keyboard.press('End');
    await page.keyboard.type('\nprintf("six sevens are %d\\n", 6 * 7);');
    await window.button('Run').click();
    await sees(() => window.terminal(), /hello, world\s+six sevens are 42[^]*exit status 0/);
    expect(onDisk('hello.c')).toContain('6 * 7');

    await window.show('System calls and link');
    await sees(() => window.panel('link').innerText(), /write\(1, "hello, world[^]*exit\(0\)/);
  });

  it("takes the paper's three commands in its terminal", async () => {
    const program = `#include <stdio.h>
      int main(int argc, char **argv) {
        char name[20];
        printf("%s? ", argv[1]);
        scanf("%19s", name);
        printf("%s has %d\\n", name, argc * 21);
        return 3;
      }`;
    const lab = '{ "version": 1, "satellites": { "old": { "model": "11/20" } } }';
    const { window, page } = await openProject({ 'prog.c': program, 'sps.json': lab });
    await window.typeInTerminal('cc -c prog.c');
    await window.typeInTerminal('ldm -me prog.o');
    await window.typeInTerminal('l11 a.out Who; echo "status $?"');
    await sees(() => window.terminal(), 'Who? ');
    await sees(() => window.state(), 'waiting for input');
    await page.keyboard.type('Kem');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('n\n');
    await sees(() => window.terminal(), /Ken has 42\s+status 3/);
  });
});
