<script lang="ts">
  import { moveAmong } from '../../ui/arrow-keys';
  import { reader, type Visit } from './reader.svelte';
  import type { Hit } from './search';

  const { hits, go }: { hits: Hit[]; go: (visit: Visit) => void } = $props();
</script>

<nav aria-label="Search results">
  {#each hits as { path, anchor, pageTitle, heading, excerpt }, index (`${path}#${anchor}`)}
    <button
      aria-current={reader.visit.path === path && reader.visit.anchor === anchor}
      tabindex={index === 0 ? 0 : -1}
      onclick={() => go({ path, anchor, found: excerpt.found })}
      onkeydown={(event) => moveAmong('button', event, event.currentTarget.parentElement!)}
    >
      <b>{anchor ? `${pageTitle} › ${heading}` : pageTitle}</b>
      <span class="muted">{excerpt.before}<mark>{excerpt.found}</mark>{excerpt.after}</span>
    </button>
  {:else}
    <p class="muted" role="status">No section has all of these words. Try fewer, or others.</p>
  {/each}
</nav>

<style>
  nav {
    display: grid;
    gap: var(--space-1);
  }
  b {
    display: block;
    font-weight: 600;
  }
  mark {
    background: var(--caution-wash);
    color: var(--text);
  }
  p {
    padding: var(--space-2);
  }
</style>
