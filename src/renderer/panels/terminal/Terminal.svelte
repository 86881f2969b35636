<script lang="ts">
  import { ChevronDown, ChevronUp, X } from 'lucide';
  import { untrack } from 'svelte';
  import type { SatelliteProps } from '../../app/panel';
  import { theme } from '../../app/theme.svelte';
  import { hasProgram } from '../../app/workspace.svelte';
  import Button from '../../ui/Button.svelte';
  import { Screen, terminalColours } from './screen';
  import { search } from './search.svelte';
  import { size } from './size.svelte';

  const { satellite }: SatelliteProps = $props();
  let element: HTMLElement;
  let screen = $state.raw<Screen>();
  let query = $state('');
  let found = $state({ resultIndex: -1, resultCount: 0 });
  let hasOverrun = $state(false);
  let isDismissed = $state(false);
  const run = $derived(satellite.program?.run);

  // At a change of size the screen is made anew, so that what was drawn falls into place.
  $effect(() => {
    const { isStandard } = size;
    return untrack(() => open(isStandard));
  });

  $effect(() => {
    void [run, size.isStandard];
    hasOverrun = isDismissed = false;
  });

  function open(isStandard: boolean): () => void {
    const options = {
      satellite: satellite.name,
      isStandard,
      hasProgram: () => hasProgram(satellite),
    };
    const made = (screen = new Screen(element, options));
    made.overrun.on(() => (hasOverrun = true));
    made.finder.onDidChangeResults((results) => (found = results));
    // A search selects its match again after any output, so Ctrl+C would copy and never interrupt.
    made.keyUsed.on(() => search.requests > 0 && closeSearch());
    return () => {
      search.requests = 0;
      made.dispose();
    };
  }

  $effect(() => {
    if (screen) screen.terminal.options.theme = terminalColours();
  });

  function find(direction: 'findNext' | 'findPrevious', incremental = false): void {
    const [match, active] = [theme.token('caution'), theme.token('accent')];
    const decorations = {
      matchBorder: match,
      matchOverviewRuler: match,
      activeMatchBorder: active,
      activeMatchColorOverviewRuler: active,
    };
    screen?.finder[direction](query, { incremental, decorations });
  }

  function closeSearch(): void {
    search.requests = 0;
    screen?.finder.clearDecorations();
    screen?.terminal.clearSelection();
    screen?.terminal.focus();
  }

  function onkeydown({ key, shiftKey }: KeyboardEvent): void {
    if (key === 'Enter') find(shiftKey ? 'findNext' : 'findPrevious');
    if (key === 'Escape') closeSearch();
  }
</script>

<div class="panel">
  <div class="screen" class:standard={size.isStandard} bind:this={element}></div>
  {#if hasOverrun && !isDismissed && !search.requests}
    <div class="strip offer" role="status">
      The program draws beyond this terminal's edge.
      <Button label="Use 24×80" onclick={() => size.toggle()} />
      <Button icon={X} label="Keep this size" bare onclick={() => (isDismissed = true)} />
    </div>
  {/if}
  {#if search.requests}
    <div class="strip" role="search">
      <input
        class="machine"
        aria-label="Find in terminal"
        placeholder="Find"
        bind:value={query}
        oninput={() => find('findPrevious', true)}
        {onkeydown}
        {@attach (input) => void (search.requests && (input.focus(), input.select()))}
      />
      <output class="muted">
        {query ? `${found.resultIndex + 1} of ${found.resultCount}` : ''}
      </output>
      <Button icon={ChevronUp} label="Earlier match" bare onclick={() => find('findPrevious')} />
      <Button icon={ChevronDown} label="Later match" bare onclick={() => find('findNext')} />
      <Button icon={X} label="Close search" bare onclick={closeSearch} />
    </div>
  {/if}
</div>

<style>
  .screen {
    flex: 1;
    min-height: 0;
    margin: 6px 0 var(--space-1) var(--space-3);
    overflow: hidden;
  }
  /* In a panel that is too small even for the smallest letters, the screen scrolls. */
  .standard {
    overflow: auto;
  }
  /* xterm.js works out the contrast of reverse video from the wrong colour, and greys it. */
  .screen :global(.xterm-bg-257:not([class*='xterm-fg-'])) {
    color: var(--surface) !important;
  }
  .screen :global(.xterm-viewport) {
    overflow: hidden;
    background: none;
  }
  .strip {
    position: absolute;
    top: var(--space-1);
    right: var(--space-4);
    z-index: 10;
    gap: 2px;
    padding-inline: var(--space-1);
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface-raised);
  }
  .offer {
    gap: var(--space-2);
    max-width: calc(100% - 2 * var(--space-4));
    padding-left: var(--space-3);
    background: var(--caution-wash);
    white-space: normal;
  }
  output {
    min-width: 64px;
    text-align: center;
  }
</style>
