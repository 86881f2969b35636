<script lang="ts">
  import type { TasksView } from '../../../shared/api';
  import { watched } from '../../app/feed.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import Banner from '../../ui/Banner.svelte';
  import Empty from '../../ui/Empty.svelte';
  import { counted } from '../../ui/numbers';
  import Segments from '../../ui/Segments.svelte';
  import { coloursOf, lanesOf, SPANS, spanText, type Span } from './lanes';
  import TaskRows from './TaskRows.svelte';
  import Timeline from './Timeline.svelte';

  const { satellite }: SatelliteProps = $props();
  let hasMissedTurns = $state(false);
  const feed = watched(
    'tasks',
    () => ({ satellite: satellite.name }),
    ({ timeline }) => {
      const gaps = timeline?.filter(({ task }) => task === undefined).length ?? 0;
      hasMissedTurns = timeline !== undefined && (hasMissedTurns || gaps > 1);
    },
  );
  const view = $derived(feed.value);
  const problem = $derived(feed.problem ?? view?.problem);
  let chosenSpan = $state<Span>();
  /** Shows turns by default if some were missed, since a view by time would then be mostly gaps. */
  const span = $derived(chosenSpan ?? (hasMissedTurns ? 'turns' : '10 s'));
  let pointedAt = $state<number>();

  const tasks = $derived(view?.tasks ?? []);
  const colours = $derived(coloursOf(tasks));
  const lanes = $derived(view?.timeline && lanesOf(view.timeline, span));
  const living = $derived(tasks.filter(({ isIdle, state }) => !isIdle && state !== 'ended'));

  function freshness({ status, refreshSeconds }: TasksView): string {
    if (status === 'ended') return 'as the program ended';
    if (status === 'paused') return 'stopped';
    if (refreshSeconds === undefined) return 'reading the table';
    return `read every ${refreshSeconds.toFixed(refreshSeconds < 10 ? 1 : 0)} s`;
  }
</script>

<div class="panel">
  {#if view && tasks.length > 0}
    <div class="strip">
      <span class="grow clip">
        {counted(living.length, 'task')},
        <span
          class="muted"
          title="Watching takes under 5% of the program's time, so a slow link or processor is read less often."
        >
          {freshness(view)}
        </span>
      </span>
      {#if lanes}<Segments
          label="Span of the timeline"
          options={SPANS}
          bind:value={() => span, (value) => (chosenSpan = value)}
        />{/if}
    </div>
    <div class="alarms">
      {#if view.deadlock}
        <Banner tone="danger" text="Deadlock. {view.deadlock.explanation}" />
      {/if}
      {#each tasks.filter(({ state }) => state === 'overflowed') as { id, name, stackBytes } (id)}
        <Banner
          tone="danger"
          text="Stack overflow. {name} needs more than its {stackBytes ?? 'present'} bytes."
        />
      {/each}
      {#if problem}<Banner text="The table cannot be read: {problem}" />{/if}
    </div>
    {#if lanes}<Timeline {tasks} {lanes} {colours} {pointedAt} span={spanText(span)} />{/if}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (keys must be able to scroll it) -->
    <div class="scrolls" tabindex="0">
      <TaskRows {tasks} {lanes} {colours} deadlocked={view.deadlock?.tasks ?? []} bind:pointedAt />
    </div>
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

<style>
  .strip {
    padding-left: var(--space-3);
    font-variant-numeric: tabular-nums;
  }
  .alarms {
    display: grid;
    gap: var(--space-1);
    margin: 0 var(--space-3) var(--space-2);
    font-size: var(--text-small);
  }
  .alarms:not(:has(*)) {
    display: none;
  }
  .scrolls {
    container-type: inline-size;
    padding-inline: var(--space-3);
  }
</style>
