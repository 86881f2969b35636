<script lang="ts">
  import { tick } from 'svelte';
  import { MENUS } from '../../shared/desktop';
  import { commands, execute, type Command } from './commands';
  import { IS_MAC, keysOf } from './keys';
  import Menu from './Menu.svelte';

  let bar: HTMLElement;
  let open = $state<number>();
  /** Where the focus was, so that a command acts there and Escape goes back there. */
  let origin: HTMLElement | undefined;

  async function show(index: number): Promise<void> {
    const menu = (index + MENUS.length) % MENUS.length;
    bar.querySelectorAll<HTMLElement>('[aria-haspopup]')[menu].focus();
    open = undefined;
    await tick();
    open = menu;
  }

  function close(command?: Command): void {
    origin?.focus();
    open = undefined;
    if (command) execute(command);
  }

  function onkeydown(event: KeyboardEvent, index: number): void {
    const actions: Record<string, () => unknown> = {
      ArrowLeft: () => show(index - 1),
      ArrowRight: () => show(index + 1),
      ArrowDown: () => show(index),
      Escape: () => close(),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  function isOutside(target: EventTarget | null): target is HTMLElement {
    return target instanceof HTMLElement && !bar.contains(target);
  }

  function openOnKey(event: KeyboardEvent): void {
    if (keysOf(event) !== (IS_MAC ? 'Other+0' : 'Alt+0')) return;
    event.preventDefault();
    event.stopPropagation();
    void show(0);
  }
</script>

<svelte:window
  onkeydowncapture={openOnKey}
  onpointerdown={({ target }) => !bar.contains(target as Node) && (open = undefined)}
/>

<div
  class="bar"
  role="menubar"
  aria-label="Menus"
  aria-keyshortcuts={IS_MAC ? 'Control+0' : 'Alt+0'}
  bind:this={bar}
  onfocusin={({ relatedTarget }) => isOutside(relatedTarget) && (origin = relatedTarget)}
  onfocusout={({ relatedTarget }) => isOutside(relatedTarget) && (open = undefined)}
>
  {#each MENUS as menu, index (menu)}
    <div class="holder" role="none" onkeydown={(event) => onkeydown(event, index)}>
      <button
        class="title"
        role="menuitem"
        aria-haspopup="menu"
        aria-expanded={open === index}
        tabindex={index === 0 ? 0 : -1}
        onclick={() => (open === index ? close() : show(index))}
        onpointerenter={() => open !== undefined && open !== index && show(index)}
      >
        {menu}
      </button>
      {#if open === index}
        <div class="menu">
          <Menu
            label={menu}
            commands={commands.filter((each) => each.menu === menu)}
            choose={close}
          />
        </div>
      {/if}
    </div>
  {/each}
</div>

<style>
  .bar {
    display: flex;
  }
  .holder {
    position: relative;
  }
  button {
    height: var(--control-height);
    padding-inline: var(--space-2);
    border-radius: var(--radius);
    white-space: nowrap;
  }
  .title:hover,
  .title[aria-expanded='true'] {
    background: var(--surface);
  }
  .menu {
    position: absolute;
    top: calc(100% + 2px);
    z-index: 40;
  }
</style>
