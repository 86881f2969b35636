<script lang="ts">
  import FormDialog from '../ui/FormDialog.svelte';
  import { lab } from './lab';

  const { requests, onallowed }: { requests: string[]; onallowed?: () => void } = $props();

  async function allow(): Promise<void> {
    await lab.call('lab.trust', { requests });
    onallowed?.();
  }
</script>

<FormDialog title="Trust this project?" action="Allow" cautious submit={allow}>
  <p>Its <span class="machine">sps.json</span> asks SPS to:</p>
  <ul>
    {#each requests as request (request)}<li>{request}</li>{/each}
  </ul>
  <p class="muted">
    Allow it only if you know where the project came from. SPS asks again if the list grows.
  </p>
</FormDialog>

<style>
  ul {
    padding-left: var(--space-5);
    list-style: disc;
    overflow-wrap: anywhere;
  }
</style>
