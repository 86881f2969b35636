<!-- What a test has found, or why a step has failed, and what to try next. -->
<script lang="ts">
  import { CircleCheck, TriangleAlert } from 'lucide';
  import type { NextStep } from '../../../../shared/line-test';
  import { remedyIn } from '../../../../shared/remedies';
  import { sentenceOf } from '../../../app/notices.svelte';
  import Button from '../../../ui/Button.svelte';
  import Icon from '../../../ui/Icon.svelte';
  import PageFrame from './PageFrame.svelte';
  import { wordsFor } from './step-words';
  import type { MachineTrial, Page } from './trial.svelte';

  type Props = { trial: MachineTrial; page: Extract<Page, { name: 'finding' | 'failure' }> };

  const { trial, page }: Props = $props();

  function stepsAfter({ message }: Error): NextStep[] {
    const action = remedyIn(message)?.action;
    if (action?.kind === 'connect' && action.step === 'rom') return [{ kind: 'rom' }];
    return action?.kind === 'satellite form' ? [{ kind: 'rate' }] : [];
  }

  const { cause, advice, isSound, baud, roundTrip, next } = $derived(
    page.name === 'finding'
      ? page.finding
      : {
          cause: page.isOfHello ? 'hello world did not run' : 'the line could not be tested',
          advice: page.error.message,
          next: stepsAfter(page.error),
          ...{ isSound: false, baud: undefined, roundTrip: undefined },
        },
  );
</script>

<PageFrame help="when-it-does-not-work" submit={() => next[0] && trial.take(next[0])}>
  <div class="verdict" role="alert" style:--tone="var(--{isSound ? 'good' : 'caution'})">
    <span><Icon icon={isSound ? CircleCheck : TriangleAlert} size={18} /></span>
    <div>
      <h3>{sentenceOf(cause)}.</h3>
      <p>{sentenceOf(advice)}</p>
      <small class="muted">
        <span class="machine">{trial.address}</span>{baud ? ` at ${baud} baud.` : ''}
        {roundTrip}
      </small>
    </div>
  </div>
  <div class="next">
    {#each next as step, index (index)}
      {@const [label, detail] = wordsFor(step)}
      <Button
        {label}
        primary={index === 0}
        type={index === 0 ? 'submit' : 'button'}
        onclick={index === 0 ? undefined : () => trial.take(step)}
      />
      <small class="muted">{detail}</small>
    {/each}
  </div>
  {#snippet buttons()}
    <Button label="Choose another port" onclick={() => trial.show({ name: 'port' })} />
    <Button label="Test again" onclick={() => trial.test()} />
  {/snippet}
</PageFrame>

<style>
  .verdict {
    display: flex;
    gap: var(--space-3);
  }
  .verdict > span {
    color: var(--tone);
  }
  .verdict > div {
    display: grid;
    gap: var(--space-1);
  }
  h3 {
    margin: 0;
    font-size: inherit;
    font-weight: 600;
  }
  small {
    font-size: var(--text-small);
  }
  .next {
    display: grid;
    grid-template-columns: max-content 1fr;
    align-items: center;
    gap: var(--space-2) var(--space-3);
  }
</style>
