<!-- A list of commands, as the menu bar and a right click show it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { keyLabel, sectionsOf, type Command } from './commands';

  interface Props {
    label: string;
    commands: Command[];
    choose: (command: Command) => void;
  }

  const { label, commands, choose }: Props = $props();
  let menu: HTMLElement;

  const sections = $derived(sectionsOf(commands));

  function focusItem(step: number): void {
    const items = [...menu.querySelectorAll<HTMLElement>('[role=menuitem]')];
    items.at((items.indexOf(document.activeElement as HTMLElement) + step) % items.length)?.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    focusItem(step);
  }

  onMount(() => focusItem(1));
</script>

<div role="menu" tabindex="-1" aria-label={label} bind:this={menu} {onkeydown}>
  {#each sections as section, position (position)}
    {#if position > 0}<hr />{/if}
    {#each section as command (command)}
      {@const reason = command.disabled?.()}
      <button
        role="menuitem"
        tabindex="-1"
        aria-disabled={!!reason}
        title={reason}
        onclick={() => choose(command)}
        onpointerenter={(event) => event.currentTarget.focus()}
      >
        <span class="grow">{command.title}</span>
        <kbd aria-hidden="true">{keyLabel(command)}</kbd>
      </button>
    {/each}
  {/each}
</div>

<style>
  div {
    width: max-content;
    min-width: 220px;
    max-height: calc(100vh - 48px);
    padding: var(--space-1);
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }
  button {
    display: flex;
    align-items: center;
    gap: var(--space-5);
    width: 100%;
    height: 24px;
    padding-inline: var(--space-2);
    border-radius: var(--radius);
    white-space: nowrap;
  }
  button:focus {
    outline: none;
    background: var(--accent-wash);
    box-shadow: inset 2px 0 var(--accent);
  }
  [aria-disabled='true'] {
    color: var(--text-muted);
    cursor: default;
  }
  hr {
    margin: 3px 0;
    border: 0;
    border-top: 1px solid var(--border);
  }
</style>
