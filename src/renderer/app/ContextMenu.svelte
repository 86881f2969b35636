<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { execute, type Command } from './commands';
  import { dialogs } from './dialogs.svelte';
  import MenuItems from './MenuItems.svelte';

  const { x, y, commands }: { x: number; y: number; commands: Command[] } = $props();
  const anchor = $derived.by(() => {
    const point = new DOMRect(x, y, 0, 0);
    return { getBoundingClientRect: () => point };
  });
  let menu = $state<HTMLElement | null>(null);

  function focusFirstItem(event: Event): void {
    event.preventDefault();
    menu?.querySelector<HTMLElement>('[role=menuitem]')?.focus({ preventScroll: true });
  }

  /** The library closes for the left button alone. */
  function dismiss(event: MouseEvent): void {
    event.preventDefault();
    dialogs.close();
  }

  function choose(command: Command): void {
    dialogs.close();
    execute(command);
  }
</script>

<!-- A click elsewhere only closes the menu: it must not change what the commands are about. -->
<div role="presentation" oncontextmenu={dismiss}></div>
<DropdownMenu.Root bind:open={() => true, () => dialogs.close()}>
  <DropdownMenu.Content
    bind:ref={menu}
    class="menu"
    aria-label="Actions"
    customAnchor={anchor}
    align="start"
    preventScroll={false}
    trapFocus
    onOpenAutoFocus={focusFirstItem}
    oncontextmenu={(event) => event.preventDefault()}
  >
    <MenuItems {commands} {choose} />
  </DropdownMenu.Content>
</DropdownMenu.Root>

<style>
  div {
    position: fixed;
    inset: 0;
    z-index: var(--layer-menu);
  }
</style>
