/** Finding a project's files by name or by text. A search that stops short says where. */
import { statSync } from 'node:fs';
import type { Findings, SearchHit } from '../../../shared/api';
import { UNSEARCHED } from '../build/folder-index';
import { MAX_TEXT_BYTES, type ProjectFiles } from './project-files';

const MAX_ENTRIES = 100_000;
const MAX_HITS = 200;
const LONGEST_SHOWN_LINE = 200;

const counted = (count: number): string => count.toLocaleString('en');

function orNothing<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    // What cannot be read, or is not text, has nothing to find.
    return [];
  }
}

/** The paths among the first `most` files and folders, the shallowest first. */
export function listProject(project: ProjectFiles, most = MAX_ENTRIES): Findings<string> {
  const [folders, found]: string[][] = [[''], []];
  for (const folder of folders) {
    for (const { name, isFolder } of orNothing(() => project.list(folder))) {
      if (found.length + folders.length > most) {
        const shortfall = `Only the first ${counted(most)} files were looked at, up to ${folder}${name}.`;
        return { found, shortfall };
      }
      if (!isFolder) found.push(folder + name);
      else if (!UNSEARCHED.test(name)) folders.push(`${folder}${name}/`);
    }
  }
  return { found };
}

function isTooLarge(project: ProjectFiles, path: string): boolean {
  return orNothing(() => [statSync(project.hostPath(path))]).some(
    ({ size }) => size > MAX_TEXT_BYTES,
  );
}

/** Paths that hold every word of `query`, in either case; first those whose name starts with it. */
export function findNames(project: ProjectFiles, query: string): Findings<string> {
  const { found: paths, shortfall } = listProject(project);
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const leads = (path: string): number =>
    Number(path.toLowerCase().startsWith(wanted, path.lastIndexOf('/') + 1));
  const found = paths
    .filter((path) => words.every((word) => path.toLowerCase().includes(word)))
    .sort((a, b) => leads(b) - leads(a));
  if (found.length <= MAX_HITS) return { found, shortfall };
  const cut = `These are the first ${MAX_HITS} of ${counted(found.length)}. Type more of the name.`;
  return { found: found.slice(0, MAX_HITS), shortfall: shortfall ? `${cut} ${shortfall}` : cut };
}

/** Lines that hold `query`, in either case. */
export async function findText(project: ProjectFiles, query: string): Promise<Findings<SearchHit>> {
  const { found: paths, shortfall } = listProject(project);
  const found: SearchHit[] = [];
  const tooLarge: string[] = [];
  const wanted = query.toLowerCase();
  const findings = (stop: string | undefined): Findings<SearchHit> => {
    const others = tooLarge.length > 1 ? ` and ${tooLarge.length - 1} more` : '';
    const left = tooLarge.length > 0 && `Not searched, being over 2 MB: ${tooLarge[0]}${others}.`;
    return { found, shortfall: [stop, left].filter(Boolean).join(' ') || undefined };
  };
  for (const path of paths) {
    const lines = orNothing(() => project.readText(path).split('\n'));
    if (lines.length === 0 && isTooLarge(project, path)) tooLarge.push(path);
    for (const [index, text] of lines.entries()) {
      const column = text.toLowerCase().indexOf(wanted) + 1;
      if (!column) continue;
      if (found.length === MAX_HITS)
        return findings(`Stopped after ${MAX_HITS} lines, in ${path}. Type more of the text.`);
      found.push({ path, line: index + 1, column, text: text.trim().slice(0, LONGEST_SHOWN_LINE) });
    }
    // Yields, so that terminals keep echoing while a large project is searched.
    await new Promise(setImmediate);
  }
  return findings(shortfall);
}
