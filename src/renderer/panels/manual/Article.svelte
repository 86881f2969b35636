<script lang="ts">
  import Button from '../../ui/Button.svelte';
  import Empty from '../../ui/Empty.svelte';
  import './article.css';
  import { bookmarkOf, FRONT_PAGE } from './bookmark';
  import { lightWord } from './found-words';
  import type { Page } from './page';
  import { reader, type Visit } from './reader.svelte';

  /** Absent while they are loading. */
  const { pages }: { pages?: Map<string, Page> } = $props();
  const page = $derived(pages?.get(reader.visit.path));
  let article: HTMLElement;

  /** To the section, and further if the word that was found would be out of sight there. */
  function scrollTo({ anchor }: Visit, found: Range[]): void {
    const heading = article.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`);
    const { top, bottom, height } = article.getBoundingClientRect();
    article.scrollTop += heading ? heading.getBoundingClientRect().top - top : -article.scrollTop;
    const sectionTop = heading?.getBoundingClientRect().top ?? top;
    const first = found
      .map((each) => each.getBoundingClientRect())
      .find(({ y }) => y >= sectionTop);
    if (first && first.bottom > bottom) article.scrollTop += first.top - top - height / 2;
  }

  $effect(() => {
    const { visit } = reader;
    if (!page) return;
    const found = lightWord(article, visit.found);
    if (visit.scrollTop === undefined) scrollTo(visit, found);
    else article.scrollTop = visit.scrollTop;
  });

  function follow(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    const bookmark = href && bookmarkOf(href);
    if (!bookmark || event.button > 1) return;
    event.preventDefault();
    // The link goes with its page, and would take the focus with it.
    article.focus({ preventScroll: true });
    noteScroll();
    reader.go(bookmark);
  }

  function noteScroll(): void {
    if (page && article.clientHeight > 0) reader.visit.scrollTop = article.scrollTop;
  }
</script>

<!-- It scrolls by the keyboard, and the clicks are those of its links. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions -->
<article
  class="manual-page"
  tabindex="0"
  aria-label={page?.title ?? 'Manual'}
  data-main-control={reader.wants === 'page' || undefined}
  bind:this={article}
  onclick={follow}
  onauxclick={follow}
  onscroll={noteScroll}
>
  {#if page}
    <!-- eslint-disable-next-line svelte/no-at-html-tags -- our own pages, with their HTML escaped -->
    <div>{@html page.html}</div>
  {:else if pages}
    <Empty>
      The manual has no page {reader.visit.path}.
      {#snippet action()}
        <Button label="First page" onclick={() => reader.go({ path: FRONT_PAGE, anchor: '' })} />
      {/snippet}
    </Empty>
  {/if}
</article>
