<script lang="ts">
  import { Eye, MessageSquare, Pencil, X } from 'lucide';
  import type { Breakpoint } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { attempt, notices } from '../../app/notices.svelte';
  import Button from '../../ui/Button.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { counted } from '../../ui/numbers';
  import Segments from '../../ui/Segments.svelte';
  import { editor } from '../editor/editor.svelte';
  import {
    askForCondition,
    askForMessage,
    REMOVE_ALL,
    unlessLive,
    unlessStopped,
  } from './commands';
  import { debugging } from './debugging.svelte';
  import { behaviourText, lookOf, shapeOf } from './gutter.svelte';
  import { marks } from './marks.svelte';
  import { addWatchpoint } from './variable-commands';

  const KINDS = { breakpoint: 'At', watchpoint: 'On change' };

  let kind = $state<keyof typeof KINDS>('breakpoint');
  let typed = $state('');

  async function add(): Promise<void> {
    const reason = kind === 'watchpoint' ? unlessStopped() : unlessLive();
    if (reason) return notices.tell(reason, 'error');
    const [location, condition] = typed.trim().split(/\s+if\s+(.*)/);
    if (kind === 'watchpoint') await addWatchpoint(typed.trim());
    else
      await lab.call('debug.addBreakpoint', {
        satellite: debugging.satellite,
        location,
        condition,
      });
    typed = '';
  }

  function remove(id: number): void {
    attempt(lab.call('debug.removeBreakpoint', { satellite: debugging.satellite, id }));
  }
</script>

{#snippet details(behaviour: string, breakpoint?: Breakpoint)}
  {@const text = breakpoint?.problem ?? behaviour}
  <span
    class="grow clip"
    class:error={breakpoint?.problem}
    class:muted={!breakpoint?.problem}
    title={text}
  >
    {text}
  </span>
  {#if breakpoint?.hits}<span class="muted">{counted(breakpoint.hits, 'hit')}</span>{/if}
{/snippet}

<div class="panel">
  <form class="strip" onsubmit={(event) => (event.preventDefault(), attempt(add()))}>
    <Segments label="When to stop" options={KINDS} bind:value={kind} />
    <input
      class="machine grow"
      aria-label="Add a {kind}"
      placeholder={kind === 'breakpoint' ? 'function [if …], *address' : 'expression'}
      required
      maxlength="1000"
      autocomplete="off"
      spellcheck="false"
      data-main-control
      bind:value={typed}
    />
    <CommandButton command={REMOVE_ALL} bare />
  </form>
  {#if marks.all.length + marks.others.length === 0}
    <Empty>
      Click left of a line's number, or press F9, to set a breakpoint. Right-click there for a
      condition or a logpoint.
    </Empty>
  {:else}
    <ul class="scrolls machine" aria-label="Breakpoints">
      {#each marks.all as mark (`${mark.path}:${mark.line}`)}
        {@const { path, line, isOff } = mark}
        <li>
          <button
            class="sign-place"
            role="switch"
            aria-checked={!isOff}
            aria-label="Stop at {path}:{line}"
            title={isOff ? 'Turn it on' : 'Turn it off'}
            onclick={() => attempt(marks.put({ ...mark, isOff: !isOff }))}
          >
            <span class={lookOf(mark)}></span>
          </button>
          <button class="clip place" onclick={() => attempt(editor.jumpTo({ file: path, line }))}>
            {path}:{line}
          </button>
          {@render details(behaviourText(mark), marks.breakpointOf(mark))}
          <span class="actions">
            <Button
              icon={Pencil}
              label="Condition of {path}:{line}"
              bare
              onclick={() => askForCondition(mark)}
            />
            <Button
              icon={MessageSquare}
              label="Log message of {path}:{line}"
              bare
              onclick={() => askForMessage(mark)}
            />
            <Button
              icon={X}
              label="Remove {path}:{line}"
              bare
              onclick={() => attempt(marks.remove([mark]))}
            />
          </span>
        </li>
      {/each}
      {#each marks.others as breakpoint (breakpoint.id)}
        {@const { id, location } = breakpoint}
        <li>
          <span class="sign-place muted">
            {#if breakpoint.kind === 'watchpoint'}
              <Icon icon={Eye} /><span class="unseen">On a change of</span>
            {:else}
              <span class={shapeOf(breakpoint)}></span>
            {/if}
          </span>
          <span class="clip">{location}</span>
          {@render details(behaviourText(breakpoint), breakpoint)}
          <Button icon={X} label="Remove {location}" bare onclick={() => remove(id)} />
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  li {
    position: relative;
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding-inline: var(--space-1) var(--space-2);
  }
  li > button,
  li .sign-place {
    min-width: 24px;
    height: 24px;
    padding: 0;
  }
  .place:hover {
    color: var(--accent);
  }
  .actions {
    display: flex;
  }
</style>
