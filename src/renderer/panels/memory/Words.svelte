<!-- All of memory as a grid, of which only the rows in sight exist. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import type { MemoryMap } from '../../../shared/api';
  import { watched } from '../../app/feed.svelte';
  import { lab } from '../../app/lab';
  import { attempt, notices } from '../../app/notices.svelte';
  import { octal } from '../../ui/numbers';
  import { FORMATS, REGION_COLOURS, type FormatName } from './formats';
  import type { KnownMemory } from './known-memory.svelte';

  interface Props {
    satellite: string;
    map: MemoryMap;
    format: FormatName;
    known: KnownMemory;
    cursor: number;
  }

  const ROW_HEIGHT = 20;
  const CHARACTER_WIDTH = 7.2;
  /** The address on the left and the names on the right, in characters. */
  const MARGINS = 18;
  const MOST_BYTES = 4096;
  const FETCH_STEP = 32;

  let { satellite, map, format, known, cursor = $bindable() }: Props = $props();
  let grid: HTMLElement;
  let width = $state(0);
  let height = $state(0);
  let scrollTop = $state(0);
  let editing = $state<string>();

  const cell = $derived(FORMATS[format]);
  const cellWidth = $derived(cell.width + (format === 'ascii' ? 0 : 1));
  const rowBytes = $derived.by(() => {
    const room = (width / CHARACTER_WIDTH - MARGINS) / cellWidth;
    return format === 'code' ? 2 : 2 * ([16, 8, 4].find((words) => words <= room) ?? 2);
  });
  const start = $derived(
    Math.min(Math.floor(scrollTop / ROW_HEIGHT) * rowBytes, map.bytes - rowBytes),
  );
  const end = $derived(
    Math.min(start + (Math.ceil(height / ROW_HEIGHT) + 1) * rowBytes, map.bytes),
  );
  const rows = $derived(steps(start, end, rowBytes));

  const feed = watched(
    'memory',
    () => {
      const address = start - (start % FETCH_STEP);
      const count = Math.min(Math.ceil((end - address) / FETCH_STEP) * FETCH_STEP, MOST_BYTES);
      return { satellite, address, count, disassemble: format === 'code' };
    },
    (window) => known.take(window),
  );

  function steps(from: number, to: number, step: number): number[] {
    return Array.from({ length: (to - from) / step }, (_, index) => from + index * step);
  }

  function topOf(address: number): number {
    return Math.floor(address / rowBytes) * ROW_HEIGHT;
  }

  function labelOf(row: number): string {
    const within = (address: number): boolean => address >= row && address < row + rowBytes;
    const names = map.symbols.filter(({ address }) => within(address)).map(({ name }) => name);
    const kinds = known.regions.filter(({ start }) => within(start)).map(({ kind }) => `[${kind}]`);
    return [...kinds, ...names.filter((name) => !kinds.includes(`[${name}]`))].join(' ');
  }

  // When the rows change their length, the same address stays at the top.
  let topAddress = 0;
  $effect(() => {
    void rowBytes;
    untrack(() => (grid.scrollTop = topOf(topAddress)));
  });

  // The viewer goes to each program's data, until the user takes it somewhere.
  let isSteered = false;
  $effect(() => {
    const { mainData } = map;
    if (mainData === undefined || isSteered || height === 0) return;
    untrack(() => {
      cursor = topAddress = mainData;
      grid.scrollTop = topOf(mainData);
    });
  });

  function onscroll(): void {
    scrollTop = grid.scrollTop;
    // The row that holds it may change its length, and must then still hold it.
    if (topAddress < start || topAddress >= start + rowBytes) topAddress = start;
  }

  export function goTo(address: number): void {
    isSteered = true;
    cursor = address;
    grid.scrollTop = topOf(address) - ROW_HEIGHT;
    grid.focus();
  }

  function moveTo(address: number): void {
    isSteered = true;
    cursor = Math.max(0, Math.min(address, map.bytes - 2));
    const top = topOf(cursor);
    grid.scrollTop = Math.min(top, Math.max(grid.scrollTop, top + ROW_HEIGHT - height));
  }

  async function edit(text?: string): Promise<void> {
    const word = known.wordAt(cursor);
    if (word === undefined) return;
    moveTo(cursor);
    editing = text ?? cell.show(word);
    await tick();
    const input = grid.querySelector('input');
    input?.focus();
    if (text === undefined) input?.select();
  }

  function finishEditing(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === 'Enter') {
      const word = cell.parse(editing ?? '', known.wordAt(cursor) ?? 0);
      if (word === undefined) return notices.tell(`A word here is ${cell.advice}.`, 'error');
      const bytes = Uint8Array.of(word & 0o377, word >> 8);
      attempt(lab.call('memory.write', { satellite, address: cursor, bytes }));
    }
    if (event.key === 'Enter' || event.key === 'Escape') grid.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const page = Math.floor(height / ROW_HEIGHT) * rowBytes;
    const distances: Record<string, number | undefined> = {
      ArrowLeft: -2,
      ArrowRight: 2,
      ArrowUp: -rowBytes,
      ArrowDown: rowBytes,
      PageUp: -page,
      PageDown: page,
      Home: -map.bytes,
      End: map.bytes,
    };
    const distance = distances[event.key];
    if (distance) moveTo(cursor + distance);
    else if (event.key === 'Enter') void edit();
    else if (/^[!-~]$/.test(event.key)) void edit(event.key);
    else return;
    event.preventDefault();
  }
