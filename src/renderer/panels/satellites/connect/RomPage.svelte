<script lang="ts">
  import type { Params, RomExport } from '../../../../shared/api';
  import { LINKS, type LinkKind } from '../../../../shared/satellite';
  import { lab } from '../../../app/lab';
  import { sentenceOf } from '../../../app/notices.svelte';
  import Button from '../../../ui/Button.svelte';
  import Tick from '../../../ui/Tick.svelte';
  import { LINK_LEGENDS, MEMORY_SIZES } from '../settings';
  import PageFrame from './PageFrame.svelte';
  import type { MachineTrial } from './trial.svelte';

  type Format = Params<'rom.export'>['format'];

  const FORMATS: Record<Format, [legend: string, use: string]> = {
    lda: ['Paper tape', 'Read it with the absolute loader. It starts itself.'],
    simh: ['SIMH commands', 'Give it to SIMH with "do", and then say "go".'],
    bin: ['EPROM image', 'It belongs in the last 512 words of memory. Start it at its first word.'],
    ihex: [
      'EPROM, Intel hex',
      'It belongs in the last 512 words of memory. Start it at its first word.',
    ],
  };

  const { trial }: { trial: MachineTrial } = $props();
  const choice = $state({
    memory: '28K',
    link: 'console' as LinkKind,
    format: 'lda' as Format,
    pair: false,
  });
  let result = $state.raw<RomExport & { problem?: string }>();
  const isBlocked = $derived(!!result?.obstacles.length);

  async function write(): Promise<void> {
    result = await lab
      .call('rom.export', { ...choice, replace: isBlocked })
      .catch((error) => ({ written: [], obstacles: [], problem: sentenceOf(error) }));
  }
</script>

<PageFrame help="a-rom" submit={write}>
  <p>
    The communication package is the machine's end of the link: under 300 words, and the same for
    every model. Start it on the machine, and then test the line again.
  </p>
  <div class="choices" onchange={() => (result = undefined)}>
    <div class="fields">
      <label class="field">
        <span>Memory in words</span>
        <select bind:value={choice.memory}>
          {#each MEMORY_SIZES as size (size)}<option>{size}</option>{/each}
        </select>
      </label>
      <label class="field">
        <span>Link</span>
        <select bind:value={choice.link}>
          {#each LINKS as link (link)}<option value={link}>{LINK_LEGENDS[link]}</option>{/each}
        </select>
      </label>
      <label class="field">
        <span>Format</span>
        <select bind:value={choice.format}>
          {#each Object.entries(FORMATS) as [format, [legend]] (format)}
            <option value={format}>{legend}</option>
          {/each}
        </select>
      </label>
    </div>
    {#if choice.format === 'bin' || choice.format === 'ihex'}
      <Tick
        label="A pair of byte-wide chips"
        detail="The low and the high bytes get a file each."
        bind:checked={choice.pair}
      />
    {/if}
  </div>
  <p role="status" class:error={result && result.written.length === 0}>
    {#if result?.problem}
      {result.problem}
    {:else if isBlocked}
      That would replace your {result?.obstacles.join(' and ')}.
    {:else if result}
      Wrote {result.written.join(' and ')} in the project folder. {FORMATS[choice.format][1]}
    {/if}
  </p>
  {#snippet buttons()}
    <Button label="Back" onclick={() => trial.back()} />
    {#if trial.port.place}<Button label="Test again" onclick={() => trial.test()} />{/if}
    <Button label={isBlocked ? 'Replace' : 'Write the image'} type="submit" primary={!isBlocked} />
  {/snippet}
</PageFrame>

<style>
  .choices {
    display: grid;
    gap: var(--space-3);
  }
</style>
