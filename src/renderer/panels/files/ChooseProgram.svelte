<script lang="ts">
  import FormDialog from '../../ui/FormDialog.svelte';

  type Props = { choices: string[]; action: string; choose: (path: string) => void };

  const { choices, action, choose }: Props = $props();
  let chosen = $state(0);
</script>

<FormDialog title="Which program?" {action} submit={() => choose(choices[chosen])}>
  <div class="choices" role="radiogroup" aria-label="Program">
    {#each choices as path, index (path)}
      <label class="machine">
        <input type="radio" name="program" value={index} bind:group={chosen} />
        {path}
      </label>
    {/each}
  </div>
  <p class="muted">To run another later, open its source first.</p>
</FormDialog>

<style>
  .choices {
    max-height: 48vh;
    overflow: auto;
  }
  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 5px var(--space-2);
    border-radius: var(--radius);
    cursor: pointer;
  }
  label:hover {
    background: var(--hover);
  }
  label:has(:checked) {
    background: var(--accent-wash);
  }
  input {
    margin: 0;
  }
</style>
