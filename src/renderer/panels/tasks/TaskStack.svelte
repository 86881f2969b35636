<!-- The chosen task's stack. It is read when asked for, and when the program stops or goes on. -->
<script lang="ts">
  import { RefreshCw, X } from 'lucide';
  import type { TaskFrame, TaskStack, TasksView, TaskView } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { attempt, sentenceOf } from '../../app/notices.svelte';
  import Button from '../../ui/Button.svelte';
  import { octal } from '../../ui/numbers';
  import { edited } from '../debugger/edited.svelte';
  import { editor } from '../editor/editor.svelte';

  interface Props {
    satellite: string;
    task: TaskView;
    status: TasksView['status'];
    onclose: () => void;
  }

  const props: Props = $props();
  const { satellite, status } = $derived(props);
  const id = $derived(props.task.id);
  let stack = $state.raw<TaskStack>();
  let isReading = $state(false);
  let requests = $state(0);

  $effect(() => {
    void [status, requests];
    let isWanted = true;
    isReading = true;
    void lab
      .call('tasks.stack', { satellite, task: id })
      .catch((error): TaskStack => ({ status: 'none', frames: [], remark: sentenceOf(error) }))
      .then((answer) => isWanted && ([stack, isReading] = [answer, false]));
    return () => (isWanted = false);
  });

  const frames = $derived(stack?.frames ?? []);
  /** The kernel's frames lie on top, so the list starts at the last of them: what the task called. */
  const firstShown = $derived(Math.max(0, frames.findIndex(({ isLibrary }) => !isLibrary) - 1));
  let showsAll = $state(false);

  function placeOf({ source, pc }: TaskFrame): string {
    return source ? edited.label(source) : octal(pc);
  }
</script>

{#snippet words(frame: TaskFrame)}
  <span class="grow clip">{frame.name}</span>
  {#if frame.wasInterrupted && frame.level > 0}<span class="muted">interrupted</span>{/if}
  <span class="place">{placeOf(frame)}</span>
{/snippet}

<section aria-label="Stack of {props.task.name}" aria-busy={isReading}>
  <div class="strip">
    <h2 class="grow clip">
      Stack of <span class="machine">{props.task.name}</span>
      {#if isReading}<span class="muted">reading…</span>{/if}
    </h2>
    {#if firstShown > 0}
      <Button
        quiet
        label="All frames"
        hint="Also show those within the kernel and the C library"
        pressed={showsAll}
        onclick={() => (showsAll = !showsAll)}
      />
    {/if}
    {#if stack?.status === 'running' || stack?.status === 'unsure'}
      <Button
        quiet
        label="Pause the program"
        onclick={() => attempt(lab.call('program.pause', { satellite }))}
      />
    {/if}
    <Button bare label="Read the stack again" icon={RefreshCw} onclick={() => requests++} />
    <Button bare label="Close the stack" icon={X} onclick={props.onclose} />
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (keys must be able to scroll it) -->
  <div class="scrolls" tabindex="0">
    {#if stack?.remark}
      <p class:muted={stack.status !== 'unsure'} class:doubt={stack.status === 'unsure'}>
        {stack.remark}
      </p>
    {/if}
    <ul class="machine">
      {#each frames.slice(showsAll ? 0 : firstShown) as frame (frame.level)}
        {@const { source, isLibrary } = frame}
        <li>
          {#if source && !isLibrary}
            <button
              class="frame"
              title="Show {source.path}:{edited.lineNow(source)}"
              onclick={() =>
                attempt(editor.jumpTo({ file: source.path, line: edited.lineNow(source) }))}
            >
              {@render words(frame)}
            </button>
          {:else}
            <div class="frame muted" title="Its source is not in this project.">
              {@render words(frame)}
            </div>
          {/if}
        </li>
      {/each}
    </ul>
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1 1 auto;
    flex-direction: column;
    min-height: 0;
    background: var(--surface-sunken);
  }
  .strip {
    gap: 0;
    min-height: 26px;
    padding: 0 var(--space-1) 0 var(--space-3);
  }
  h2 {
    font: inherit;
    font-weight: 550;
  }
  h2 .muted {
    font-weight: normal;
  }
  p {
    padding: 0 var(--space-3) 2px;
    font-size: var(--text-small);
  }
  .doubt {
    color: var(--caution);
  }
  .scrolls {
    flex: 1 1 auto;
  }
  ul {
    max-width: 560px;
  }
  .frame {
    display: flex;
    gap: var(--space-2);
    width: 100%;
    padding-inline: var(--space-3);
    line-height: 20px;
    white-space: nowrap;
  }
  button:hover {
    background: var(--hover);
    color: var(--accent);
  }
  button .place {
    text-decoration: underline var(--border-strong);
    text-underline-offset: 3px;
  }
</style>
