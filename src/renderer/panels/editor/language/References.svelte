<script lang="ts">
  import { X } from 'lucide';
  import { dock } from '../../../app/dock';
  import { attempt } from '../../../app/notices.svelte';
  import { moveAmong } from '../../../ui/arrow-keys';
  import Button from '../../../ui/Button.svelte';
  import { editor } from '../editor.svelte';
  import { navigation, type Reference } from './navigation.svelte';

  const isCurrent = ({ file, line, column }: Reference): boolean =>
    file === editor.active?.path &&
    line === editor.active.cursor.line &&
    column === editor.active.cursor.column;

  function close(): void {
    navigation.list = undefined;
    dock.focus('editor');
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') close();
    else moveAmong('[role=option]', event);
  }
</script>

{#if navigation.list}
  {@const { title, references } = navigation.list}
  <section>
    <div class="strip">
      <span class="grow clip muted" role="status">{title}</span>
      <Button icon={X} label="Close the references" bare quiet onclick={close} />
    </div>
    <div class="machine list" role="listbox" tabindex="-1" aria-label="References" {onkeydown}>
      {#each references as reference, index (index)}
        <button
          role="option"
          aria-selected={isCurrent(reference)}
          tabindex={index === 0 ? 0 : -1}
          onclick={() => attempt(navigation.leaveFor(reference))}
        >
          <span class="grow clip">{reference.text}</span>
          <span class="muted">{reference.file}:{reference.line}</span>
        </button>
      {/each}
    </div>
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 36%;
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
  }
  .strip {
    min-height: 26px;
    padding-block: 0;
    padding-left: var(--space-3);
  }
  .list {
    overflow: auto;
  }
  button {
    display: flex;
    gap: var(--space-2);
    width: 100%;
    padding: 2px var(--space-3);
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-selected='true'] {
    background: var(--accent-wash);
  }
</style>
