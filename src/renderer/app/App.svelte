<svelte:options runes />

<script lang="ts">
  import { onMount } from 'svelte';
  import { PANELS } from '../panels';
  import Advice from './Advice.svelte';
  import Banners from './Banners.svelte';
  import { commands, runShortcut } from './commands';
  import { openContextMenuOnKey } from './context-menu';
  import { dialogs } from './dialogs.svelte';
  import { dock } from './dock';
  import { DESKTOP } from './keys';
  import { showNativeMenus } from './native-menus.svelte';
  import { attempt } from './notices.svelte';
  import Notices from './Notices.svelte';
  import { remedyChosen } from './remedies';
  import { RUN_COMMANDS } from './run-commands';
  import StatusBar from './StatusBar.svelte';
  import { takeRemedy } from './take-remedy';
  import TopBar from './TopBar.svelte';
  import { viewCommands } from './view-commands';
  import { openWantedPanels } from './wanted-panels.svelte';
  import { PINNED, workspace } from './workspace.svelte';

  commands.push(...RUN_COMMANDS, ...viewCommands(PANELS));
  commands.push(...PANELS.flatMap((panel) => panel.commands ?? []));

  let dockElement: HTMLElement;

  onMount(() => {
    dock.start(dockElement, PANELS);
    for (const panel of PANELS) attempt(panel.start?.());
  });

  remedyChosen.on(({ action, satellite }) => attempt(takeRemedy(action, satellite)));
  openWantedPanels(PANELS);
  if (DESKTOP) showNativeMenus(DESKTOP);
</script>

<svelte:head>
  <title>{[PINNED, workspace.state.name, 'SPS'].filter(Boolean).join(' – ')}</title>
</svelte:head>
<svelte:window onkeydowncapture={runShortcut} onkeydown={openContextMenuOnKey} />

<div class="app">
  <TopBar />
  <main>
    <Banners />
    <div class="dock" bind:this={dockElement}></div>
    <Notices />
    {#if workspace.satellite}<Advice satellite={workspace.satellite.name} />{/if}
  </main>
  <StatusBar />
</div>

{#key dialogs.current}
  {#if dialogs.current}
    {@const { component: Dialog, props } = dialogs.current}
    <Dialog {...props} />
  {/if}
{/key}

<style>
  .app,
  main {
    display: flex;
    flex-direction: column;
    height: 100%;
    min-height: 0;
  }
  main {
    gap: 5px;
    margin-inline: 5px;
  }
  .dock {
    flex: 1;
    min-height: 0;
    isolation: isolate;
  }
</style>
