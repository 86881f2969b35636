<script lang="ts">
  import type { TaskView } from '../../../shared/api';
  import { moveAmong } from '../../ui/arrow-keys';
  import { grouped, percent } from '../../ui/numbers';
  import { fullness, type Sort } from './sorts';
  import { AXIS_HEIGHT, headHeightOf, LANE_HEIGHT, type FixedLane } from './timeline/scene';
  import { durationText } from './timeline/times';

  interface Props {
    tasks: TaskView[];
    deadlocked: number[];
    colours: Map<number, string>;
    /** Beside the lanes there may be room for only the names, or for the worst waits too. */
    columns: 'names' | 'waits' | 'all';
    /** Those that the header must name; none if the table stands alone. */
    fixedLanes: FixedLane[];
    resolution: number;
    sort?: Sort;
    selected?: number;
    onselect: (task: number) => void;
  }

  /** A stack that is fuller than this is marked. */
  const NEARLY_FULL = 0.9;
  /** A narrow table leaves this out, for the sake of the name after it. */
  const KIND = /^(semaphore|mutex) /;
  const TONES: Record<string, string> = {
    running: 'good',
    ready: 'text',
    deadlocked: 'danger',
    overflowed: 'danger',
  };

  let {
    tasks,
    deadlocked,
    colours,
    columns,
    fixedLanes,
    resolution,
    sort = $bindable(),
    selected,
    onselect,
  }: Props = $props();

  /** A polled table may never have any, and then State needs the room more. */
  const hasWaits = $derived(
    columns === 'waits' ||
      (columns === 'all' && tasks.some(({ worstWaitSeconds }) => worstWaitSeconds !== undefined)),
  );

  function waitOf({ waitsFor = '', blocker }: TaskView): string {
    const holder = blocker === undefined ? undefined : tasks.find(({ id }) => id === blocker);
    return holder ? `${waitsFor}, held by ${holder.name}` : waitsFor;
  }
</script>

