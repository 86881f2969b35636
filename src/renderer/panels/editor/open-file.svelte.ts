import { setDiagnostics, type Diagnostic as Underline } from '@codemirror/lint';
import {
  EditorState,
  Text,
  type StateEffect,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { CheckResult, Draft, FileContent } from '../../../shared/api';
import type { Diagnostic } from '../../../shared/diagnostic';
import { inWindowWords } from '../../../shared/remedies';
import { Emitter } from '../../../shared/emitter';
import { lab } from '../../app/lab';
import { attempt } from '../../app/notices.svelte';
import { changeBetween } from './change-between';
import { extensionsFor } from './extensions';
import { isLibraryFile, readFile } from './library';

const DRAFT_DELAY_MS = 300;

/** What is kept in sight above and below a line that is shown. */
const CONTEXT_PIXELS = 60;

/** Each change to the text of an open file, in sight or not. */
export const edits = new Emitter<{ path: string; transaction: Transaction }>();

export function offsetOf(text: Text, line = 1, column = 1): number {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return Math.min(from + Math.max(column, 1) - 1, to);
}

/** A file in a tab: its text, and how that stands to the disk. */
export class OpenFile {
  state = $state.raw<EditorState>()!;
  format = $state('');
  /** What has happened to it on disk that the text here does not show. */
  conflict = $state<'changed' | 'deleted'>();
  checked = $state.raw<CheckResult>({ diagnostics: [] });
  /** Set while it is in sight. */
  view?: EditorView;
  scroll?: StateEffect<unknown>;
  private saved = $state.raw<Text>();
  private revision: string;
  private draftTimer?: ReturnType<typeof setTimeout>;
  private diskWork: Promise<unknown> = Promise.resolve();

  readonly text = $derived(this.state.doc);
  readonly isDirty = $derived(!this.saved?.eq(this.text));
  readonly cursor = $derived.by(() => {
    const { head } = this.state.selection.main;
    const { number, from } = this.text.lineAt(head);
    return { line: number, column: head - from + 1 };
  });

  /** With no `content` the file is gone, and only its draft is left. */
  constructor(
    readonly path: string,
    content: FileContent | undefined,
    draft?: Draft,
  ) {
    const { text, revision } = (draft ?? content)!;
    const follow = EditorView.updateListener.of(({ transactions, docChanged }) => {
      for (const transaction of transactions) this.take(transaction);
      if (docChanged)
        this.draftTimer ??= setTimeout(() => attempt(this.keepDraft()), DRAFT_DELAY_MS);
    });
    this.state = EditorState.create({ doc: text, extensions: [extensionsFor(path, text), follow] });
    this.revision = revision;
    this.format = content?.format ?? '';
    this.saved = content && Text.of(content.text.split('\n'));
    this.conflict = content ? (content.revision === revision ? undefined : 'changed') : 'deleted';
  }

  get name(): string {
    return this.path.slice(this.path.lastIndexOf('/') + 1);
  }

  get isReadOnly(): boolean {
    return isLibraryFile(this.path);
  }

  apply(change: TransactionSpec): void {
    if (this.view) this.view.dispatch(change);
    else this.take(this.state.update(change));
  }

  goTo(line: number, column?: number): void {
    const anchor = offsetOf(this.text, line, column);
    this.scroll = EditorView.scrollIntoView(anchor, { y: 'center' });
    this.apply({ selection: { anchor }, effects: this.scroll });
  }

  /** As `goTo`, but scrolls no more than it must. */
  showLine(line: number): void {
    if (!this.view) return this.goTo(line);
    const anchor = offsetOf(this.text, line);
    const { top } = this.view.lineBlockAt(anchor);
    const { scrollTop, clientHeight } = this.view.scrollDOM;
    if (top < scrollTop || top > scrollTop + clientHeight) return this.goTo(line);
    const effects = EditorView.scrollIntoView(anchor, { yMargin: CONTEXT_PIXELS });
    this.apply({ selection: { anchor }, effects });
  }

  /** Goes back to the saved text. */
  revert(): void {
    if (this.saved) this.replaceText(this.saved.toString());
  }

  /** Asks the lab what is wrong with the text as it stands, and underlines that. */
  async check(satellite: string | undefined): Promise<void> {
    if (this.isReadOnly) return;
    const { path, text } = this;
    const checked = await lab.call('build.check', { satellite, path, text: text.toString() });
    if (text !== this.text) return;
    // The last good assembly stays while the source is half typed.
    this.checked = { ...checked, assembly: checked.assembly ?? this.checked.assembly };
    const own = checked.diagnostics.filter(({ file, line }) => file === path && line);
    this.apply(
      setDiagnostics(
        this.state,
        own.map((diagnostic) => this.underline(diagnostic)),
      ),
    );
  }

  /** Throws if the disk has a change that this would lose, unless told to overwrite. */
  save(overwrite = false): Promise<void> {
    return this.inTurn(async () => {
      if (this.isReadOnly) return;
      const { path, text } = this;
      const revision = overwrite ? undefined : this.revision;
      const result = await lab.call('files.write', { path, text: text.toString(), revision });
      this.conflict = result.saved ? undefined : 'changed';
      if (!result.saved) throw new Error(`${path} has changed on disk. Choose which text to keep.`);
      [this.saved, this.revision] = [text, result.revision];
      await this.keepDraft();
    });
  }

  /** Reloads the file from disk. Unsaved text is replaced only with `discard`. */
  refresh(discard = false): Promise<void> {
    return this.inTurn(async () => {
      const content = await readFile(this.path).catch(() => undefined);
      this.conflict = content ? undefined : 'deleted';
      if (!content || (content.revision === this.revision && !discard)) return;
      if (this.isDirty && !discard && content.text !== this.text.toString()) {
        this.conflict = 'changed';
        return;
      }
      this.replaceText(content.text);
      [this.saved, this.revision, this.format] = [this.text, content.revision, content.format];
      await this.keepDraft();
    });
  }

  /** Hands unsaved text to the lab, where it outlives this window. */
  keepDraft(): Promise<void> {
    if (!this.isDirty) return this.dropDraft();
    this.stopDraftTimer();
    const { path, revision } = this;
    return lab.call('drafts.keep', { path, revision, text: this.text.toString() });
  }

  dropDraft(): Promise<void> {
    this.stopDraftTimer();
    return lab.call('drafts.drop', { path: this.path });
  }

  private take(transaction: Transaction): void {
    this.state = transaction.state;
    if (transaction.docChanged) edits.emit({ path: this.path, transaction });
  }

  private replaceText(text: string): void {
    this.apply({ changes: changeBetween(this.text.toString(), text) });
  }

  private stopDraftTimer(): void {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
  }

  /** One at a time, so that a save's own echo from the disk is not taken for a change. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.diskWork.then(work);
    this.diskWork = done.catch(() => {});
    return done;
  }

  private underline({ line, column, severity, message }: Diagnostic): Underline {
    const from = offsetOf(this.text, line, column);
    const end = this.text.lineAt(from).to;
    const to = column ? (this.state.wordAt(from)?.to ?? Math.min(from + 1, end)) : end;
    return {
      from,
      to,
      message: inWindowWords(message),
      severity: severity === 'note' ? 'info' : severity,
    };
  }
}
