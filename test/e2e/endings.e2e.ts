import { expect, it, onTestFinished } from 'vitest';
import { serveWorkstation } from '../../src/main/server/server';
import { checkEnding, ENDINGS, satellite, type Face } from '../lab/endings';
import { eventually } from '../support/lab';
import { inChromium, openWindow } from './scene';

const pressRun: Face = async (folder) => {
  const workstation = await serveWorkstation(folder);
  onTestFinished(() => workstation.close());
  const { lab } = workstation;
  await lab.call('lab.trust', { requests: lab.state().untrusted });
  await lab.connected(satellite);
  const window = await openWindow(workstation.url);
  await window.button('Run').click();
  const ending = () => lab.state().satellites[0].program?.ending;
  return {
    // The terminal wraps a long remark.
    shown: async () => (await window.terminal()).replaceAll('\n', ''),
    showsLineDown: async () => (await window.state()) === 'line down',
    kill: () => window.button('Stop').first().click(),
    status: () => eventually(() => expect(ending()).toBeDefined()).then(() => ending()!.status),
  };
};

inChromium('through the window, a run ends by', () => {
  it.for(ENDINGS)('$name', (row) => checkEnding(pressRun, row));
});
