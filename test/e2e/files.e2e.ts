import { expect, it } from 'vitest';
import { eventually } from '../support/lab';
import { BUSY, inChromium, openProject, sees } from './scene';

inChromium("the user's files, in the window", () => {
  it('are replaced by an export only after a question, and a search says where it stopped', async () => {
    const { window, page, onDisk } = await openProject({
      'busy.c': BUSY,
      'profile.csv': 'name,age\n'.repeat(300),
    });
    await window.editor.waitFor();
    await page.keyboard.press('Control+Shift+H');
    await page.keyboard.type('name,');
    await page.getByText('Stopped after 200 lines, in profile.csv').waitFor();
    await page.keyboard.press('Escape');

    await window.button('Run').click();
    await window.show('Profile');
    await sees(() => window.panel('profile').innerText(), 'hot');
    await window.command('Export profile as CSV');
    await page.getByText('Replace your profile.csv?').waitFor();
    await window.button('Cancel').click();
    expect(onDisk('profile.csv')).toMatch(/^name,age/);
    await window.command('Export profile as CSV');
    await window.button('Replace').click();
    await eventually(() => expect(onDisk('profile.csv')).toMatch(/^function,samples/));
  });
});
