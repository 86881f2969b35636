<script lang="ts">
  import { advice } from '../../../shared/remedies';
  import { ChevronDown, ChevronRight, X } from 'lucide';
  import { showContextMenu } from '../../app/context-menu';
  import { lab } from '../../app/lab';
  import { notices, report } from '../../app/notices.svelte';
  import { moveAmong } from '../../ui/arrow-keys';
  import Icon from '../../ui/Icon.svelte';
  import RemedyButton from '../../ui/RemedyButton.svelte';
  import { debugging } from './debugging.svelte';
  import { evaluation } from './evaluation.svelte';
  import ExpressionBar from './ExpressionBar.svelte';
  import { commandsFor, whyUnchangeable } from './variable-commands';
  import type { Row } from './variable-rows';
  import { VariableTree } from './variable-tree.svelte';
  import { watches } from './watches.svelte';
  import WhenStopped from './WhenStopped.svelte';

  const tree = new VariableTree();
  let focused = $state<string>();
  let editing = $state<string>();
  const tabStop = $derived(tree.rows.find(({ key }) => key === focused) ?? tree.rows[0]);
  const problems = $derived([
    evaluation.latest?.problem,
    ...tree.rows.map((row) => row.kind === 'remark' && row.problem),
    // A program that Run has built and Debug has taken over is optimised.
    tree.rows.some((row) => row.kind === 'variable' && row.variable.value === '<optimised away>') &&
      advice('compileForDebugging'),
  ]);

  function edit(row: Row): void {
    const reason = whyUnchangeable(row);
    if (reason) notices.tell(reason, 'error');
    else editing = row.key;
  }

  function finishEditing(event: KeyboardEvent, target: string): void {
    event.stopPropagation();
    const input = event.currentTarget as HTMLInputElement;
    const leave = (): void => input.closest<HTMLElement>('[role=treeitem]')?.focus();
    if (event.key === 'Escape') leave();
    if (event.key !== 'Enter') return;
    const expression = `${target} = ${input.value}`;
    lab.call('debug.evaluate', { ...debugging.scope, expression }).then(leave, report);
  }

  function onclick(row: Row): void {
    if (row.kind === 'more' || tree.isOpen(row) !== undefined) tree.toggle(row);
  }

  function onkeydown(event: KeyboardEvent, row: Row): void {
    const { key } = event;
    const isOpen = tree.isOpen(row);
    const isLeaf = row.kind === 'variable' && isOpen === undefined;
    if (key === 'F2' || (key === 'Enter' && isLeaf)) edit(row);
    else if (key === 'Enter' || key === ' ') onclick(row);
    else if (isOpen !== undefined && key === (isOpen ? 'ArrowLeft' : 'ArrowRight'))
      tree.toggle(row);
    else if (key === 'Delete' && 'watch' in row && row.watch) watches.remove(row.watch);
    else return;
    event.preventDefault();
  }

  function oncontextmenu(event: MouseEvent, row: Row): void {
    const commands = commandsFor(row, () => edit(row));
    if (commands.length > 0) showContextMenu(event, commands);
  }
</script>

<div class="panel">
  <WhenStopped what="its variables">
    <ExpressionBar />
    <div class="remedy"><RemedyButton message={problems.join('\n')} /></div>
    <div
      class="scrolls machine"
      role="tree"
      tabindex="-1"
      aria-label="Variables"
      onkeydown={(event) => moveAmong('[role=treeitem]', event)}
    >
      {#each tree.rows as row (row.key)}
        {@const isOpen = tree.isOpen(row)}
        <div
          role="treeitem"
          class={row.kind}
          aria-level={row.depth + 1}
          aria-expanded={isOpen}
          aria-selected={row.key === focused}
          tabindex={row === tabStop ? 0 : -1}
          data-main-control={row === tabStop || undefined}
          style:padding-left="{4 + 12 * row.depth}px"
          onfocus={() => (focused = row.key)}
          onclick={() => editing !== row.key && onclick(row)}
          ondblclick={() => row.kind === 'variable' && row.variable.isAssignable && edit(row)}
          onkeydown={(event) => onkeydown(event, row)}
          oncontextmenu={(event) => oncontextmenu(event, row)}
        >
          <span class="chevron muted">
            {#if isOpen !== undefined}<Icon
                icon={isOpen ? ChevronDown : ChevronRight}
                size={13}
              />{/if}
          </span>
          {#if row.name}<span class="name clip">{row.name}</span>{/if}
          {#if row.kind === 'variable'}
            {@const { value, type, expression } = row.variable}
            {#if editing === row.key}
              <input
                class="grow"
                aria-label="New value of {row.name}"
                spellcheck="false"
                {value}
                onkeydown={(event) => finishEditing(event, expression)}
                onblur={() => (editing = undefined)}
                {@attach (input) => (input.focus(), input.select())}
              />
            {:else}
              <span class="value grow clip" class:muted={value.startsWith('<')} title={value}>
                <span class:changed={row.hasChanged}>{value}</span>
              </span>
              <span class="type muted clip" title={type}>{type}</span>
            {/if}
          {:else if row.kind === 'remark' && row.problem}
            <span class="muted grow clip" title={row.problem}>{row.problem}</span>
          {/if}
          {#if 'watch' in row && row.watch}
            {@const { watch } = row}
            <!-- For the mouse only: the Delete key does the same. -->
            <span
              class="remove muted"
              aria-hidden="true"
              title="Remove from Watch"
              onclick={(event) => (event.stopPropagation(), watches.remove(watch))}
            >
              <Icon icon={X} size={12} />
            </span>
          {/if}
        </div>
      {/each}
    </div>
  </WhenStopped>
</div>

<style>
  .remedy:has(:global(button)) {
    padding: 0 var(--space-2) var(--space-1);
  }
  .scrolls {
    padding: 0 var(--space-1) var(--space-1);
  }
  [role='treeitem'] {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: 22px;
    padding-right: var(--space-2);
    border-radius: var(--radius);
    cursor: default;
  }
  [role='treeitem']:hover {
    background: var(--hover);
  }
  .section {
    font: 550 var(--text-small) var(--font-ui);
  }
  .chevron,
  .remove {
    display: flex;
    flex: none;
    width: 13px;
  }
  .chevron {
    margin-right: -5px;
  }
  .name {
    flex: none;
    min-width: 7ch;
    max-width: 45%;
  }
  .variable .name {
    color: var(--purple);
  }
  .remark .name,
  .more .name {
    color: var(--text-muted);
  }
  .value {
    min-width: 40%;
  }
  .type {
    max-width: 28%;
  }
  .changed {
    border-radius: 3px;
    background: var(--accent-wash);
    box-shadow: 0 0 0 2px var(--accent-wash);
    color: var(--accent);
  }
  [role='treeitem'] input {
    min-height: 0;
    height: 20px;
    padding: 0 var(--space-1);
  }
  [role='treeitem']:not(:hover) .remove {
    visibility: hidden;
  }
</style>
