import type { Draft, SourcePlace } from '../../../shared/api';
import type { Diagnostic } from '../../../shared/diagnostic';
import { Emitter } from '../../../shared/emitter';
import { languageOf, sourceLanguageOf } from '../../../shared/languages';
import { dock } from '../../app/dock';
import { lab } from '../../app/lab';
import { Preference } from '../../app/preferences';
import { PINNED, workspace } from '../../app/workspace.svelte';
import { folderOf } from '../files/tree.svelte';
import { isServed } from './language/served';
import { isLibraryFile, readFile } from './library';
import { OpenFile } from './open-file.svelte';

type TextPosition = Pick<Diagnostic, 'file' | 'line' | 'column'>;

const savedTabs = new Preference<{ paths: string[]; active: string }>('tabs', 'project');

/** The open files, and what the last build said. */
class Editor {
  files = $state.raw<OpenFile[]>([]);
  active = $state.raw<OpenFile>();
  showsAssembly = $state(false);
  /** Grows when a file changes on disk, for what depends on the whole project. */
  diskChanges = $state(0);
  readonly renamed = new Emitter<{ path: string; to: string }>();
  private built = $state.raw<Diagnostic[]>([]);

  /** The active file's present diagnostics, then the last build's for the other files. */
  readonly problems = $derived.by(() => {
    const live = this.active?.checked.diagnostics ?? [];
    const isNew = ({ file, line, message }: Diagnostic): boolean =>
      !live.some(
        (other) => other.file === file && other.line === line && other.message === message,
      );
    return [...live, ...this.built.filter(isNew)];
  });

  /** The source or header that tells Run which of the project's programs is meant. */
  sourceInView(): string | undefined {
    // A satellite's own window has no tabs, and goes by those of the window that opened it.
    const inherited = PINNED ? savedTabs.get()?.active : undefined;
    const paths = [inherited, this.active?.path];
    return paths.find((path) => path && languageOf(path) && !isLibraryFile(path));
  }

  async start(): Promise<void> {
    lab.watch('files', {}, async (folders) => {
      this.diskChanges++;
      const touched = this.files.filter(({ path }) => folders.includes(folderOf(path)));
      await Promise.all(touched.map((file) => file.refresh()));
    });
    // A file that cannot be saved is left as a draft, and whoever pressed Run is told why.
    lab.watch('drafts.wanted', {}, () => this.saveAll().catch(() => this.keepDrafts()));
    addEventListener('beforeunload', () => void this.keepDrafts());
    if (!PINNED) await this.restore();
  }

  async jumpTo({ file: path, line, column }: TextPosition): Promise<void> {
    if (path === undefined) return;
    const file = await this.open(path);
    if (line) file.goTo(line, column);
    this.activate(file);
    dock.focus('editor');
  }

  /** Shows a line in the editor, and leaves the focus where it is. */
  async showLine({ path, line }: SourcePlace): Promise<void> {
    const file = await this.open(path);
    file.showLine(line);
    this.activate(file);
  }

  activate(file: OpenFile | undefined): void {
    this.active = file;
    if (!PINNED)
      savedTabs.set({ paths: this.files.map(({ path }) => path), active: file?.path ?? '' });
  }

  /** Closes it, saved or not. */
  async discard(file: OpenFile): Promise<void> {
    const index = this.files.indexOf(file);
    // Reverts the text first, so that breakpoints which moved with the edits move back.
    file.revert();
    this.files = this.files.toSpliced(index, 1);
    this.activate(file === this.active ? (this.files[index] ?? this.files.at(-1)) : this.active);
    await file.dropDraft();
  }

  async rename(path: string, to: string): Promise<void> {
    const moved = this.files.filter((file) => `${file.path}/`.startsWith(`${path}/`));
    await this.saveAll(moved);
    await lab.call('files.rename', { path, to });
    this.renamed.emit({ path, to });
    for (const file of moved) {
      await this.discard(file);
      this.activate(await this.open(to + file.path.slice(path.length)));
    }
  }

  async saveAll(files = this.files): Promise<void> {
    await Promise.all(files.filter(({ isDirty }) => isDirty).map((file) => file.save()));
  }

  async keepDrafts(): Promise<void> {
    await Promise.all(this.files.filter(({ isDirty }) => isDirty).map((file) => file.keepDraft()));
  }

  /** Lists what a build said and goes to its first error. False if there is none. */
  async showBuild(diagnostics: Diagnostic[]): Promise<boolean> {
    this.built = diagnostics;
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (errors.length === 0) return false;
    dock.reveal('editor');
    // An error in a file outside the project stays in the list.
    await this.jumpTo(errors.find(({ line }) => line) ?? {}).catch(() => {});
    return true;
  }

  /** The last build's diagnostics for a file are stale once the file has been checked again. */
  async check(file: OpenFile, satellite: string | undefined): Promise<void> {
    await file.check(satellite);
    // Only a build can say what is wrong with a Makefile.
    if (!isServed(file.path)) return;
    this.built = this.built.filter(({ file: path, line }) => path !== file.path || !line);
  }

  /** Gives the file a tab, and leaves the active one as it is. */
  async open(asked: string, draft?: Draft): Promise<OpenFile> {
    let path = asked;
    const find = (): OpenFile | undefined => this.files.find((file) => file.path === path);
    if (find()) return find()!;
    const reading = readFile(path);
    const content = await (draft ? reading.catch(() => undefined) : reading);
    // One file has one tab, whichever link or spelling led to it.
    path = content?.path ?? asked;
    if (!find()) this.files = [...this.files, new OpenFile(path, content, draft)];
    return find()!;
  }

  private async restore(): Promise<void> {
    const drafts = await lab.call('drafts.all', {});
    const tabs = savedTabs.get() ?? (await this.firstTabs());
    for (const path of [...tabs.paths, ...drafts.map((draft) => draft.path)]) {
      // A file that has gone since just loses its tab.
      await this.open(
        path,
        drafts.find((draft) => draft.path === path),
      ).catch(() => {});
    }
    this.activate(this.files.find(({ path }) => path === tabs.active) ?? this.files[0]);
  }

  private async firstTabs(): Promise<{ paths: string[]; active: string }> {
    const sources = (await lab.call('files.all', {})).filter(sourceLanguageOf);
    const first =
      workspace.state.project.files?.find((path) => sources.includes(path)) ??
      sources.find((path) => /(^|\/)main\.\w+$/i.test(path)) ??
      sources.at(0);
    return { paths: first ? [first] : [], active: first ?? '' };
  }
}

export const editor = new Editor();
