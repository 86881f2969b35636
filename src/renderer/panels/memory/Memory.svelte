<script lang="ts">
  import type { MemoryMap } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { notices, report } from '../../app/notices.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import { Preference } from '../../app/preferences';
  import { octal } from '../../ui/numbers';
  import Segments from '../../ui/Segments.svelte';
  import { FORMAT_NAMES, parseAddress, REGION_COLOURS, type FormatName } from './formats';
  import { KnownMemory } from './known-memory.svelte';
  import { wanted } from './wanted.svelte';
  import Words from './Words.svelte';

  /** Caps upper memory's width on the map, so that the program's regions stay visible. */
  const UPPER_SHARE = 0o40000;
  const preferred = new Preference<FormatName>('memory format');

  const { satellite }: SatelliteProps = $props();
  const name = $derived(satellite.name);
  const run = $derived(satellite.program?.run);
  const known = new KnownMemory();
  let format = $state(preferred.get() ?? 'octal');
  let map = $state.raw<MemoryMap>({ bytes: 0, symbols: [] });
  let cursor = $state(0);
  let target = $state('');
  let words = $state<Words>();

  const region = $derived(known.regionAt(cursor));
  const place = $derived.by(() => {
    const symbol = map.symbols.findLast(({ address }) => address <= cursor);
    if (!symbol || !region || symbol.address < region.start) return '';
    if (symbol.name === region.kind) return '';
    return (
      symbol.name + (cursor > symbol.address ? `+${(cursor - symbol.address).toString(8)}` : '')
    );
  });

  $effect(() => preferred.set(format));
  $effect(() => {
    void run;
    lab.call('memory.map', { satellite: name }).then((value) => (map = value), report);
  });

  $effect(() => {
    const { address } = wanted;
    if (address === undefined || !words) return;
    wanted.address = undefined;
    // The viewer must first have measured its rows.
    requestAnimationFrame(() => requestAnimationFrame(() => words?.goTo(address & ~1)));
  });

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    const address = parseAddress(target, map.symbols);
    if (address === undefined) {
      notices.tell(
        `"${target}" is neither an octal address nor a name in the loaded program.`,
        'error',
      );
    } else if (address >= map.bytes) {
      notices.tell(`The memory of ${name} ends at ${octal(map.bytes - 2)}.`, 'error');
    } else {
      words?.goTo(address & ~1);
    }
  }
</script>

<div class="panel">
  <form class="strip" {onsubmit}>
    <input
      class="machine grow"
      aria-label="Go to an address or name"
      placeholder="Address or name"
      list="symbols"
      autocomplete="off"
      spellcheck="false"
      data-main-control
      bind:value={target}
    />
    <datalist id="symbols">
      {#each map.symbols as symbol, index (index)}<option value={symbol.name}></option>{/each}
    </datalist>
    <Segments label="Format" options={FORMAT_NAMES} bind:value={format} />
  </form>
  <div class="map" role="group" aria-label="Regions">
    {#each known.regions as { kind, start, end }, index (index)}
      <button
        aria-label="Go to {kind}"
        title="{kind}: {octal(start)} to {octal(end - 2)}"
        style:flex-grow={kind === 'upper memory' ? Math.min(end - start, UPPER_SHARE) : end - start}
        style:--colour={REGION_COLOURS[kind]}
        onclick={() => words?.goTo(start)}
      ></button>
    {/each}
  </div>
  {#if satellite.state === 'line down'}
    <p class="note">The line is down: these words may be out of date.</p>
  {/if}
  {#if map.bytes}<Words
      bind:this={words}
      bind:cursor
      satellite={name}
      {map}
      {format}
      {known}
    />{/if}
  <div class="strip muted foot">
    <span class="machine">{octal(cursor)}</span>
    {#if region}<span class="region" style:--colour={REGION_COLOURS[region.kind]}>
        {region.kind}
      </span>{/if}
    <span class="machine grow clip">{place}</span>
    <span>Enter edits</span>
  </div>
</div>

<style>
  .map {
    display: flex;
    flex: none;
    gap: 1px;
    height: 14px;
    margin: 0 var(--space-2) 2px;
  }
  .map button {
    flex-basis: 6px;
    padding-block: 4px;
    background: var(--colour) content-box;
  }
  .map button:hover {
    padding-block: 2px;
  }
  .foot {
    gap: var(--space-3);
    min-height: 26px;
    padding-inline: var(--space-3);
    border-top: 1px solid var(--border);
  }
  .region {
    padding-left: 6px;
    border-left: 3px solid var(--colour);
    line-height: 1;
  }
</style>
