<script lang="ts">
  import { tick } from 'svelte';
  import type { StackFrame } from '../../../shared/api';
  import { execute } from '../../app/commands';
  import { lab } from '../../app/lab';
  import { attempt } from '../../app/notices.svelte';
  import { workspace } from '../../app/workspace.svelte';
  import { moveAmong } from '../../ui/arrow-keys';
  import Button from '../../ui/Button.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import { octal } from '../../ui/numbers';
  import { answerTo } from './answer.svelte';
  import { DEBUG, LEAVE, PRESENT, REVERSE_STEPS } from './commands';
  import { debugging } from './debugging.svelte';
  import { edited } from './edited.svelte';
  import WhenStopped from './WhenStopped.svelte';

  const FRAMES_AT_ONCE = 20;
  const MOST_FRAMES = 10_000;

  let limit = $state(FRAMES_AT_ONCE);
  const { stop, status, warnings, isInPast } = $derived(debugging.state);

  /** On a slow line, the variables come first. */
  async function afterVariables<Value>(ask: () => Promise<Value>): Promise<Value> {
    await tick();
    return ask();
  }

  const backtrace = answerTo(() => {
    const params = { satellite: debugging.satellite, thread: debugging.thread, limit };
    return afterVariables(() => lab.call('debug.backtrace', params));
  });
  const threads = answerTo(() =>
    afterVariables(() => lab.call('debug.threads', { satellite: debugging.satellite })),
  );

  const headline = $derived.by(() => {
    if (workspace.satellite?.waitsForInput) return 'Waiting for input in the terminal';
    if (debugging.state.calling) return `Calling ${debugging.state.calling}`;
    if (debugging.isRunning && !debugging.isStepping) return 'Running';
    const said = [stop?.description, stop?.returned && `Returned ${stop.returned}`].filter(Boolean);
    return said.join(' ') || 'Stopped';
  });

  function placeOf({ source, pc }: StackFrame): string {
    return source ? edited.label(source) : octal(pc);
  }

  function chooseThread(id: number): void {
    const isCurrent = threads.value?.find((thread) => thread.id === id)?.isCurrent;
    attempt(debugging.chooseThread(isCurrent ? undefined : id));
  }
</script>

<div class="panel">
  {#if debugging.isActive}
    <div class="strip head">
      {#if status === 'core'}<span class="tag">core</span>{/if}
      <p class="grow" class:error={stop?.reason === 'fault'} role="status">{headline}</p>
      <CommandButton command={LEAVE} bare />
    </div>
    <div class="strip" role="toolbar" aria-label="History">
      {#each REVERSE_STEPS as command (command)}<CommandButton {command} bare />{/each}
      <CommandButton command={PRESENT} bare />
      {#if isInPast}<span class="tag">in the past</span>{/if}
    </div>
    {#each warnings as warning (warning)}<p class="note">{warning}</p>{/each}
    {#if edited.paths.length > 0}
      <p class="note changed">
        <span class="grow">Changed since this build: {edited.paths.join(', ')}</span>
        <Button label="Debug again" quiet onclick={() => execute(DEBUG)} />
      </p>
    {/if}
  {/if}
  <WhenStopped what="its stack">
    {#if threads.value && threads.value.length > 1}
      <label class="strip head muted">
        Task
        <select
          class="machine grow"
          value={debugging.thread ?? threads.value.find(({ isCurrent }) => isCurrent)?.id}
          onchange={(event) => chooseThread(Number(event.currentTarget.value))}
        >
          {#each threads.value as { id, name, state } (id)}
            <option value={id}>{name}: {state}</option>
          {/each}
        </select>
      </label>
    {/if}
    <div class="scrolls">
      {#if backtrace.value?.frames.length}
        <div
          class="machine"
          role="listbox"
          tabindex="-1"
          aria-label="Frames"
          onkeydown={(event) => moveAmong('[role=option]', event)}
        >
          {#each backtrace.value.frames as frame (frame.level)}
            {@const selected = frame.level === debugging.frame?.level}
            <button
              role="option"
              class:muted={frame.isLibrary}
              aria-selected={selected}
              tabindex={selected ? 0 : -1}
              data-main-control={selected || undefined}
              title="{frame.name}({frame.arguments}) at {octal(frame.pc)}"
              {@attach (row) => void (selected && row.scrollIntoView({ block: 'nearest' }))}
              onclick={() => debugging.canLook && debugging.choose(frame)}
            >
              <span class="muted level">{frame.level}</span>
              <span class="grow clip">
                <b>{frame.name}</b><span class="muted">({frame.arguments})</span>
              </span>
              {#if frame.wasInterrupted && frame.level > 0}<span class="tag">interrupted</span>{/if}
              <span class="muted">{placeOf(frame)}</span>
            </button>
          {/each}
        </div>
      {/if}
      {#if backtrace.value?.hasMore && limit < MOST_FRAMES}
        <Button
          label="More frames"
          quiet
          onclick={() => (limit = Math.min(5 * limit, MOST_FRAMES))}
        />
      {:else if backtrace.value?.hasMore}
        <p class="muted">Only the newest {MOST_FRAMES.toLocaleString('en')} frames are shown.</p>
      {/if}
      {#if backtrace.problem ?? backtrace.value?.problem}
        <p class="muted end">{backtrace.problem ?? backtrace.value?.problem}</p>
      {/if}
    </div>
  </WhenStopped>
</div>

<style>
  .head {
    padding-left: var(--space-3);
  }
  .head p {
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  select {
    color: var(--text);
  }
  .tag {
    padding-inline: 5px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    color: var(--text-muted);
    font: 11px / 16px var(--font-ui);
  }
  .scrolls {
    padding: 0 var(--space-1) var(--space-1);
    font-size: var(--text-small);
  }
  [role='option'] {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: 100%;
    height: 24px;
    padding-inline: var(--space-2);
    border-radius: var(--radius);
  }
  [role='option']:hover {
    background: var(--hover);
  }
  [role='option'][aria-selected='true'] {
    background: var(--accent-wash);
  }
  .level {
    min-width: 2ch;
  }
  b {
    font-weight: 600;
  }
  .end {
    padding: var(--space-1) var(--space-2);
  }
  .note.changed {
    display: flex;
    align-items: center;
    padding-block: 0;
  }
</style>
