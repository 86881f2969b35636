import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { Emitter } from '../../../shared/emitter';

/** Changes are gathered for this long, since one save makes several. */
const GATHER_MS = 60;
const MAX_FOLDERS = 500;

/** Notices changes in the folders that someone has looked at, so a large tree costs nothing. */
export class FolderWatch {
  /** The folders that changed, by their names in the project. */
  readonly changed = new Emitter<string[]>();
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly gathered = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly root: string) {}

  include(folder: string): void {
    const old = this.watchers.get(folder);
    if (!old && this.watchers.size >= MAX_FOLDERS) return;
    try {
      // Made anew, because a folder that was deleted and made again has left its watcher behind.
      const watcher = watch(join(this.root, folder), { persistent: false }, () =>
        this.note(folder),
      );
      watcher.on('error', () => watcher.close());
      this.watchers.set(folder, watcher);
    } catch {
      // Some file systems cannot be watched. A save still notices that its file has changed.
      this.watchers.delete(folder);
    }
    old?.close();
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers.values()) watcher.close();
  }

  private note(folder: string): void {
    this.gathered.add(folder);
    this.timer ??= setTimeout(() => {
      const folders = [...this.gathered];
      this.gathered.clear();
      this.timer = undefined;
      this.changed.emit(folders);
    }, GATHER_MS);
  }
}
