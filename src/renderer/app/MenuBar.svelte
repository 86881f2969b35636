<script lang="ts">
  import { Menubar } from 'bits-ui';
  import { flushSync, onMount } from 'svelte';
  import { MENUS } from '../../shared/desktop';
  import { beforeCommand, commands, execute } from './commands';
  import { dialogs } from './dialogs.svelte';
  import { IS_MAC, keysOf } from './keys';
  import MenuItems from './MenuItems.svelte';

  let bar = $state<HTMLElement | null>(null);
  /** The open menu's title, or nothing. */
  let open = $state('');
  /** Where the focus was, so that a command acts there and Escape goes back there. */
  let origin: HTMLElement | undefined;

  function leave(): void {
    if (!open && !bar?.contains(document.activeElement)) return;
    flushSync(() => (open = ''));
    origin?.focus({ preventScroll: true });
  }

  function noteOrigin({ relatedTarget }: FocusEvent): void {
    if (relatedTarget instanceof HTMLElement && !bar?.contains(relatedTarget)) {
      origin = relatedTarget;
    }
  }

  function openOnKey(event: KeyboardEvent): void {
    if (dialogs.current || keysOf(event) !== (IS_MAC ? 'Other+0' : 'Alt+0')) return;
    event.preventDefault();
    open = MENUS[0];
  }

  /** The library closes a moment later, having kept the focus from what was clicked. */
  function leaveOnClick({ target }: PointerEvent): void {
    if (open && !bar?.contains(target as Node)) leave();
  }

  onMount(() => beforeCommand.on(leave));
</script>

<!-- Not on the window, so that the library too hears the key, and then starts at the first item. -->
<svelte:document onkeydowncapture={openOnKey} onpointerdowncapture={leaveOnClick} />

<Menubar.Root
  bind:ref={bar}
  bind:value={open}
  class="menu-bar"
  aria-label="Menus"
  aria-keyshortcuts={IS_MAC ? 'Control+0' : 'Alt+0'}
  onfocusin={noteOrigin}
  onkeydown={({ key }) => key === 'Escape' && leave()}
>
  {#each MENUS as menu (menu)}
    <Menubar.Menu value={menu}>
      <Menubar.Trigger>{menu}</Menubar.Trigger>
      <Menubar.Content
        class="menu"
        align="start"
        sideOffset={2}
        onCloseAutoFocus={(event) => event.preventDefault()}
      >
        <MenuItems commands={commands.filter((each) => each.menu === menu)} choose={execute} />
      </Menubar.Content>
    </Menubar.Menu>
  {/each}
</Menubar.Root>
