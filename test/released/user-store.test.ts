import { expect, test } from 'vitest';
import { isolateUser } from '../support/lab';
import { copyV1Home, v1Project } from './support/fixtures';
import { labState, openLab } from './support/script';

test("version 1's trust, unsaved text and preferences still hold", async () => {
  const [home, project] = [isolateUser(), v1Project()];
  copyV1Home(home, project);
  const lab = openLab(project, home);

  const untrusted = (await labState(lab)).untrusted.join('\n');
  expect(untrusted).not.toMatch(/pdp11-aout-gcc|ttyUSB0/);
  expect(untrusted).toContain('far.invalid');

  const [draft] = await lab.call('drafts.all', {});
  expect(draft).toMatchObject({ path: 'twice.c', text: expect.stringContaining('/* unsaved */') });
  // The draft's revision must still stand for the file, or its save would be refused.
  const { path, text, revision } = draft;
  expect(await lab.call('files.write', { path, text, revision })).toMatchObject({ saved: true });

  expect(await lab.call('lab.preferences', {})).toMatchObject({
    theme: 'dark',
    satellite: 'slow',
    breakpoints: [{ path: 'twice.c', line: 4 }],
  });
});
