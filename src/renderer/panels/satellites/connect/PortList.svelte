<!-- This computer's serial ports, to choose from. Listing them opens none. -->
<script lang="ts">
  import { RefreshCw } from 'lucide';
  import { lab } from '../../../app/lab';
  import { sentenceOf } from '../../../app/notices.svelte';
  import Button from '../../../ui/Button.svelte';

  let { value = $bindable() }: { value: string } = $props();
  let listing = $state.raw(lab.call('line.ports', {}));

  /** Linux lists dozens of built-in ports, whether or not they exist. */
  const isBuiltIn = ({ path }: { path: string }): number => Number(/ttyS\d+$/.test(path));
</script>

<div class="field">
  <div class="heading">
    <span>Ports on this computer</span>
    <Button
      icon={RefreshCw}
      label="Refresh"
      quiet
      onclick={() => (listing = lab.call('line.ports', {}))}
    />
  </div>
  <div class="ports" role="radiogroup" aria-label="Ports on this computer">
    {#await listing}
      <p class="muted">Looking for ports…</p>
    {:then ports}
      {#each ports.toSorted((a, b) => isBuiltIn(a) - isBuiltIn(b)) as { path, description } (path)}
        <label>
          <input
            type="radio"
            name="port"
            checked={value === path}
            onchange={() => (value = path)}
          />
          <span class="machine">{path}</span>
          <span class="muted clip">{description}</span>
        </label>
      {:else}
        <p class="muted">
          None was found. Plug in the adapter and refresh, or type its path below.
        </p>
      {/each}
    {:catch error}
      <p class="muted">{sentenceOf(error)}</p>
    {/await}
  </div>
</div>

<style>
  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  .ports {
    height: 86px;
    padding: var(--space-1);
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-sunken);
  }
  label,
  p {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 2px var(--space-2);
  }
  input {
    margin: 0;
  }
</style>
