<script lang="ts">
  import { Moon, Search, Sun } from 'lucide';
  import logo from '../../../resources/icon.svg';
  import { DEBUG, STEPS } from '../panels/debugger/commands';
  import { debugging } from '../panels/debugger/debugging.svelte';
  import Button from '../ui/Button.svelte';
  import CommandButton from '../ui/CommandButton.svelte';
  import StateBadge from '../ui/StateBadge.svelte';
  import { execute, keyLabel } from './commands';
  import { DESKTOP } from './keys';
  import MenuBar from './MenuBar.svelte';
  import { PAUSE, RESUME, RUN, STOP } from './run-commands';
  import { theme } from './theme.svelte';
  import { SHOW_PALETTE } from './view-commands';
  import { PINNED, workspace } from './workspace.svelte';

  const other = $derived(theme.name === 'dark' ? 'light' : 'dark');
</script>

<header>
  <div class="side">
    <h1><img src={logo} alt="SPS" width="22" height="22" /></h1>
    {#if !DESKTOP}<MenuBar />{/if}
  </div>
  <div class="controls">
    <div class="start">
      {#if debugging.isLive}
        <CommandButton command={RESUME} primary />
        {#each STEPS as command (command)}<CommandButton {command} bare />{/each}
      {:else}
        <CommandButton command={RUN} primary />
        <CommandButton command={DEBUG} />
      {/if}
    </div>
    <CommandButton command={PAUSE} bare />
    <CommandButton command={STOP} bare />
    {#if workspace.satellite}
      <select
        class="machine"
        aria-label="Satellite"
        title={PINNED && `This is ${PINNED}'s own window.`}
        disabled={!!PINNED}
        value={workspace.satellite.name}
        onchange={(event) => workspace.select(event.currentTarget.value)}
      >
        {#each workspace.state.satellites as { name } (name)}<option>{name}</option>{/each}
      </select>
      <span class="state" role="status" aria-label="State of the satellite">
        <StateBadge satellite={workspace.satellite} />
      </span>
    {/if}
  </div>
  <div class="side end" class:roomy={DESKTOP}>
    <Button icon={Search} label="Commands" quiet onclick={() => execute(SHOW_PALETTE)}>
      <kbd>{keyLabel(SHOW_PALETTE)}</kbd>
    </Button>
    <Button
      icon={other === 'dark' ? Moon : Sun}
      label="Use the {other} theme"
      bare
      onclick={() => theme.choose(other)}
    />
  </div>
</header>

<style>
  header,
  .side,
  .controls {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }
  header {
    flex: none;
    height: 42px;
    padding-inline: var(--space-3) var(--space-2);
  }
  h1 {
    display: flex;
    margin-right: var(--space-1);
  }
  .side {
    flex: 1;
  }
  .controls {
    margin-left: var(--space-3);
  }
  .end {
    justify-content: end;
  }
  /* One width with or without the debugger, so that nothing beside it moves. */
  .start {
    display: grid;
    grid-auto-columns: 1fr;
    grid-auto-flow: column;
    grid-template-columns: 100px;
    gap: var(--space-1);
    width: 190px;
  }
  @media (width < 1100px) {
    kbd {
      display: none;
    }
  }
  /* The menus have these too. */
  @media (width < 1040px) {
    .end:not(.roomy) > :global(*) {
      display: none;
    }
  }
  select {
    width: 128px;
    margin-inline: var(--space-2);
    border-color: var(--border);
  }
  .state {
    width: 88px;
  }
</style>
