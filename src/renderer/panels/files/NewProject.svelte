<script lang="ts">
  import type { Examples } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import FormDialog from '../../ui/FormDialog.svelte';
  import { editor } from '../editor/editor.svelte';

  const { examples }: { examples: Examples } = $props();
  const isEmpty = $derived(examples[0].isTemplate);
  let chosen = $state(0);
  let folder = $derived(examples[chosen].freeFolder);

  async function create(): Promise<void> {
    await editor.keepDrafts();
    await lab.call('lab.createProject', { example: examples[chosen].name, folder: folder.trim() });
  }
</script>

<FormDialog
  title={isEmpty ? 'New empty project' : 'New project from an example'}
  action="Create and open"
  width={620}
  submit={create}
>
  <div class="examples" role="radiogroup" aria-label={isEmpty ? 'Template' : 'Example'}>
    {#each examples as { name, summary }, index (name)}
      <label>
        <input type="radio" name="example" value={index} bind:group={chosen} />
        <b class="machine">{name}</b>
        <span class="muted">{summary}</span>
      </label>
    {/each}
  </div>
  <label class="field">
    <span>New folder</span>
    <input class="machine" required bind:value={folder} />
    <small>This lab's programs and shells will end.</small>
  </label>
</FormDialog>

<style>
  .examples {
    max-height: 48vh;
    overflow: auto;
  }
  .examples label {
    display: grid;
    grid-template-columns: auto 16ch 1fr;
    align-items: center;
    gap: var(--space-2);
    padding: 5px var(--space-2);
    border-radius: var(--radius);
    font-size: var(--text-small);
    cursor: pointer;
  }
  .examples label:hover {
    background: var(--hover);
  }
  .examples label:has(:checked) {
    background: var(--accent-wash);
  }
  input {
    margin: 0;
  }
</style>
