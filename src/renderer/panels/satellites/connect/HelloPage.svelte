<script lang="ts">
  import type { HelloOutcome } from '../../../../shared/api';
  import Button from '../../../ui/Button.svelte';
  import { LINK_LEGENDS } from '../settings';
  import PageFrame from './PageFrame.svelte';
  import type { MachineTrial } from './trial.svelte';

  interface Props {
    trial: MachineTrial;
    outcome: HelloOutcome;
    /** The name that the lab has for this machine already. */
    known?: string;
  }

  const { trial, outcome, known }: Props = $props();
  const { model, memory, link, baud } = $derived(outcome.entry);
</script>

<PageFrame submit={() => trial.show({ name: 'form', outcome })}>
  <p>It works. The machine has run a C program, which wrote:</p>
  <pre class="machine">{outcome.output.trimEnd()}</pre>
  <dl>
    <dt class="muted">Processor</dt>
    <dd>{model?.toUpperCase()}</dd>
    <dt class="muted">Memory</dt>
    <dd>{memory} words{memory === '28K' && model?.startsWith('11/4') ? ', or more' : ''}</dd>
    <dt class="muted">Link</dt>
    <dd>{link && LINK_LEGENDS[link]}, {baud} baud</dd>
  </dl>
  {#snippet buttons()}
    <Button label="Back" onclick={() => trial.back()} />
    <Button label={known ? `Update ${known}…` : 'Add it to the lab…'} type="submit" primary />
  {/snippet}
</PageFrame>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 2px var(--space-4);
    margin: 0;
  }
  dd {
    margin: 0;
  }
</style>
