<script lang="ts">
  import { counted } from '../../ui/numbers';
  import { editor } from './editor.svelte';
  import { problemList } from './problem-list.svelte';

  const countOf = (wanted: string): number =>
    editor.problems.filter(({ severity }) => severity === wanted).length;
  const text = $derived(
    ['error', 'warning'].flatMap((each) => (countOf(each) ? counted(countOf(each), each) : [])),
  );
</script>

{#if text.length > 0}
  <button
    class="clip"
    aria-expanded={!problemList.hidesWarnings}
    title={problemList.hidesWarnings ? 'List the warnings too' : 'List only the errors'}
    onclick={() => problemList.toggleWarnings()}
  >
    {text.join(', ')}
  </button>
{/if}

<style>
  button {
    padding-inline: var(--space-1);
    border-radius: var(--radius);
    text-decoration: underline dotted;
    text-underline-offset: 3px;
  }
  button:hover {
    background: var(--hover);
  }
</style>
