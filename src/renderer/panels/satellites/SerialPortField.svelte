<script lang="ts">
  import { lab } from '../../app/lab';
  import { sentenceOf } from '../../app/notices.svelte';

  const MOST_NAMED = 6;

  let { value = $bindable() }: { value: string } = $props();
</script>

<label class="field">
  <span>Port</span>
  <input class="machine" required list="serial-ports" bind:value />
  {#await lab.call('line.ports', {})}
    <small>Looking for ports…</small>
  {:then ports}
    {@const named = ports.slice(0, MOST_NAMED).map(({ path }) => path)}
    {@const more = ports.length - named.length}
    <datalist id="serial-ports">
      {#each ports as { path, description } (path)}
        <option value={path}>{description}</option>
      {/each}
    </datalist>
    <small>
      {ports.length > 0
        ? `Found: ${named.join(', ')}${more > 0 ? `, and ${more} more in the list` : ''}`
        : 'No port was found. Plug in the adapter, or type its path.'}
    </small>
  {:catch error}
    <small>{sentenceOf(error)}</small>
  {/await}
</label>
