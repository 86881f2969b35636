<script lang="ts">
  import { Check, Ellipsis } from 'lucide';
  import Button from '../../../ui/Button.svelte';
  import Icon from '../../../ui/Icon.svelte';
  import { sentenceOf } from '../../../app/notices.svelte';
  import PageFrame from './PageFrame.svelte';
  import type { MachineTrial } from './trial.svelte';

  const MOST_SHOWN = 5;

  const { trial, steps, isTest }: { trial: MachineTrial; steps: string[]; isTest: boolean } =
    $props();
</script>

<PageFrame>
  <p>
    {isTest ? 'Testing' : 'Starting hello world on'} <span class="machine">{trial.address}</span>.
    <span class="muted">
      {isTest
        ? 'A silent line takes up to half a minute.'
        : 'At 9600 baud this takes a few seconds.'}
    </span>
  </p>
  <ul aria-label="Progress" aria-live="polite">
    {#each steps.slice(-MOST_SHOWN) as step, index (index)}
      {@const isDone = index < Math.min(steps.length, MOST_SHOWN) - 1}
      <li class:muted={isDone}><Icon icon={isDone ? Check : Ellipsis} />{sentenceOf(step)}</li>
    {/each}
  </ul>
  {#snippet buttons()}<Button label="Cancel" onclick={() => trial.back()} />{/snippet}
</PageFrame>

<style>
  li {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding-block: 2px;
  }
</style>
