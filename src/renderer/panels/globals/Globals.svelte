<script lang="ts">
  import { Layers, X } from 'lucide';
  import { untrack } from 'svelte';
  import { MOST_GLOBALS } from '../../../shared/api/globals';
  import { watched } from '../../app/feed.svelte';
  import { notices } from '../../app/notices.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import { Preference } from '../../app/preferences';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import { colourToken, createLineChart } from '../devices/plot/line-chart';
  import GlobalPicker from './GlobalPicker.svelte';
  import { drawStrips } from './strip-chart';
  import { KEPT_SECONDS, tracesOf } from './traces';

  const SPANS = { '10 s': 10, '1 min': 60, '10 min': KEPT_SECONDS };

  const { satellite }: SatelliteProps = $props();
  const name = untrack(() => satellite.name);
  const remembered = new Preference<string[]>(`globals of ${name}`, 'project');
  const traces = tracesOf(name);
  let expressions = $state.raw(remembered.get() ?? []);
  let seconds = $state(SPANS['10 s']);
  let isTogether = $state(false);

  const feed = watched(
    'globals',
    () => ({ satellite: name, expressions }),
    (sample) => traces.add(sample),
  );
  const rows = $derived(
    expressions.map((expression, index) => ({
      ...feed.value?.readings.find((each) => each.expression === expression),
      expression,
      index,
    })),
  );
  const lines = $derived(
    rows
      .filter(({ value, expression }) => value !== undefined || traces.secondsBetween(expression))
      .map((row) => ({ ...row, isWhole: !/^(float|double)/.test(row.type ?? '') })),
  );
  const pace = $derived.by(() => {
    const between = lines.length > 0 ? traces.secondsBetween(lines[0].expression) : undefined;
    if (!between || satellite.state !== 'running') return '';
    return between < 0.7 ? `${Math.round(1 / between)} a second` : `every ${between.toFixed(1)} s`;
  });

  function attachChart(canvas: HTMLCanvasElement): () => void {
    const chart = createLineChart(canvas);
    $effect(() => drawStrips(chart, traces, { lines, seconds, isTogether }));
    return () => chart.destroy();
  }

  function add(expression: string): void {
    if (expressions.includes(expression)) return;
    if (expressions.length < MOST_GLOBALS)
      remembered.set((expressions = [...expressions, expression]));
    else notices.tell(`${MOST_GLOBALS} globals is the most. Remove one first.`, 'error');
  }

  function remove(expression: string): void {
    remembered.set((expressions = expressions.filter((other) => other !== expression)));
  }

  function valueText(value: number, type = ''): string {
    if (type.includes('*')) return `0${value.toString(8)}`;
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  }
</script>

<div class="panel">
  <div class="strip">
    <GlobalPicker satellite={name} run={satellite.program?.run} onpick={add} />
    {#if lines.length > 0}
      <span
        class="pace muted"
        title="How often they are read. What happens in between is not seen."
      >
        {pace}
      </span>
      <select aria-label="Time that is shown" bind:value={seconds}>
        {#each Object.entries(SPANS) as [legend, value] (value)}
          <option {value}>{legend}</option>
        {/each}
      </select>
      <Button
        bare
        label="Draw all on one axis"
        icon={Layers}
        pressed={isTogether}
        onclick={() => (isTogether = !isTogether)}
      />
    {/if}
  </div>
  {#if lines.length > 0}
    <div class="chart">
      <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it takes no input) -->
      <canvas
        role="img"
        aria-label="{lines.map(({ expression }) => expression).join(', ')} against time"
        {@attach attachChart}
      ></canvas>
    </div>
  {:else}
    <Empty>
      {feed.problem ??
        (satellite.program
          ? 'Pick or type a global above, such as count or voices[3].pitch. It is drawn as the program runs.'
          : 'Run a program, and any of its globals can be drawn here as it runs.')}
    </Empty>
  {/if}
  {#if rows.length > 0}
    <ul aria-label="Globals and their latest values">
      {#each rows as { expression, index, value, type, problem } (expression)}
        <li class:failed={problem} style:--colour="var(--{colourToken(index)})">
          <span class="machine clip" title={type && `${expression}: ${type}`}>{expression}</span>
          {#if problem}
            <span class="error grow">{problem}</span>
          {:else}
            <span class="machine muted value">
              {value === undefined ? '' : valueText(value, type)}
            </span>
          {/if}
          <Button bare label="Remove {expression}" icon={X} onclick={() => remove(expression)} />
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .strip {
    gap: var(--space-1);
  }
  .pace {
    min-width: 11ch;
    padding-inline: var(--space-1);
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  .chart {
    position: relative;
    flex: 1;
    min-height: 0;
    margin-inline: var(--space-1) var(--space-2);
  }
  ul {
    --control-height: 20px;
    display: grid;
    flex: none;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: 0 var(--space-2);
    max-height: 40%;
    padding: 2px var(--space-1) var(--space-1) var(--space-3);
    overflow: auto;
    font-size: var(--text-small);
  }
  li {
    display: flex;
    align-items: center;
    gap: 5px;
  }
  li::before {
    flex: none;
    width: 8px;
    height: 8px;
    border-radius: 2px;
    background: var(--colour);
    content: '';
  }
  .failed {
    order: 1;
    grid-column: 1 / -1;
  }
  .failed .clip {
    flex: none;
    max-width: 40%;
  }
  .error {
    overflow-wrap: anywhere;
  }
  .value {
    margin-left: auto;
  }
</style>
