import { SvelteMap } from 'svelte/reactivity';
import type { FolderEntry } from '../../../shared/api';
import { lab } from '../../app/lab';

export interface TreeRow extends FolderEntry {
  path: string;
  depth: number;
  isOpen: boolean;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The project's files, as far as the user has opened its folders. */
class Tree {
  private readonly listings = new SvelteMap<string, FolderEntry[]>();
  private chosen = $state<string>();
  readonly rows = $derived(this.rowsUnder('', 0));
  readonly selected = $derived(this.rows.find(({ path }) => path === this.chosen));

  async start(): Promise<void> {
    lab.watch('files', {}, async (folders) => {
      for (const folder of folders.filter((name) => this.listings.has(name))) {
        await this.open(folder).catch(() => this.listings.delete(folder));
      }
    });
    await this.open('');
  }

  select(path: string): void {
    this.chosen = path;
  }

  async open(path: string): Promise<void> {
    this.listings.set(path, await lab.call('files.list', { path }));
  }

  /** Opens the folders on the way to a file. */
  async reveal(path: string): Promise<void> {
    for (let folder = folderOf(path); folder; folder = folderOf(folder)) {
      if (!this.listings.has(folder)) await this.open(folder);
    }
  }

  close(path: string): void {
    this.listings.delete(path);
  }

  private rowsUnder(folder: string, depth: number): TreeRow[] {
    return (this.listings.get(folder) ?? []).flatMap((entry) => {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      const row = { ...entry, path, depth, isOpen: entry.isFolder && this.listings.has(path) };
      return row.isOpen ? [row, ...this.rowsUnder(path, depth + 1)] : [row];
    });
  }
}

export const tree = new Tree();
