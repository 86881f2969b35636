/** The program that was last run in a project: the full path of its source, or of what make made. */
import { UserStore } from './user-store';

const KEY = 'last program';
const historyOf = (folder: string): UserStore<string> => new UserStore('history', folder);

export const lastProgramOf = (folder: string): string | undefined => historyOf(folder).get(KEY);

export function rememberProgram(folder: string, path: string): void {
  if (path !== lastProgramOf(folder)) historyOf(folder).setIfPossible(KEY, path);
}
