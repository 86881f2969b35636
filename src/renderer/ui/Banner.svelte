<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    text: string;
    tone?: 'caution' | 'danger' | 'accent';
    /** One line, as high as what holds it. */
    slim?: boolean;
    children?: Snippet;
  }

  const { text, tone = 'caution', slim, children }: Props = $props();
</script>

<div role="alert" class:slim style:--tone="var(--{tone})" style:background="var(--{tone}-wash)">
  <p class:grow={!slim} class:clip={slim}>{text}</p>
  {@render children?.()}
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: 5px var(--space-2) 5px var(--space-3);
    border-left: 3px solid var(--tone);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }
  .slim {
    --control-height: 24px;
    flex: 1;
    min-width: 0;
    height: 100%;
    padding-block: 0;
    color: var(--text);
  }
  .slim p {
    margin-right: var(--space-2);
    font-weight: 550;
  }
</style>
