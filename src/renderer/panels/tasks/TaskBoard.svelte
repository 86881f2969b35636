<!-- One run's tasks: the table, the timeline beside it or in its place, and a task's stack. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { TasksView } from '../../../shared/api';
  import { Preference } from '../../app/preferences';
  import Banner from '../../ui/Banner.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import Segments from '../../ui/Segments.svelte';
  import { EXPORT_TIMELINE } from './commands';
  import { sortedBy, type Sort } from './sorts';
  import { countOf, freshnessOf } from './summary';
  import TaskRows from './TaskRows.svelte';
  import TaskStack from './TaskStack.svelte';
  import Controls from './timeline/Controls.svelte';
  import Lanes from './timeline/Lanes.svelte';
  import Legend from './timeline/Legend.svelte';
  import { Timeline } from './timeline/timeline.svelte';

  const VIEWS = { timeline: 'Timeline', table: 'Table' };
  /** The widths at which the worst waits fit beside the lanes, and at which the whole table does. */
  const ROOM = { waits: 500, all: 900 };
  const LEAST_REFRESH_MS = 100;
  /** For each second that is in sight. */
  const REFRESH_MS_A_SECOND = 3;
  const SERIES = 6;
  const preferredView = new Preference<keyof typeof VIEWS>('tasks view');

  const { satellite, view }: { satellite: string; view: TasksView } = $props();
  const timeline = new Timeline(untrack(() => satellite));
  let chosenView = $state(preferredView.get() ?? 'timeline');
  let sort = $state<Sort>();
  let selected = $state<number>();
  let width = $state(0);
  let height = $state(0);
  let scrollTop = $state(0);

  const tasks = $derived(sortedBy(view.tasks, sort));
  const chosenTask = $derived(tasks.find(({ id }) => id === selected));
  const colours = $derived(
    new Map(
      view.tasks.map(({ id, isIdle }, index) => [id, `series-${isIdle ? 'rest' : index % SERIES}`]),
    ),
  );
  const hasTimeline = $derived(
    !!view.timeline || view.source === 'records' || timeline.kept.to > 0,
  );
  const isWide = $derived(width >= ROOM.all);
  const hasLanes = $derived(hasTimeline && (isWide || chosenView === 'timeline'));
  /** A distant view moves slowly, and costs the most to draw. */
  const refreshMs = $derived(
    Math.max(LEAST_REFRESH_MS, timeline.viewport.seconds * REFRESH_MS_A_SECOND),
  );
  const isTimed = $derived(view.status === 'live' && hasLanes);

  $effect(() => {
    void [timeline.viewport, isTimed || view];
    untrack(() => void timeline.refresh());
  });
  $effect(() => {
    if (!isTimed) return;
    const timer = setInterval(() => void timeline.refresh(), refreshMs);
    return () => clearInterval(timer);
  });

  function onselect(task: number): void {
    selected = task === selected ? undefined : task;
  }
</script>

<div class="strip" bind:offsetWidth={width}>
  <span class="grow clip">
    {countOf(view)},
    <span
      class="muted"
      title={view.source === 'records'
        ? 'The program sends a record of each switch.'
        : 'The table is polled. That must cost the program little, so a slow link or processor is read less often.'}
    >
      {freshnessOf(view)}
    </span>
  </span>
  {#if hasTimeline}
    <div class="tools" role="toolbar" aria-label="Timeline">
      {#if hasLanes}<Controls {timeline} />{/if}
      <CommandButton command={EXPORT_TIMELINE} bare />
    </div>
    {#if !isWide}
      <Segments
        label="View of the tasks"
        options={VIEWS}
        bind:value={() => chosenView, (value) => preferredView.set((chosenView = value))}
      />
    {/if}
  {/if}
</div>
<div class="alarms">
  {#if view.deadlock}<Banner tone="danger" text="Deadlock. {view.deadlock.explanation}" />{/if}
  {#each tasks.filter(({ state }) => state === 'overflowed') as { id, name, stackBytes } (id)}
    <Banner
      tone="danger"
      text="Stack overflow. {name} needs more than its {stackBytes ?? 'present'} bytes."
    />
  {/each}
  {#if view.problem}<Banner text="The table cannot be read: {view.problem}" />{/if}
</div>
<div class="body">
  <div
    class="scrolls"
    bind:clientHeight={height}
    onscroll={({ currentTarget }) => (scrollTop = currentTarget.scrollTop)}
  >
    <div class="rows">
      <TaskRows
        {tasks}
        {colours}
        fixedLanes={hasLanes ? timeline.fixedLanes : []}
        {selected}
        {onselect}
        columns={isWide || !hasLanes ? 'all' : width >= ROOM.waits ? 'waits' : 'names'}
        deadlocked={view.deadlock?.tasks ?? []}
        resolution={timeline.kept.resolution}
        bind:sort
      />
      {#if hasLanes}
        <Lanes {timeline} {tasks} {colours} {height} {scrollTop} {selected} {onselect} />
      {/if}
    </div>
  </div>
  {#if chosenTask}
    <div class="stack">
      {#key chosenTask.id}
        <TaskStack
          {satellite}
          task={chosenTask}
          status={view.status}
          onclose={() => (selected = undefined)}
        />
      {/key}
    </div>
  {/if}
</div>
{#if hasLanes && (isWide || !chosenTask)}<Legend />{/if}

<style>
  .strip {
    gap: var(--space-1);
    padding-left: var(--space-3);
    font-variant-numeric: tabular-nums;
  }
  .tools {
    display: flex;
  }
  .alarms {
    display: grid;
    flex: none;
    gap: var(--space-1);
    margin: 0 var(--space-3) var(--space-2);
    font-size: var(--text-small);
  }
  .alarms:not(:has(*)) {
    display: none;
  }
  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .scrolls {
    container-type: inline-size;
    overflow-x: hidden;
  }
  .rows {
    display: flex;
    align-items: flex-start;
  }
  .stack {
    display: flex;
    flex: none;
    flex-direction: column;
    min-height: 88px;
    max-height: 38%;
    border-top: 1px solid var(--border-strong);
  }
</style>
