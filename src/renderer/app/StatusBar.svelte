<script lang="ts">
  import { inWindowWords } from '../../shared/remedies';
  import { debugging } from '../panels/debugger/debugging.svelte';
  import PauseBanner from './PauseBanner.svelte';
  import Transfer from './Transfer.svelte';
  import { describe, workspace } from './workspace.svelte';

  const satellite = $derived(workspace.satellite);
  const program = $derived(satellite?.program);
  const isPaused = $derived(satellite?.state === 'paused' && !debugging.isLive);
  const state = $derived(satellite?.waitsForInput ? 'waiting for input' : satellite?.state);
</script>

<!-- The pause banner takes the bar's place, so that it moves no switch from under the mouse. -->
<footer class="muted">
  {#if isPaused && program?.pauseCause}
    <PauseBanner text="{program.name} is paused on {satellite?.name}: {program.pauseCause}." />
  {:else}
    <span class="clip" title={workspace.state.folder}>{workspace.state.name}</span>
    <span class="grow clip">
      {#if satellite?.detail}
        {inWindowWords(satellite.detail)}
      {:else if program}
        {program.name}: {program.ending ? inWindowWords(program.ending.reason) : state}
        {#if satellite?.state === 'loading'}<Transfer satellite={satellite.name} />{/if}
      {/if}
    </span>
    {#if satellite}
      <span>
        {satellite.entry.address ?? `simulated at ${satellite.entry.speed ?? 'full'} speed`}
      </span>
      <span>{describe(satellite)}</span>
    {/if}
  {/if}
</footer>

<style>
  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-5);
    height: 26px;
    padding-inline: var(--space-4);
    font-size: var(--text-small);
    white-space: nowrap;
  }
  footer:has(:global([role='alert'])) {
    padding-inline: 5px;
  }
</style>
