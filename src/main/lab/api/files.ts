import { join, posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LAB_FILE_NAME } from '../../../shared/lab-file';
import { kindOfFile } from '../build/file-kind';
import type { Lab } from '../lab';
import { draftsOf as drafts, windowsOf } from '../project/drafts';
import { renamed } from '../project/membership';
import { findNames, findText, listProject } from '../project/search';
import { follow, whileWatched } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

/** So many files of a folder are looked into, for programs and tapes. */
const MOST_EXAMINED = 2000;

/** The lab file's list of the project's files follows a rename. */
function followRename(lab: Lab, from: string, to: string): void {
  const files = lab.file.project?.files ?? [];
  const now = renamed(files, from, to);
  if (!isDeepStrictEqual(now, files) && !lab.state().labFileProblem)
    lab.change([[['project', 'files'], now]]);
}

export const fileMethods = {
  'files.list'(lab, { path }) {
    const entries = lab.files.list(path);
    lab.folderWatch.include(path);
    const folder = lab.files.hostPath(path);
    return entries.map((entry, index) => {
      const runs = index < MOST_EXAMINED && kindOfFile(join(folder, entry.name));
      return runs ? { ...entry, runs } : entry;
    });
  },
  'files.all': (lab) => listProject(lab.files).found,
  'files.findNames': (lab, { query }) => findNames(lab.files, query),
  'files.findText': (lab, { query }) => findText(lab.files, query),
  'files.search': async (lab, { query }) => (await findText(lab.files, query)).found,
  'files.read'(lab, { path }) {
    const content = lab.files.read(path);
    lab.folderWatch.include(posix.dirname(content.path ?? path).replace(/^\.$/, ''));
    return content;
  },
  'files.write'(lab, { path, text, revision }) {
    const result = lab.files.write(path, text, revision);
    // A Run that follows at once must see it.
    if (lab.files.nameOf(path) === LAB_FILE_NAME) lab.reload();
    return result;
  },
  'files.create': (lab, { path, folder }) => lab.files.create(path, folder),
  'files.rename'(lab, { path, to }) {
    lab.files.rename(path, to);
    followRename(lab, path, to);
  },
  'files.remove': (lab, { path }) => lab.files.remove(path),
  'drafts.all': (lab) =>
    drafts(lab)
      .entries()
      .map(([, draft]) => draft),
  'drafts.keep': (lab, draft) => drafts(lab).set(draft.path, draft),
  'drafts.drop': (lab, { path }) => drafts(lab).delete(path),
} satisfies Partial<MethodHandlers>;

export const fileFeeds = {
  async 'drafts.wanted'(lab, _, feed) {
    const ask = (): Promise<void> => feed.send(true);
    if (!feed.stopped.aborted) windowsOf(lab).add(ask);
    feed.stopped.addEventListener('abort', () => windowsOf(lab).delete(ask));
  },
  files(lab, _, feed) {
    const changed = new Set<string>();
    whileWatched(feed, lab.folderWatch.changed, (folders) =>
      folders.forEach((name) => changed.add(name)),
    );
    return follow(feed, lab.folderWatch.changed, () => {
      const folders = [...changed];
      changed.clear();
      return folders.length > 0 ? folders : undefined;
    });
  },
} satisfies Partial<FeedHandlers>;
