<!-- Shows what a stopped program has to show, and keeps it, faded, while the program runs on. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Empty from '../../ui/Empty.svelte';
  import { debugging } from './debugging.svelte';

  const { what, children }: { what: string; children: Snippet } = $props();
</script>

{#if debugging.frame}
  <div class:stale={debugging.isRunning} aria-busy={debugging.isRunning}>{@render children()}</div>
{:else if debugging.isLive}
  <Empty>The program is running. Pause it, or set a breakpoint, to see {what}.</Empty>
{:else}
  <Empty>Press Debug to see {what}. A click left of a line's number sets a breakpoint.</Empty>
{/if}

<style>
  div {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  /* The fade is delayed, so that a quick step does not flicker. */
  .stale {
    opacity: 0.4;
    transition: opacity 0s 0.4s;
  }
</style>
