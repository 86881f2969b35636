/** Unsaved text. Each window has its own, and hands a copy to the lab a moment after each change. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Draft } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import type { Lab } from '../lab';
import { UserStore } from './user-store';

/** A browser may have frozen a tab that is out of sight. Its copies are then saved for it. */
const ANSWER_MS = 3000;

/** Asks a window to save, and settles when it has tried. */
type SaveRequest = () => Promise<void>;

const windows = new WeakMap<Lab, Set<SaveRequest>>();

export const draftsOf = (lab: Lab): UserStore<Draft> => new UserStore('drafts', lab.folder);

export function windowsOf(lab: Lab): Set<SaveRequest> {
  if (!windows.has(lab)) windows.set(lab, new Set());
  return windows.get(lab)!;
}

/** Saves the text of windows that have closed, too. Throws if that would lose a change on disk. */
export async function saveEveryWindow(lab: Lab): Promise<void> {
  const answers = Promise.allSettled([...windowsOf(lab)].map((save) => save()));
  await Promise.race([answers, sleep(ANSWER_MS, undefined, { ref: false })]);
  const drafts = draftsOf(lab);
  for (const [, { path, text, revision }] of drafts.entries()) {
    const { saved } = await lab.call('files.write', { path, text, revision });
    if (!saved && lab.files.readText(path) !== text)
      throw new UserError(`${path} has changed on disk. Choose which text to keep.`);
    drafts.delete(path);
  }
}
