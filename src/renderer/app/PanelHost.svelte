<script lang="ts">
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import RemedyButton from '../ui/RemedyButton.svelte';
  import { lab } from './lab';
  import { attempt, sentenceOf } from './notices.svelte';
  import type { PanelDefinition } from './panel';
  import { PINNED, workspace } from './workspace.svelte';

  const { panel }: { panel: PanelDefinition } = $props();
  const satellite = $derived(workspace.satellite);
</script>

<svelte:boundary onerror={(error) => console.error(error)}>
  {#if 'component' in panel}
    <panel.component />
  {:else if !satellite}
    <Empty>
      {PINNED ? `The lab has no ${PINNED} now.` : 'Add a satellite from the Satellite menu.'}
    </Empty>
  {:else if satellite.connection || (panel.servesTape && satellite.state === 'running')}
    {#key satellite.connection}<panel.satelliteComponent {satellite} />{/key}
  {:else if satellite.detail}
    <Empty>
      {sentenceOf(satellite.detail)}
      {#snippet action()}
        <div>
          <RemedyButton message={satellite.detail} />
          <Button
            label="Connect again"
            onclick={() => attempt(lab.call('satellite.restart', { satellite: satellite.name }))}
          />
        </div>
      {/snippet}
    </Empty>
  {:else}
    <Empty>Connecting to {satellite.name}…</Empty>
  {/if}
  {#snippet failed(error, reset)}
    <Empty>
      This panel has failed: {sentenceOf(error)}
      {#snippet action()}<Button label="Show it again" onclick={reset} />{/snippet}
    </Empty>
  {/snippet}
</svelte:boundary>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: var(--space-2);
  }
</style>
