<script lang="ts">
  import type { Chart } from 'chart.js';
  import { Download } from 'lucide';
  import { execute } from '../../app/commands';
  import { watched } from '../../app/feed.svelte';
  import { attempt } from '../../app/notices.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import { counted, percent } from '../../ui/numbers';
  import { edited } from '../debugger/edited.svelte';
  import { editor } from '../editor/editor.svelte';
  import { EXPORTS } from './commands';
  import { assignColours, colourToken, createShareChart, drawShares } from './share-chart';

  const { satellite }: SatelliteProps = $props();
  let colours = $state.raw<(string | undefined)[]>([]);
  let chart = $state.raw<Chart<'line'>>();
  const feed = watched(
    'profile',
    () => ({ satellite: satellite.name }),
    (value) => (colours = assignColours(value, colours)),
  );
  const profile = $derived(feed.value);

  function attachChart(canvas: HTMLCanvasElement): () => void {
    const made = (chart = createShareChart(canvas));
    return () => {
      chart = undefined;
      made.destroy();
    };
  }

  $effect(() => {
    if (chart && profile) drawShares(chart, profile, colours);
  });
</script>

<div class="panel">
  {#if profile?.samples}
    <div class="chart">
      <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it takes no input) -->
      <canvas
        role="img"
        aria-label="Share of each function over time; {profile.functions[0].name} leads"
        {@attach attachChart}
      ></canvas>
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (keys must be able to scroll it) -->
    <div class="scrolls" tabindex="0">
      <table class="machine" aria-label="Share of each function">
        <thead class="muted">
          <tr><th>Function</th><th colspan="2">Now</th><th>In all</th></tr>
        </thead>
        <tbody>
          {#each profile.functions as { name, now, samples, source } (name)}
            <tr style:--colour="var(--{colourToken(name, colours)})">
              <th scope="row" class="clip">
                {#if source}
                  <button
                    class="clip"
                    title="{source.path}:{edited.lineNow(source)}"
                    onclick={() =>
                      attempt(editor.jumpTo({ file: source.path, line: edited.lineNow(source) }))}
                  >
                    {name}
                  </button>
                {:else}
                  <span title="Its source is not in this project.">{name}</span>
                {/if}
              </th>
              <td><div class="bar" style:width={percent(now)}></div></td>
              <td>{percent(now)}</td>
              <td class="muted">{percent(samples / profile.samples)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <div class="strip muted">
      <span class="grow">{counted(profile.samples, 'sample')}</span>
      {#each Object.entries(EXPORTS) as [label, command] (label)}
        <Button
          icon={Download}
          {label}
          hint={command.title}
          quiet
          onclick={() => execute(command)}
        />
      {/each}
    </div>
  {:else}
    <Empty>
      {feed.problem ??
        profile?.unavailable ??
        'Run a program that computes for a while. The clock samples it 60 times a second, with no special build.'}
    </Empty>
  {/if}
</div>

<style>
  .chart {
    position: relative;
    flex: 0 0 42%;
    min-height: 0;
    margin: var(--space-2) var(--space-2) 0;
  }
  .scrolls {
    padding-inline: var(--space-3);
  }
  table {
    width: 100%;
    border-collapse: collapse;
    line-height: 18px;
  }
  thead {
    font-family: var(--font-ui);
  }
  th,
  td {
    width: 8ch;
    font-weight: inherit;
    text-align: right;
  }
  th:first-child {
    width: 42%;
    max-width: 0;
    text-align: left;
  }
  td:nth-child(2) {
    width: auto;
  }
  tbody th::before {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 2px;
    background: var(--colour);
    content: '';
  }
  tbody button {
    max-width: calc(100% - 16px);
    vertical-align: top;
    text-decoration: underline var(--border-strong);
    text-underline-offset: 3px;
  }
  tbody button:hover {
    color: var(--accent);
  }
  .bar {
    height: 6px;
    border-radius: 2px;
    background: var(--colour);
  }
  .strip {
    gap: 0;
    min-height: 26px;
    padding: 0 var(--space-1) 0 var(--space-3);
    border-top: 1px solid var(--border);
    font-variant-numeric: tabular-nums;
  }
</style>
