<script lang="ts">
  import { X } from 'lucide';
  import Button from '../ui/Button.svelte';
  import RemedyButton from '../ui/RemedyButton.svelte';
  import { notices } from './notices.svelte';
</script>

<div class="notices" aria-live="polite">
  {#each notices.shown as notice (notice)}
    <div class="notice" class:failed={notice.kind === 'error'}>
      <div class="grow words">
        <p>{notice.text}</p>
        <RemedyButton {...notice.remedial} onchosen={() => notices.dismiss(notice)} />
      </div>
      <Button icon={X} label="Dismiss" bare onclick={() => notices.dismiss(notice)} />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    right: var(--space-4);
    bottom: 36px;
    z-index: var(--layer-notice);
    display: grid;
    gap: var(--space-2);
    width: 400px;
  }
  .notice {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border: 1px solid var(--border);
    border-left: 3px solid var(--good);
    border-radius: var(--radius);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  .words {
    display: grid;
    justify-items: start;
    gap: var(--space-2);
  }
  .failed {
    border-left-color: var(--danger);
  }
</style>