{#snippet sortable(key: Sort, legend: string, meaning: string)}
  <th class="number {key}" aria-sort={sort === key ? 'descending' : undefined}>
    <button title="Sort by {meaning}" onclick={() => (sort = sort === key ? undefined : key)}>
      {legend}
    </button>
  </th>
{/snippet}

<table
  class="machine {columns}"
  class:beside={fixedLanes.length > 0}
  aria-label="Tasks"
  style:--axis="{AXIS_HEIGHT}px"
  style:--lane="{LANE_HEIGHT}px"
  style:--head="{headHeightOf(fixedLanes)}px"
>
  <thead>
    <tr>
      <th class="name">
        Task
        {#each fixedLanes as lane (lane)}<div class="fixed" aria-hidden="true">{lane}</div>{/each}
      </th>
      {#if columns === 'all'}
        {@render sortable('priority', 'Pri', 'priority')}
        <th>State<span class="implied">, and what it waits for</span></th>
        {@render sortable('stack', 'Stack', 'the most of its stack that it has used')}
        {@render sortable('share', 'Share', 'its share of the processor')}
      {/if}
      {#if hasWaits}
        {@render sortable('wait', 'Max wait', 'its worst wait from ready to running')}
      {/if}
    </tr>
  </thead>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions (for the buttons within) -->
  <tbody onkeydown={(event) => moveAmong('button', event)}>
    {#each tasks as task, index (task.id)}
      {@const { id, name, stackUsed, stackBytes, share, worstWaitSeconds } = task}
      {@const state = deadlocked.includes(id) ? 'deadlocked' : task.state}
      {@const wait = waitOf(task)}
      <!-- The button's click, by key or by pointer, comes here too. -->
      <tr
        class:selected={id === selected}
        style:--colour="var(--{colours.get(id)})"
        onclick={() => onselect(id)}
      >
        <th scope="row">
          <button
            class="clip"
            class:error={TONES[state] === 'danger'}
            class:muted={state === 'ended'}
            title="{name}: {state}{wait && `, ${wait}`}. Click for its stack."
            aria-pressed={id === selected}
            tabindex={id === selected || index === 0 ? 0 : -1}
          >
            {name}
          </button>
        </th>
        {#if columns === 'all'}
          {@const objectAt = KIND.exec(wait)?.[0].length ?? 0}
          <td class="number">{task.priority}</td>
          <td class="clip" title="{state} {wait}">
            <span
              class:implied={state === 'waiting' && wait}
              style:color="var(--{TONES[state] ?? 'text-muted'})"
            >
              {state}
            </span>
            <span class="implied">{wait.slice(0, objectAt)}</span>{wait.slice(objectAt)}
          </td>
          <td
            class="number"
            class:error={fullness(task) > NEARLY_FULL}
            title={stackUsed
              ? `At most ${stackUsed} of its ${stackBytes} bytes have been used`
              : ''}
          >
            {#if stackUsed !== undefined}{stackUsed}<span class="muted">/{stackBytes}</span>{/if}
          </td>
          <td
            class="number"
            title={task.turns === undefined ? '' : `Turns: ${grouped(task.turns)}`}
          >
            {#if task.isBrief}
              <span
                class="muted"
                title="It runs, but between ticks. tasks_measure_by measures that."
              >
                brief
              </span>
            {:else if share !== undefined}
              {percent(share)}
            {/if}
          </td>
        {/if}
        {#if hasWaits}
          <td class="number" class:muted={!worstWaitSeconds}>
            {#if worstWaitSeconds !== undefined}
              {durationText(worstWaitSeconds, resolution)}
            {:else if !task.isIdle}
              <span title="It has not been seen waiting for the processor.">–</span>
            {/if}
          </td>
        {/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    --name: clamp(84px, 18cqw, 150px);
    flex: none;
    width: 100%;
    border-spacing: 0;
    table-layout: fixed;
    line-height: var(--lane);
  }
  .beside.names {
    --name: 100px;
    width: var(--name);
  }
  .beside.waits {
    width: calc(var(--name) + 68px);
  }
  .beside.all {
    width: calc(var(--name) + 205px + clamp(120px, 17cqw, 260px));
  }
  th,
  td {
    height: var(--lane);
    padding: 0 0 0 6px;
    font-weight: inherit;
    text-align: left;
    white-space: nowrap;
  }
  tr > :last-child {
    padding-right: var(--space-2);
  }
  th:first-child {
    padding-left: var(--space-3);
  }
  thead th {
    position: sticky;
    top: 0;
    height: var(--head);
    overflow: hidden;
    background:
      linear-gradient(var(--border) 0 0) 0 calc(var(--axis) - 1px) / 100% 1px no-repeat,
      linear-gradient(var(--border) 0 0) 0 100% / 100% 1px no-repeat,
      linear-gradient(var(--surface) var(--axis), var(--surface-sunken) 0);
    color: var(--text-muted);
    font: var(--text-small) / var(--axis) var(--font-ui);
    text-overflow: ellipsis;
    vertical-align: top;
  }
  .fixed {
    line-height: var(--lane);
  }
  thead button {
    min-width: 24px;
    text-align: right;
  }
  thead button:hover,
  thead [aria-sort] {
    color: var(--accent);
  }
  tbody tr {
    cursor: pointer;
  }
  tbody tr:hover {
    background: var(--hover);
  }
  tbody tr.selected {
    background: var(--accent-wash);
  }
  tbody button {
    display: block;
    width: 100%;
    height: var(--lane);
    scroll-margin-top: var(--head);
  }
  tbody button::before {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 2px;
    background: var(--colour);
    content: '';
  }
  .number {
    text-align: right;
  }
  .name {
    width: var(--name);
  }
  .priority {
    width: 28px;
    padding: 0;
  }
  .stack {
    width: 62px;
  }
  .share {
    width: 50px;
  }
  .wait {
    width: 68px;
  }
  @container (width < 680px) {
    .implied {
      display: none;
    }
  }
  @container (width < 1300px) {
    .beside .implied {
      display: none;
    }
  }
</style>
