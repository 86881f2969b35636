<script lang="ts">
  import { ArrowLeft, ArrowRight, Maximize2, PanelLeft } from 'lucide';
  import { onMount } from 'svelte';
  import { dock } from '../../app/dock';
  import { IS_MAC, keysOf } from '../../app/keys';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Article from './Article.svelte';
  import Contents from './Contents.svelte';
  import Hits from './Hits.svelte';
  import { reader, type Visit } from './reader.svelte';

  /** A narrower panel has no room for the list beside the page, and lays it over the page. */
  const ROOMY_WIDTH = 560;
  const HISTORY_KEYS: Record<string, 1 | -1> = IS_MAC
    ? { 'Mod+[': -1, 'Mod+]': 1 }
    : { 'Alt+ArrowLeft': -1, 'Alt+ArrowRight': 1 };

  let book = $state.raw<typeof import('./book')>();
  let hasFailed = $state(false);
  let panel: HTMLElement;
  let field: HTMLInputElement;
  let width = $state(ROOMY_WIDTH);
  const isRoomy = $derived(width >= ROOMY_WIDTH);
  let showsList = $derived(isRoomy);

  const isSearching = $derived(reader.query.trim() !== '');
  const hits = $derived(book && isSearching ? book.find(reader.query) : []);

  onMount(() => void import('./book').then((loaded) => (book = loaded)).catch(fail));

  function fail(): void {
    hasFailed = true;
  }

  function go(visit: Visit): void {
    reader.go(visit);
    if (isRoomy) return;
    showsList = false;
    panel.querySelector('article')?.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    const keys = keysOf(event);
    if (keys in HISTORY_KEYS) reader.step(HISTORY_KEYS[keys]);
    else if (keys === 'Mod+F') field.select();
    else if (event.target !== field) return;
    else if (keys === 'ArrowDown') panel.querySelector<HTMLElement>('nav button')?.focus();
    else if (keys === 'Enter' && hits[0]) go({ ...hits[0], found: hits[0].excerpt.found });
    else return;
    event.preventDefault();
  }
</script>

<div class="panel" role="presentation" bind:this={panel} bind:clientWidth={width} {onkeydown}>
  <div class="strip">
    <Button
      icon={PanelLeft}
      label="Contents"
      bare
      pressed={showsList && !isSearching}
      onclick={() => ([showsList, reader.query] = [isSearching || !showsList, ''])}
    />
    <Button
      icon={ArrowLeft}
      label="Back"
      bare
      disabled={reader.canStep(-1) ? undefined : 'This is the first page that you opened.'}
      onclick={() => reader.step(-1)}
    />
    <Button
      icon={ArrowRight}
      label="Forward"
      bare
      disabled={reader.canStep(1) ? undefined : 'This is the last page that you opened.'}
      onclick={() => reader.step(1)}
    />
    <input
      class="grow"
      type="search"
      aria-label="Search the manual"
      placeholder="Search the manual"
      spellcheck="false"
      maxlength="100"
      data-main-control={reader.wants === 'search' || undefined}
      bind:this={field}
      bind:value={reader.query}
      oninput={() => (showsList = isRoomy || isSearching)}
    />
    <Button
      icon={Maximize2}
      label="Maximise or restore the manual"
      bare
      onclick={() => dock.toggleMaximised()}
    />
  </div>
  {#if hasFailed}
    <Empty>
      The manual could not be loaded, because SPS has stopped or has been replaced.
      {#snippet action()}<Button label="Reload" onclick={() => location.reload()} />{/snippet}
    </Empty>
  {:else}
    <div class="body">
      {#if book && showsList}
        <div class="list" class:over={!isRoomy}>
          {#if isSearching}<Hits {hits} {go} />{:else}<Contents pages={book.CONTENTS} {go} />{/if}
        </div>
      {/if}
      <Article pages={book?.PAGES} />
    </div>
  {/if}
</div>

<style>
  .strip {
    gap: var(--space-1);
    border-bottom: 1px solid var(--border);
  }
  input {
    margin-inline: var(--space-1);
  }
  .body {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .list {
    flex: none;
    width: clamp(190px, 28%, 300px);
    padding: var(--space-1);
    overflow: auto;
    border-right: 1px solid var(--border);
    background: var(--surface-sunken);
    font-size: var(--text-small);
  }
  .over {
    position: absolute;
    inset: 0;
    z-index: 1;
    width: auto;
  }
  .list :global(button) {
    display: block;
    width: 100%;
    padding: 3px var(--space-2);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }
  .list :global(button:hover) {
    background: var(--hover);
  }
  .list :global(button[aria-current='true']) {
    background: var(--accent-wash);
  }
</style>
