<script lang="ts">
  import { showContextMenu } from '../../app/context-menu';
  import { describe, workspace } from '../../app/workspace.svelte';
  import { moveAmong } from '../../ui/arrow-keys';
  import CommandButton from '../../ui/CommandButton.svelte';
  import Empty from '../../ui/Empty.svelte';
  import StateBadge from '../../ui/StateBadge.svelte';
  import { ADD, CONNECT, EDIT, POP_OUT, SATELLITE_COMMANDS } from './commands';

  const satellites = $derived(workspace.state.satellites);

  /** Not on focus: a dialog gives that back, and would undo the choice of a satellite that it added. */
  function onkeydown(event: KeyboardEvent): void {
    moveAmong('[role=option]', event);
    if (event.defaultPrevented) (document.activeElement as HTMLElement).click();
  }
</script>

<div class="panel">
  <div class="strip">
    <span class="grow muted clip count">{satellites.length} in this lab</span>
    <span>
      {#each [ADD, EDIT, POP_OUT] as command (command)}<CommandButton {command} bare />{/each}
    </span>
  </div>
  {#if satellites.length === 0}
    <Empty>Press + to add a simulated PDP-11.</Empty>
  {:else}
    <div class="scrolls" role="listbox" tabindex="-1" aria-label="Satellites" {onkeydown}>
      {#each satellites as satellite (satellite.name)}
        {@const selected = satellite === workspace.satellite}
        <button
          role="option"
          aria-selected={selected}
          tabindex={selected ? 0 : -1}
          data-main-control={selected || undefined}
          onclick={() => workspace.select(satellite.name)}
          oncontextmenu={(event) => {
            workspace.select(satellite.name);
            showContextMenu(event, SATELLITE_COMMANDS);
          }}
          ondblclick={() => workspace.popOut(satellite.name)}
        >
          <b class="machine clip">{satellite.name}</b>
          <StateBadge {satellite} />
          <small class="muted clip">
            {describe(satellite)}{satellite.entry.address && ` · ${satellite.entry.address}`}
          </small>
        </button>
      {/each}
    </div>
  {/if}
  <div class="strip foot"><CommandButton command={CONNECT} quiet /></div>
</div>

<style>
  .foot {
    padding-inline: var(--space-1);
  }
  .count {
    padding-left: var(--space-1);
  }
  .count + span {
    display: flex;
  }
  .scrolls {
    padding: 0 var(--space-1) var(--space-1);
  }
  button {
    display: grid;
    grid-template-columns: 1fr auto;
    column-gap: var(--space-2);
    width: 100%;
    padding: 5px var(--space-2);
    border-radius: var(--radius);
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-selected='true'] {
    background: var(--accent-wash);
  }
  b {
    font-size: var(--text-size);
    font-weight: 600;
  }
  small {
    grid-column: 1 / -1;
    font-size: 11.5px;
  }
</style>
