<script lang="ts">
  import { watched } from '../../../app/feed.svelte';
  import Empty from '../../../ui/Empty.svelte';
  import { grouped } from '../../../ui/numbers';
  import { colourToken, createLineChart, drawPlot } from './line-chart';

  let chosen = $state('');
  let hidden = $state.raw<string[]>([]);
  const feed = watched('plot', () => ({ path: chosen || undefined }));
  const plot = $derived(feed.value);

  function attachChart(canvas: HTMLCanvasElement): () => void {
    const chart = createLineChart(canvas);
    $effect(() => plot && drawPlot(chart, plot, hidden));
    return () => chart.destroy();
  }

  function toggle(name: string): void {
    hidden = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
  }
</script>

<div class="panel">
  {#if plot?.path}
    <div class="strip">
      <select aria-label="File to plot" bind:value={chosen}>
        <option value="">Newest: {plot.files[0]}</option>
        {#each plot.files.toSorted() as file (file)}<option>{file}</option>{/each}
      </select>
      <span class="rows muted">{grouped(plot.rows)} {plot.rows === 1 ? 'row' : 'rows'}</span>
    </div>
  {/if}
  {#if plot?.series.length}
    <div class="chart">
      <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it takes no input) -->
      <canvas
        role="img"
        aria-label="{plot.series.map(({ name }) => name).join(', ')} against {plot.xName}"
        {@attach attachChart}
      ></canvas>
    </div>
    <ul aria-label="Columns and their latest values">
      {#each plot.series as { name, latest }, index (index)}
        <li>
          <button
            aria-pressed={!hidden.includes(name)}
            title="Show or hide {name}"
            style:--colour="var(--{colourToken(index)})"
            onclick={() => toggle(name)}
          >
            <span class="clip">{name}</span>
            <span class="machine">{+latest.toPrecision(7)}</span>
          </button>
        </li>
      {/each}
    </ul>
  {:else if plot || feed.problem}
    <Empty>
      {feed.problem ??
        plot?.problem ??
        (plot?.path
          ? `${plot.path} has no numbers yet.`
          : 'Run a program that writes a CSV file, such as the instrument example. Its columns are drawn as it grows.')}
    </Empty>
  {/if}
  {#if plot?.shortfall}<p class="strip muted" role="status">{plot.shortfall}</p>{/if}
</div>

<style>
  .rows {
    margin-left: auto;
    font-variant-numeric: tabular-nums;
  }
  .chart {
    position: relative;
    flex: 1;
    min-height: 0;
    margin-inline: var(--space-2);
  }
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-1);
    padding: 0 var(--space-2) var(--space-1);
    font-size: var(--text-small);
  }
  button {
    display: flex;
    align-items: center;
    gap: 5px;
    max-width: 32ch;
    height: 24px;
  }
  button::before {
    flex: none;
    width: 8px;
    height: 8px;
    border: 1px solid var(--colour);
    border-radius: 2px;
    content: '';
  }
  button[aria-pressed='true']::before {
    background: var(--colour);
  }
  button .machine {
    min-width: 7ch;
    color: var(--text-muted);
  }
</style>
