<script lang="ts">
  import { moveAmong } from '../../ui/arrow-keys';
  import type { Bookmark } from './bookmark';
  import type { Page } from './page';
  import { reader } from './reader.svelte';

  const { pages, go }: { pages: Page[]; go: (bookmark: Bookmark) => void } = $props();
</script>

{#snippet entry(path: string, anchor: string, title: string, isTabStop: boolean)}
  {@const isCurrent = reader.visit.path === path && reader.visit.anchor === anchor}
  <button
    class={anchor ? 'section muted' : 'title'}
    aria-current={isCurrent}
    tabindex={isTabStop ? 0 : -1}
    onclick={() => go({ path, anchor })}
    onkeydown={(event) => moveAmong('button', event, event.currentTarget.parentElement!)}
    {@attach (button) => void (isCurrent && button.scrollIntoView({ block: 'nearest' }))}
  >
    {title}
  </button>
{/snippet}

<nav aria-label="Contents">
  {#each pages as { path, title, sections }, index (path)}
    {@const isOpen = path === reader.visit.path}
    {@render entry(path, '', title, isOpen || index === 0)}
    {#each isOpen ? sections.filter(({ level }) => level === 2) : [] as section (section)}
      {@render entry(path, section.anchor, section.heading, false)}
    {/each}
  {/each}
</nav>

<style>
  .title {
    font-weight: 550;
  }
  nav button.section {
    padding-left: var(--space-5);
  }
</style>
