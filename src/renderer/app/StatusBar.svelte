<script lang="ts">
  import { inWindowWords } from '../../shared/remedies';
  import Transfer from './Transfer.svelte';
  import { describe, workspace } from './workspace.svelte';

  const satellite = $derived(workspace.satellite);
  const program = $derived(satellite?.program);
</script>

<footer class="muted">
  <span class="clip" title={workspace.state.folder}>{workspace.state.name}</span>
  <span class="grow clip">
    {#if satellite?.detail}
      {inWindowWords(satellite.detail)}
    {:else if program}
      {program.name}: {program.ending ? inWindowWords(program.ending.reason) : satellite?.state}
      {#if satellite?.state === 'loading'}<Transfer satellite={satellite.name} />{/if}
    {/if}
  </span>
  {#if satellite}
    <span>
      {satellite.entry.address ?? `simulated at ${satellite.entry.speed ?? 'full'} speed`}
    </span>
    <span>{describe(satellite)}</span>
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
</style>