</script>

{#if feed.value?.problem ?? feed.problem}
  <p class="note">{feed.value?.problem ?? feed.problem}</p>
{/if}
<div
  class="scrolls machine"
  class:text={format === 'ascii'}
  role="grid"
  tabindex="0"
  aria-label="Words of memory"
  aria-rowcount={map.bytes / rowBytes}
  aria-activedescendant={cursor >= start && cursor < end ? `word-${octal(cursor)}` : undefined}
  style:--cell="{cellWidth}ch"
  bind:this={grid}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onwheel={() => (isSteered = true)}
  onpointerdown={() => (isSteered = true)}
  {onscroll}
  {onkeydown}
>
  <div role="rowgroup" style:height="{topOf(map.bytes)}px">
    {#each rows as row (row)}
      <div
        role="row"
        aria-rowindex={row / rowBytes + 1}
        style:top="{topOf(row)}px"
        style:border-color={REGION_COLOURS[known.regionAt(row)?.kind ?? 'free']}
      >
        <span role="rowheader" class="muted">{octal(row)}</span>
        {#each steps(row, row + rowBytes, 2) as address (address)}
          {@const word = known.wordAt(address)}
          <!-- svelte-ignore a11y_interactive_supports_focus (the grid keeps the focus) -->
          <span
            id="word-{octal(address)}"
            role="gridcell"
            class="word"
            class:muted={!word}
            class:changed={known.hasChanged(address)}
            aria-selected={address === cursor}
            onpointerdown={() => (cursor = address)}
            ondblclick={() => edit()}
          >
            {#if editing !== undefined && address === cursor}
              <input
                aria-label="New value"
                bind:value={editing}
                onkeydown={finishEditing}
                onblur={() => (editing = undefined)}
              />
            {:else}
              {word === undefined ? '' : cell.show(word)}
            {/if}
          </span>
        {/each}
        {#if format === 'code'}
          <span role="gridcell" class="label clip" title={labelOf(row)}>{labelOf(row)}</span>
          <span role="gridcell" class="grow clip code">{known.instructionAt(row)}</span>
        {:else}
          <span role="gridcell" class="label grow clip" title={labelOf(row)}>{labelOf(row)}</span>
        {/if}
      </div>
    {/each}
  </div>
</div>

<style>
  .scrolls {
    overflow-x: hidden;
    outline: none;
  }
  [role='rowgroup'] {
    position: relative;
  }
  [role='row'] {
    position: absolute;
    right: 0;
    left: var(--space-2);
    display: flex;
    border-left: 3px solid;
    line-height: 20px;
  }
  [role='rowheader'] {
    padding-inline: var(--space-2);
  }
  .word {
    position: relative;
    flex: none;
    width: var(--cell);
    padding-right: 0.5ch;
    border-radius: 3px;
    text-align: right;
    white-space: pre;
    cursor: cell;
  }
  .text .word {
    padding: 0;
  }
  .changed {
    background: var(--accent-wash);
    color: var(--accent);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 0 0 1px var(--border-strong);
  }
  .scrolls:focus [aria-selected='true'] {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  .word input[aria-label] {
    position: absolute;
    inset: 0;
    width: max(100%, 4ch);
    min-height: 0;
    padding: 0 0.35ch 0 0;
    color: var(--text);
    text-align: right;
  }
  .label {
    width: 13ch;
    padding-left: 1ch;
    color: var(--purple);
  }
  .code {
    tab-size: 6;
    white-space: pre;
  }
</style>
