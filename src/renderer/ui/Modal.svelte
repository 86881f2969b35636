<script lang="ts">
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import { dialogs } from '../app/dialogs.svelte';

  const CONTROLS = 'input, select, textarea, button, summary, a[href], [tabindex="0"]';

  const { label, width, children }: { label: string; width: number; children: Snippet } = $props();
  let box = $state<HTMLElement | null>(null);

  /** The library would wait for the next frame, and lose the keys that are typed meanwhile. */
  function focusAtOnce(): void {
    const first = box?.querySelector<HTMLElement>('[autofocus], [data-main-control]');
    (first ?? box?.querySelector<HTMLElement>(CONTROLS))?.focus();
  }
</script>

<Dialog.Root bind:open={() => true, () => dialogs.close()}>
  <Dialog.Overlay>
    {#snippet child({ props })}<div {...props} class="scrim"></div>{/snippet}
  </Dialog.Overlay>
  <Dialog.Content
    bind:ref={box}
    aria-label={label}
    preventScroll={false}
    onOpenAutoFocus={focusAtOnce}
  >
    {#snippet child({ props })}
      <div {...props} class="box" style:width="{width}px">{@render children()}</div>
    {/snippet}
  </Dialog.Content>
</Dialog.Root>

<style>
  .scrim,
  .box {
    position: fixed;
    z-index: var(--layer-dialog);
  }
  .scrim {
    inset: 0;
    background: var(--scrim);
  }
  .box {
    inset: 8vh 0 auto;
    max-width: calc(100vw - 2 * var(--space-4));
    max-height: 86vh;
    margin-inline: auto;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    outline: none;
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }
</style>
