/** Which of a folder's programs is meant. A program is known by the source in which it starts. */
import { basename, dirname } from 'node:path';
import { sourceLanguageOf } from '../../../shared/languages';
import { skimFile } from './skim';
import type { Sources } from './sources';

/** So many files are followed on the way from a helper to the programs that use it. */
const MOST_FOLLOWED = 100;

/** One program if the choice is clear, several for the user to choose from, or none. */
export function narrow(programs: string[], users: string[], last: string | undefined): string[] {
  const likely = users.length > 0 ? users : programs;
  return last !== undefined && likely.includes(last) ? [last] : likely;
}

function wordsPattern(words: Iterable<string>): RegExp {
  const quoted = [...words].map((word) => word.replace(/\W/g, '\\$&'));
  return new RegExp(quoted.length > 0 ? quoted.join('|') : '(?!)');
}

/** The sources that seem to include a file, or to use a name that it defines. */
function directUsers(sources: Sources, file: string): string[] {
  const defined = sourceLanguageOf(file) ? [...skimFile(file).defines] : [];
  const pattern = wordsPattern([basename(file), ...defined]);
  return sources
    .matching((text) => pattern.test(text))
    .filter((source) => {
      const { mentions, defines } = skimFile(source);
      const calls = defined.some((name) => mentions.has(name) && !defines.has(name));
      return calls || sources.headersOf(source).files.includes(file);
    });
}

/** The programs that seem to need a file. Those in its own folder come before all others. */
function usersOf(sources: Sources, file: string, programs: string[]): string[] {
  const reached = new Set([file]);
  for (const each of reached) {
    if (reached.size > MOST_FOLLOWED) break;
    if (!programs.includes(each)) for (const user of directUsers(sources, each)) reached.add(user);
  }
  const users = programs.filter(
    (program) => reached.has(program) || sources.headersOf(program).files.includes(file),
  );
  const neighbours = users.filter((program) => dirname(program) === dirname(file));
  return neighbours.length > 0 ? neighbours : users;
}

export async function programsAmong(sources: Sources, paths: string[]): Promise<string[]> {
  const programs: string[] = [];
  for (const path of paths)
    if (sourceLanguageOf(path) && (await sources.isProgram(path))) programs.push(path);
  return programs;
}

/** The open one, else the only one, else the one that uses the open file, else the last one run. */
export function chooseAmong(sources: Sources, programs: string[]): string[] {
  const { open, lastProgram } = sources.project;
  if (open !== undefined && programs.includes(open)) return [open];
  const users = open !== undefined && programs.length > 1 ? usersOf(sources, open, programs) : [];
  return narrow(programs, users, lastProgram).toSorted();
}

/** For a project that lists no files. With no program anywhere, the open source says what it lacks. */
export async function chooseInFolder(sources: Sources): Promise<string[]> {
  const { open } = sources.project;
  const source = open !== undefined && sourceLanguageOf(open) ? open : undefined;
  if (source && (await sources.isProgram(source, true))) return [source];
  // Only C must spell out its start.
  const possible = sources.matching(
    (text, path) => sourceLanguageOf(path) !== 'c' || /\bmain\b/.test(text),
  );
  const programs = await programsAmong(sources, possible);
  return programs.length === 0 && source ? [source] : chooseAmong(sources, programs);
}
