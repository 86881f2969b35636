<script lang="ts">
  import { watched } from '../../app/feed.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import Empty from '../../ui/Empty.svelte';
  import TaskBoard from './TaskBoard.svelte';

  const { satellite }: SatelliteProps = $props();
  const feed = watched('tasks', () => ({ satellite: satellite.name }));
  const view = $derived(feed.value);
  const problem = $derived(feed.problem ?? view?.problem);
</script>

<div class="panel">
  {#if view && view.tasks.length > 0}
    {#key satellite.program?.run}<TaskBoard satellite={satellite.name} {view} />{/key}
  {:else if problem}
    <Empty>The table cannot be read: {problem}</Empty>
  {:else if view?.status === 'starting'}
    <Empty>Waiting for the program to make its tasks.</Empty>
  {:else}
    <Empty>
      Run a program that uses &lt;tasks.h&gt;, such as the dsss example, or one that describes its
      own scheduler with &lt;task_table.h&gt;.
    </Empty>
  {/if}
</div>
