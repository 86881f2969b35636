<script lang="ts">
  import { workspace } from '../../app/workspace.svelte';
  import { grouped } from '../../ui/numbers';
  import { plan } from '../files/plan.svelte';

  const PARTS = ['text', 'data', 'bss'] as const;

  const satellite = $derived(workspace.satellite?.name);
  const use = $derived(plan.current.memory);
</script>

{#if use}
  {@const used = use.text + use.data + use.bss}
  {@const words = `${grouped(used)} of ${grouped(use.available)} bytes`}
  <span
    class="gauge"
    class:error={used > use.available}
    role="meter"
    aria-label="Memory of {satellite} that the saved program takes"
    aria-valuemax={use.available}
    aria-valuenow={Math.min(used, use.available)}
    aria-valuetext={words}
    title="On {satellite}: text {use.text}, data {use.data}, bss {use.bss}. The heap and the stack share the rest."
  >
    <span class="bar">
      {#each PARTS as part, index (part)}
        <span
          style:width="{(100 * use[part]) / use.available}%"
          style:background="var(--series-{index})"
        ></span>
      {/each}
    </span>
    {words}
  </span>
{/if}

<style>
  .gauge {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    font-variant-numeric: tabular-nums;
  }
  .bar {
    display: flex;
    width: 80px;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--border);
  }
</style>
