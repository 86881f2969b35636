<script lang="ts">
  const ENTRIES = {
    running: 'Has the processor, in its own colour. A turn within one tick is drawn thin.',
    ready: 'Could run, but another task has the processor',
    waiting: 'Waits for a semaphore, a mutex, a queue or a system call',
    asleep: 'Waits for a time',
    woken: 'Was made ready. Where there are many, each is a notch above the lane.',
    mark: 'Called task_mark. Where there are many, each is a notch below the lane.',
    gap: 'Not recorded: records were dropped, or nobody watched',
  };
</script>

<ul class="muted" aria-label="Legend">
  {#each Object.entries(ENTRIES) as [name, title] (name)}
    <li class={name} {title}>{name}</li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 0 9px;
    padding: 2px var(--space-2) 3px var(--space-3);
    border-top: 1px solid var(--border);
    font-size: 11px;
  }
  li {
    display: flex;
    align-items: center;
    gap: 3px;
  }
  li::before {
    width: 9px;
    height: 9px;
    background: var(--series-0);
    content: '';
  }
  .ready::before {
    opacity: 0.28;
  }
  .waiting::before {
    height: 4px;
    background: var(--series-rest);
  }
  .asleep::before {
    height: 1px;
    background: var(--border-strong);
  }
  .woken::before {
    background: var(--text-muted);
    clip-path: polygon(10% 20%, 90% 20%, 50% 80%);
  }
  .mark::before {
    background: var(--text);
    clip-path: polygon(0 50%, 50% 0, 100% 50%, 50% 100%);
  }
  .gap::before {
    background: repeating-linear-gradient(
      -45deg,
      var(--caution-wash) 0 2px,
      var(--caution) 2px 3px
    );
  }
</style>
