import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Examples } from '../../../shared/api';
import { EXIT_BAD_USAGE, messageOf, UserError } from '../../../shared/errors';
import { LAB_FILE_NAME } from '../../../shared/lab-file';
import { sourceLanguageOf } from '../../../shared/languages';
import { fillFolderAtomically } from '../../host/atomic';
import { failureOf } from '../../host/errors';
import { resourcePath } from '../../host/installation';
import { isSameFile, realPath, statusOf } from '../../host/paths';
import { readLabFile } from './lab-file';
import { UserStore } from './user-store';

const FIRST_EXAMPLE = 'hello';
const LAST_PROJECT = 'last project';
const RECENT_PROJECTS = 'recent projects';
const MOST_RECENT = 10;

/** Under `resources/templates/`. They have no comment to be summed up by, which a user would only delete. */
const TEMPLATES: Record<string, string> = {
  'empty-c': 'A function main, and nothing else.',
  'empty-assembly': 'A start and an exit, in the syntax of UNIX as.',
};

function projectsFolder(): string {
  return join(process.env.SPS_HOME || homedir(), 'SPS');
}

function exampleNames(): string[] {
  const entries = readdirSync(resourcePath('examples'), { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return [FIRST_EXAMPLE, ...names.filter((name) => name !== FIRST_EXAMPLE).sort()];
}

/** The first sentence of the comment that heads an example's first C file. */
function summaryOf(example: string): string {
  const folder = resourcePath('examples', example);
  const names = readLabFile(folder).project?.files ?? readdirSync(folder);
  const first = names.find((name) => sourceLanguageOf(name) === 'c');
  if (!first) return '';
  const comment = /^\/\*([^]*?)\*\//.exec(readFileSync(join(folder, first), 'utf8'))?.[1] ?? '';
  const prose = comment.replace(/\s+(\*\s+)*/g, ' ').trim();
  return prose.split(/(?<=\.) /)[0];
}

export function examples(): Examples {
  return [...exampleNames(), ...Object.keys(TEMPLATES)].map((name) => ({
    name,
    summary: TEMPLATES[name] ?? summaryOf(name),
    isTemplate: Object.hasOwn(TEMPLATES, name),
    freeFolder: freeFolderFor(name),
  }));
}

/** The full path of a folder as people type it, with `~` for their home. */
export function expandFolder(typed: string, base: string): string {
  return resolve(
    base,
    typed.replace(/^~(?=$|[/\\])/, () => homedir()),
  );
}

/** The real path of a folder that can be opened. */
export function checkFolder(folder: string): string {
  try {
    readdirSync(folder);
    return realPath(folder);
  } catch (error) {
    const advice: Record<string, string> = {
      ENOENT: 'there is no such folder',
      ENOTDIR: 'it is a file; give the folder that holds it',
    };
    const reason = advice[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UserError(`cannot open ${folder}: ${reason}.`, EXIT_BAD_USAGE);
  }
}

function isEmpty(folder: string): boolean {
  return !existsSync(folder) || readdirSync(checkFolder(folder)).length === 0;
}

/** A folder for a new project: `hello`, or if that is taken `hello-2`, and so on. */
function freeFolderFor(example: string): string {
  let folder = join(projectsFolder(), example);
  for (let number = 2; existsSync(folder); number++) {
    folder = join(projectsFolder(), `${example}-${number}`);
  }
  return folder;
}

/** Without the modes, since SPS may be installed read-only. */
function copyContents(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) copyContents(source, copy);
    else writeFileSync(copy, readFileSync(source));
  }
}

export function createProject(example: string, folder: string): void {
  const isTemplate = Object.hasOwn(TEMPLATES, example);
  if (!isTemplate && !exampleNames().includes(example))
    throw new UserError(`There is no example "${example}".`);
  if (!isEmpty(folder)) throw new UserError(`${folder} is not empty. Choose a new folder.`);
  const original = resourcePath(isTemplate ? 'templates' : 'examples', example);
  try {
    fillFolderAtomically(folder, (into) => copyContents(original, into));
  } catch (error) {
    throw new UserError(`Cannot make ${folder}: ${failureOf(error)}.`);
  }
}

/** Those that are still there, the latest first. */
export function recentProjects(): string[] {
  const history = new UserStore<string | string[]>('history');
  const folders = [LAST_PROJECT, RECENT_PROJECTS].flatMap((key) => history.get(key) ?? []);
  return [...new Set(folders)].filter((folder) => statusOf(folder)?.isDirectory());
}

export function rememberProject(folder: string): void {
  const others = recentProjects().filter((other) => !isSameFile(other, folder));
  const history = new UserStore<string | string[]>('history');
  history.setIfPossible(RECENT_PROJECTS, [folder, ...others].slice(0, MOST_RECENT));
  history.setIfPossible(LAST_PROJECT, folder);
}

/**
 * The folder to open: the one named, the current one if it has a lab file, the last one, or on a
 * first launch a new one. An empty folder gets the first example.
 */
export function chooseProject(named: string | undefined, cwd: string): string {
  const last = new UserStore<string>('history').get(LAST_PROJECT);
  let folder = join(projectsFolder(), FIRST_EXAMPLE);
  if (named !== undefined) folder = checkFolder(resolve(cwd, named));
  else if (existsSync(join(cwd, LAB_FILE_NAME))) folder = cwd;
  else if (last && statSync(last, { throwIfNoEntry: false })?.isDirectory()) folder = last;
  if (isEmpty(folder)) createProject(FIRST_EXAMPLE, folder);
  return folder;
}
