<script lang="ts">
  import type { LoggedProcess } from '../../../shared/api';
  import { watched } from '../../app/feed.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import Empty from '../../ui/Empty.svelte';

  const { satellite }: SatelliteProps = $props();
  const feed = watched('processLog', () => ({ satellite: satellite.name }));
  const processes = $derived(feed.value ?? []);
  const living = $derived(processes.filter(({ hasEnded }) => !hasEnded));
  const pipes = $derived(
    new Set(living.flatMap((each) => [...each.writesPipes, ...each.readsPipes])),
  );

  /** A parent may have ended so long ago that it is no longer listed. */
  function parentOf({ parent }: LoggedProcess): number | undefined {
    return processes.some(({ pid }) => pid === parent) ? parent : undefined;
  }

  /** Each process, with its children after it. */
  function family(parent: number | undefined, depth: number): [LoggedProcess, number][] {
    return processes
      .filter((process) => parentOf(process) === parent)
      .flatMap((process) => [[process, depth], ...family(process.pid, depth + 1)]);
  }

  function holders(pipe: number, end: 'writesPipes' | 'readsPipes'): string {
    const holding = living.filter((process) => process[end].includes(pipe));
    return (
      holding.map(({ pid, command }) => `${command.split(' ')[0]} ${pid}`).join(', ') || 'closed'
    );
  }
</script>

<div class="panel">
  {#if processes.length === 0}
    <Empty>
      Run a program that forks, such as the workers example: each process gets a satellite.
    </Empty>
  {:else}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (keys must be able to scroll it) -->
    <div class="scrolls machine" tabindex="0">
      <table aria-label="Processes">
        <thead>
          <tr><th>Process</th><th>Command</th><th>Satellite</th><th class="state">State</th></tr>
        </thead>
        <tbody>
          {#each family(undefined, 0) as [process, depth] (process.pid)}
            <tr class:muted={process.hasEnded}>
              <td>{process.pid}</td>
              <td class="clip" title={process.command} style:padding-left="{2 * depth}ch">
                {process.command}
              </td>
              <td>{process.satellite}</td>
              <td>{process.hasEnded ? 'ended' : 'alive'}</td>
            </tr>
          {/each}
        </tbody>
      </table>
      {#if pipes.size > 0}
        <table aria-label="Pipes">
          <thead><tr><th>Pipe</th><th>From</th><th>To</th></tr></thead>
          <tbody>
            {#each pipes as pipe (pipe)}
              <tr>
                <td>{pipe}</td>
                <td>{holders(pipe, 'writesPipes')}</td>
                <td>{holders(pipe, 'readsPipes')}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
    </div>
  {/if}
</div>

<style>
  .scrolls {
    padding-inline: var(--space-3);
  }
  table {
    width: 100%;
    margin-block: var(--space-2);
    border-collapse: collapse;
    table-layout: fixed;
    line-height: 20px;
    overflow-wrap: anywhere;
  }
  th {
    padding: 0;
    border-bottom: 1px solid var(--border);
    color: var(--text-muted);
    font: var(--text-small) / 22px var(--font-ui);
    text-align: left;
  }
  th:first-child {
    width: 64px;
  }
  .state {
    width: 48px;
  }
  td {
    padding: 0 var(--space-2) 0 0;
    vertical-align: top;
  }
</style>
