<script lang="ts">
  import type { TaskView } from '../../../shared/api';
  import Lane from './Lane.svelte';
  import type { Lanes } from './lanes';

  interface Props {
    tasks: TaskView[];
    lanes: Lanes;
    colours: Map<number, string>;
    span: string;
    /** The task to highlight. */
    pointedAt?: number;
  }

  const { tasks, lanes, colours, span, pointedAt }: Props = $props();
  const isBehind = ({ id, isIdle }: TaskView): boolean =>
    pointedAt !== undefined && lanes.has(pointedAt) ? id !== pointedAt : isIdle;
  const paths = $derived(
    tasks
      .filter(({ id }) => lanes.has(id))
      .sort((a, b) => Number(isBehind(b)) - Number(isBehind(a)))
      .map((task) => ({
        id: task.id,
        name: task.name,
        path: lanes.get(task.id)!,
        colour: isBehind(task) ? 'var(--border)' : colours.get(task.id)!,
      })),
  );
</script>

<div class="band">
  <Lane label="Who ran in the last {span}" {paths} unseen={lanes.get(undefined)} />
</div>
<div class="axis muted" aria-hidden="true">
  <span>{span} ago</span><span>who ran; hatched where not seen</span><span>now</span>
</div>

<style>
  .band {
    --hatch: var(--border-strong);
    flex: none;
    height: 20px;
    margin-inline: var(--space-3);
  }
  .axis {
    display: flex;
    justify-content: space-between;
    margin-inline: var(--space-3);
    font-size: 11px;
  }
</style>
