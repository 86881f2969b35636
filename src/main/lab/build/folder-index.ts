/** The files of a project's folder, as a build looks through them. */
import { readdirSync, type Dirent } from 'node:fs';
import { dirname, join, parse, relative, sep } from 'node:path';
import { canonicalPath, pathWithin, statusOf } from '../../host/paths';

/** A home folder may be opened by mistake, and Run must still answer. */
export const MOST_ENTRIES = 20_000;
export const UNSEARCHED = /^(\..*|node_modules)$/;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** The name that the lab file and the window have for a path. */
export const nameIn = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, '/');

/** How far apart two folders are. A step up counts for more than any number of steps down. */
export function distance(from: string, to: string): number {
  const steps = relative(from, to).split(sep).filter(Boolean);
  return steps.reduce((sum, step) => sum + (step === '..' ? 100 : 1), 0);
}

/** It reads the disk when it is first asked, and never again. Paths are full ones. */
export class FolderIndex {
  /** The folder has more than was looked at. */
  isCut = false;
  private all?: string[];
  private byStem?: Map<string, string[]>;

  /** The folder of `near` is looked through first, so that the limit does not hide its files. */
  constructor(
    readonly folder: string,
    private readonly near?: string,
    private readonly depth = Infinity,
  ) {}

  /** The shallowest first. Hidden files, and links to folders or out of the project, are left out. */
  get files(): string[] {
    return (this.all ??= this.walk());
  }

  /** The files whose name is this but for the extension. */
  withStem(stem: string): string[] {
    if (!this.byStem) {
      this.byStem = new Map();
      for (const path of this.files) {
        const { name } = parse(path);
        const namesakes = this.byStem.get(name);
        if (namesakes) namesakes.push(path);
        else this.byStem.set(name, [path]);
      }
    }
    return this.byStem.get(stem) ?? [];
  }

  private walk(): string[] {
    const files: string[] = [];
    const seen = new Set<string>();
    for (const start of this.starts()) {
      const queue = [{ folder: start, depth: 1 }];
      for (const { folder, depth } of queue) {
        if (seen.has(folder)) continue;
        seen.add(folder);
        this.isCut = files.length + seen.size > MOST_ENTRIES;
        if (this.isCut) return files;
        for (const entry of entriesOf(folder).filter(({ name }) => !UNSEARCHED.test(name))) {
          const path = join(folder, entry.name);
          if (entry.isDirectory() && depth < this.depth)
            queue.push({ folder: path, depth: depth + 1 });
          else if (entry.isFile() || (entry.isSymbolicLink() && this.leadsToOwnFile(path)))
            files.push(path);
        }
      }
    }
    return files;
  }

  /** From the folder of `near` up to the project's. */
  private starts(): string[] {
    const inside = this.near && pathWithin(this.folder, dirname(this.near));
    const parts = inside ? inside.split(sep) : [];
    const inner = parts.map((_, index) => join(this.folder, ...parts.slice(0, index + 1)));
    return [...inner.reverse(), this.folder];
  }

  private leadsToOwnFile(link: string): boolean {
    const isInside = pathWithin(canonicalPath(this.folder), canonicalPath(link)) !== undefined;
    return isInside && statusOf(link)?.isFile() === true;
  }
}
