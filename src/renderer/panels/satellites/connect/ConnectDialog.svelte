<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { SatelliteSummary } from '../../../../shared/api';
  import { workspace } from '../../../app/workspace.svelte';
  import Modal from '../../../ui/Modal.svelte';
  import SatelliteForm from '../SatelliteForm.svelte';
  import FindingPage from './FindingPage.svelte';
  import HelloPage from './HelloPage.svelte';
  import LoaderPage from './LoaderPage.svelte';
  import PortPage from './PortPage.svelte';
  import ProgressPage from './ProgressPage.svelte';
  import RomPage from './RomPage.svelte';
  import { MachineTrial } from './trial.svelte';

  const TITLE = 'Connect a real machine';
  const STAGES = ['Port', 'Test', 'Hello world', 'Settings'];

  type Props = {
    /** One of the lab's, whose line is to be mended. */
    satellite?: SatelliteSummary;
    start?: 'port' | 'test' | 'rom';
  };

  const { satellite, start }: Props = $props();
  const trial = untrack(() => {
    const begun = new MachineTrial(satellite?.entry);
    if (start === 'test' && satellite?.entry.address) begun.test();
    if (start === 'rom') begun.show({ name: 'rom' });
    return begun;
  });
  onDestroy(() => trial.end());

  const page = $derived(trial.page);
  const stage = $derived.by(() => {
    if (page.name === 'port') return 0;
    const isOfHello = page.name === 'failure' && page.isOfHello;
    return isOfHello || page.name === 'running' || page.name === 'hello' ? 2 : 1;
  });
  const known = $derived(
    satellite ?? workspace.state.satellites.find(({ entry }) => entry.address === trial.address),
  );
</script>

{#if page.name === 'form'}
  <SatelliteForm satellite={known} found={page.outcome.entry} />
{:else}
  <Modal label={TITLE} width={580}>
    <header>
      <h2>{TITLE}</h2>
      <ol aria-label="Steps">
        {#each STAGES as name, index (name)}
          <li aria-current={index === stage && 'step'}>{name}</li>
        {/each}
      </ol>
    </header>
    {#key page.name}
      {#if page.name === 'port'}
        <PortPage {trial} asksRate={page.asksRate} />
      {:else if 'steps' in page}
        <ProgressPage {trial} steps={page.steps} isTest={page.name === 'testing'} />
      {:else if page.name === 'finding' || page.name === 'failure'}
        <FindingPage {trial} {page} />
      {:else if page.name === 'hello'}
        <HelloPage {trial} outcome={page.outcome} known={known?.name} />
      {:else if page.name === 'rom'}
        <RomPage {trial} />
      {:else}
        <LoaderPage {trial} />
      {/if}
    {/key}
  </Modal>
{/if}

<style>
  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    padding: 20px var(--space-5) 0;
  }
  h2 {
    font-size: 15px;
    font-weight: 600;
  }
  ol {
    display: flex;
    margin: 0;
    padding: 0;
    color: var(--text-muted);
    font-size: var(--text-small);
    list-style: none;
  }
  li + li::before {
    margin-inline: var(--space-2);
    color: var(--text-muted);
    content: '›' / '';
  }
  [aria-current='step'] {
    color: var(--accent);
  }
</style>
