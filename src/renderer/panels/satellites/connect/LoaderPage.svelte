<script lang="ts">
  import { lab } from '../../../app/lab';
  import { sentenceOf } from '../../../app/notices.svelte';
  import Button from '../../../ui/Button.svelte';
  import Segments from '../../../ui/Segments.svelte';
  import { LINK_LEGENDS } from '../settings';
  import PageFrame from './PageFrame.svelte';
  import type { MachineTrial } from './trial.svelte';

  const LINES = { console: LINK_LEGENDS.console, dl11: 'A second DL11, at 176500' };

  const { trial }: { trial: MachineTrial } = $props();
  let link = $state<keyof typeof LINES>('console');
</script>

<PageFrame help="the-front-panel" submit={() => trial.runHello({ boot: 'toggled', link })}>
  <Segments label="The cable goes to" options={LINES} bind:value={link} />
  {#await lab.call('rom.loader', { link }) then { listing, start }}
    <pre class="machine">{listing.trimEnd()}</pre>
    <p>
      Deposit these words, and start the machine at {start}. If the loader was running during the
      test, deposit and start it afresh: it stores every byte that comes.
    </p>
  {:catch error}
    <p class="error">{sentenceOf(error)}</p>
  {/await}
  {#snippet buttons()}
    <Button label="Back" onclick={() => trial.back()} />
    <Button label="It is started: run hello world" type="submit" primary />
  {/snippet}
</PageFrame>
