<script lang="ts">
  import { EditorView } from '@codemirror/view';
  import { Columns2 } from 'lucide';
  import { untrack } from 'svelte';
  import { isCompiledSource } from '../../../shared/languages';
  import { attempt } from '../../app/notices.svelte';
  import { workspace } from '../../app/workspace.svelte';
  import Banner from '../../ui/Banner.svelte';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import { appearance } from './appearance.svelte';
  import Assembly from './Assembly.svelte';
  import { editor } from './editor.svelte';
  import Gauge from './Gauge.svelte';
  import References from './language/References.svelte';
  import type { OpenFile } from './open-file.svelte';
  import ProblemCount from './ProblemCount.svelte';
  import Problems from './Problems.svelte';
  import Tabs from './Tabs.svelte';

  const CHECK_DELAY_MS = 300;
  const WHEEL_STEP = 40;

  let turned = 0;
  const file = $derived(editor.active);
  const isCompiled = $derived(isCompiledSource(file?.path ?? ''));
  const satellite = $derived(workspace.satellite?.name);
  const connection = $derived(workspace.satellite?.connection);

  /** Unless the user has scrolled well away from it. */
  function keepCursorInSight(view: EditorView): void {
    const { head } = view.state.selection.main;
    const { top, height } = view.scrollDOM.getBoundingClientRect();
    const below = (view.coordsAtPos(head)?.bottom ?? 0) - top - height;
    if (below > 0 && below < height) view.dispatch({ effects: EditorView.scrollIntoView(head) });
  }

  function show(shown: OpenFile, parent: HTMLElement): () => void {
    const view = new EditorView({ state: shown.state, parent, scrollTo: shown.scroll });
    shown.view = view;
    view.scrollDOM.addEventListener('scroll', () => (shown.scroll = view.scrollSnapshot()));
    // A list of problems that opens under the text must not hide the line being typed.
    const resizes = new ResizeObserver(() => view.hasFocus && keepCursorInSight(view));
    resizes.observe(parent);
    $effect(() => {
      const effects = appearance.effect();
      untrack(() => view.dispatch({ effects }));
    });
    return () => {
      resizes.disconnect();
      shown.view = undefined;
      view.destroy();
    };
  }

  /** Control with the wheel, or a pinch, sizes the text and not the whole window. */
  function onwheel(event: WheelEvent): void {
    if (!event.ctrlKey) return;
    event.preventDefault();
    turned += event.deltaY;
    if (Math.abs(turned) < WHEEL_STEP) return;
    appearance.setFontSize(appearance.fontSize - Math.sign(turned));
    turned = 0;
  }

  $effect(() => {
    if (!file) return;
    void [file.text, editor.diskChanges, connection];
    const checked = file;
    const timer = setTimeout(() => attempt(editor.check(checked, satellite)), CHECK_DELAY_MS);
    return () => clearTimeout(timer);
  });
</script>

<div class="panel">
  {#if file}
    <div class="top">
      <Tabs />
      <Button
        icon={Columns2}
        label="Assembly"
        quiet
        pressed={editor.showsAssembly && isCompiled}
        hint="Show the generated assembly beside the source"
        disabled={isCompiled ? undefined : 'Only a C file has generated assembly.'}
        onclick={() => (editor.showsAssembly = !editor.showsAssembly)}
      />
    </div>
    {#if file.conflict === 'changed'}
      <Banner text="{file.name} has changed on disk, and has unsaved changes here.">
        <Button label="Load from disk" onclick={() => attempt(file.refresh(true))} />
        <Button label="Keep mine" onclick={() => attempt(file.save(true))} />
      </Banner>
    {:else if file.conflict === 'deleted'}
      <Banner text="{file.name} is no longer on disk as text.">
        <Button label="Save it again" onclick={() => attempt(file.save(true))} />
      </Banner>
    {/if}
    <div class="texts" {onwheel}>
      {#key file}
        <div class="grow" {@attach (parent) => untrack(() => show(file, parent))}></div>
        {#if editor.showsAssembly && isCompiled}<Assembly {file} />{/if}
      {/key}
    </div>
  {:else}
    <Empty>Open a file from the Files panel, or make one from the File menu.</Empty>
  {/if}
  <References />
  <Problems />
  {#if file}
    <div class="strip muted">
      <Gauge />
      <span class="grow"></span>
      <ProblemCount />
      <span class="place">Line {file.cursor.line}, column {file.cursor.column}</span>
      <span class="clip">{file.isReadOnly ? "The library's: read only" : file.format}</span>
    </div>
  {/if}
</div>

<style>
  .top {
    display: flex;
    flex: none;
    align-items: center;
    padding: var(--space-1);
    font-size: var(--text-small);
  }
  .texts {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .strip {
    gap: var(--space-4);
    min-height: 26px;
    padding-inline: var(--space-3);
    border-top: 1px solid var(--border);
  }
  .place {
    font-variant-numeric: tabular-nums;
  }
</style>
