<script lang="ts">
  import { Compartment, EditorState } from '@codemirror/state';
  import { Decoration, EditorView } from '@codemirror/view';
  import type { AssemblyLine } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { workspace } from '../../app/workspace.svelte';
  import { debugging } from '../debugger/debugging.svelte';
  import { edited } from '../debugger/edited.svelte';
  import { assembly } from './assembly-language';
  import { look } from './look';
  import type { OpenFile } from './open-file.svelte';

  const MARK = Decoration.line({ class: 'from-this-line' });
  const ARROW = Decoration.line({ class: 'current-line innermost' });
  const NONE: AssemblyLine[] = [{ text: '/ The assembly shows once the file compiles.' }];

  const { file }: { file: OpenFile } = $props();
  const marks = new Compartment();
  /** The file's code in the program that is being debugged, if it has any. */
  let built = $state.raw<AssemblyLine[]>();
  const lines = $derived(built ?? file.checked.assembly ?? NONE);
  const sourceLine = $derived.by(() => {
    const place = { path: file.path, line: file.cursor.line };
    if (!built) return place.line;
    return edited.isNew(place) ? 0 : edited.lineAsBuilt(place);
  });
  const pc = $derived(
    debugging.canLook && !debugging.frame?.level ? debugging.frame?.pc : undefined,
  );
  /** Differs for each program that the debugger has. */
  const program = $derived.by(() => {
    if (!debugging.isActive) return undefined;
    const run = debugging.isLive
      ? workspace.satellite?.program?.run
      : debugging.state.stop?.frame.pc;
    return `${debugging.satellite} ${run}`;
  });

  $effect(() => {
    built = undefined;
    if (!program) return;
    let isWanted = true;
    lab.call('debug.assembly', { satellite: debugging.satellite, path: file.path }).then(
      (code) => void (isWanted && code.length > 0 && (built = code)),
      // The program has ended meanwhile.
      () => {},
    );
    return () => (isWanted = false);
  });

  const view = new EditorView({
    extensions: [
      look,
      assembly,
      marks.of([]),
      EditorState.readOnly.of(true),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ 'aria-label': 'Generated assembly', tabindex: '0' }),
      EditorView.updateListener.of(({ state, transactions }) => {
        if (!transactions.some((transaction) => transaction.isUserEvent('select'))) return;
        const from = lines[state.doc.lineAt(state.selection.main.head).number - 1].sourceLine;
        if (from) file.goTo(built ? edited.lineNow({ path: file.path, line: from }) : from);
      }),
    ],
  });

  $effect(() => {
    const insert = lines.map(({ text }) => text).join('\n');
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
  });

  $effect(() => {
    const starts = lines.flatMap((line, index) =>
      line.sourceLine === sourceLine ? [view.state.doc.line(index + 1).from] : [],
    );
    const current = pc === undefined ? -1 : lines.findIndex(({ address }) => address === pc);
    const here = current < 0 ? undefined : view.state.doc.line(current + 1).from;
    const ranges = starts.filter((start) => start !== here).map((start) => MARK.range(start));
    const decorations = Decoration.set(
      here === undefined ? ranges : [...ranges, ARROW.range(here)],
      true,
    );
    const effects = [marks.reconfigure(EditorView.decorations.of(decorations))];
    if (starts.length > 0 && !view.hasFocus)
      effects.push(EditorView.scrollIntoView(starts[0], { y: 'center' }));
    view.dispatch({ effects });
  });
</script>

<section aria-label="Assembly">
  <p class="muted clip">{built ? 'The build being debugged' : 'As Run would build this text'}</p>
  <div
    {@attach (parent) => {
      parent.append(view.dom);
      return () => view.destroy();
    }}
  ></div>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    flex: 0 0 42%;
    min-width: 0;
    border-left: 1px solid var(--border);
    background: var(--surface-sunken);
    font-size: var(--text-small);
  }
  p {
    flex: none;
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--border);
  }
  div {
    flex: 1;
    min-height: 0;
  }
</style>
