import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { PACKAGE_ROOT } from '../../host/installation';
import type { Lab } from '../lab';
import { libraryFolder } from '../language/library-folder';
import { ProjectFiles } from '../project/project-files';
import type { FeedHandlers, MethodHandlers } from './handlers';

/** Each window has a server of its own, since each has its own unsaved texts. */
const servers = new WeakMap<Lab, Map<string, Worker>>();

function serversOf(lab: Lab): Map<string, Worker> {
  if (!servers.has(lab)) servers.set(lab, new Map());
  return servers.get(lab)!;
}

const uriOf = (folder: string): string => pathToFileURL(join(folder, sep)).href;

function parseMessage(message: string): unknown {
  try {
    return JSON.parse(message);
  } catch {
    throw new UserError('Check the message: it is not JSON.', EXIT_BAD_USAGE);
  }
}

export const languageMethods = {
  'language.roots': (lab) => ({ project: uriOf(lab.folder), library: uriOf(libraryFolder()) }),
  'language.send'(lab, { session, message }) {
    const server = serversOf(lab).get(session);
    if (!server) throw new UserError('That language server has stopped. Watch `language` again.');
    server.postMessage(parseMessage(message));
  },
  'language.header': (_, { path }) => new ProjectFiles(libraryFolder()).read(path),
} satisfies Partial<MethodHandlers>;

export const languageFeeds = {
  async language(lab, { session }, feed) {
    const sessions = serversOf(lab);
    if (sessions.has(session)) throw new UserError('That session has a language server already.');
    const server = new Worker(join(PACKAGE_ROOT, 'out', 'main', 'language-worker.js'));
    sessions.set(session, server);
    feed.stopped.addEventListener('abort', () => void server.terminate());
    server.on('message', (message) => void feed.send(JSON.stringify(message)));
    const cause = await new Promise<string>((resolve) => {
      server.on('error', ({ message }) => resolve(`: ${message}`)).on('exit', () => resolve(''));
    });
    sessions.delete(session);
    throw new UserError(`The language server has stopped${cause}.`);
  },
} satisfies Partial<FeedHandlers>;
