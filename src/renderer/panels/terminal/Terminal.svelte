<script lang="ts">
  import { ChevronDown, ChevronUp, X } from 'lucide';
  import { onMount } from 'svelte';
  import type { SatelliteProps } from '../../app/panel';
  import { theme } from '../../app/theme.svelte';
  import Button from '../../ui/Button.svelte';
  import { Screen, terminalColours } from './screen';
  import { search } from './search.svelte';

  const { satellite }: SatelliteProps = $props();
  let element: HTMLElement;
  let screen = $state.raw<Screen>();
  let query = $state('');
  let found = $state({ resultIndex: -1, resultCount: 0 });

  onMount(() => {
    const made = (screen = new Screen(satellite.name, element));
    made.finder.onDidChangeResults((results) => (found = results));
    // A search selects its match again after any output, so Ctrl+C would copy and never interrupt.
    made.keyUsed.on(() => search.requests > 0 && closeSearch());
    return () => {
      search.requests = 0;
      made.dispose();
    };
  });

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
  <div class="screen" bind:this={element}></div>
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
  output {
    min-width: 64px;
    text-align: center;
  }
</style>
