<script lang="ts">
  import { ChevronDown, ChevronRight, File, FileCode, FilePlay, type IconNode } from 'lucide';
  import { untrack } from 'svelte';
  import { languageOf } from '../../../shared/languages';
  import { execute } from '../../app/commands';
  import { showContextMenu } from '../../app/context-menu';
  import { dialogs } from '../../app/dialogs.svelte';
  import { attempt } from '../../app/notices.svelte';
  import { workspace } from '../../app/workspace.svelte';
  import { moveAmong } from '../../ui/arrow-keys';
  import Button from '../../ui/Button.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { askToOpenCore } from '../debugger/commands';
  import { editor } from '../editor/editor.svelte';
  import { DELETE, NEW_FILE, NEW_FOLDER, PROJECT_SETTINGS, RENAME } from './commands';
  import { plan } from './plan.svelte';
  import {
    askToUseMakefile,
    commandsFor,
    isLeftOut,
    runCommandsFor,
    usualMakefile,
  } from './project-commands';
  import RunFile from './RunFile.svelte';
  import { tree, type TreeRow } from './tree.svelte';

  const CORE_FILE = /(^|[/.])core(\.\d+)?$/;

  const tabStop = $derived(tree.selected ?? tree.rows[0]);

  const { makefile } = $derived(workspace.state.project);
  /** One that the project does not use, though it has no list of files either. */
  const offered = $derived(makefile || workspace.state.project.files ? undefined : usualMakefile());

  $effect(() => {
    const file = editor.active;
    // Its folder may have gone.
    if (file && !file.isReadOnly) untrack(() => tree.reveal(file.path).catch(() => {}));
  });

  function iconOf({ name, isFolder, isOpen, runs }: TreeRow): IconNode {
    if (isFolder) return isOpen ? ChevronDown : ChevronRight;
    return runs ? FilePlay : languageOf(name) ? FileCode : File;
  }

  function hintFor({ path, runs }: TreeRow): string | undefined {
    if (runs) return runs === 'tape' ? 'A paper tape.' : 'A PDP-11 executable.';
    if (path === makefile) return 'Run builds with this.';
    if (plan.current.files.includes(path)) return 'Run builds this file.';
    return isLeftOut(path) ? 'It is left out of the project.' : undefined;
  }

  function activate(row: TreeRow): void {
    const { path, isFolder, isOpen, runs } = row;
    tree.select(path);
    const [run, debug] = runCommandsFor(row);
    if (runs) dialogs.open(RunFile, { path, kind: runs, run, debug });
    else if (!isFolder && CORE_FILE.test(path)) askToOpenCore(path);
    else if (!isFolder) attempt(editor.jumpTo({ file: path }));
    else if (isOpen) tree.close(path);
    else attempt(tree.open(path));
  }

  function onkeydown(event: KeyboardEvent): void {
    const row = tree.selected;
    if (event.key === 'F2') execute(RENAME);
    else if (event.key === 'Delete') execute(DELETE);
    else if (row?.isFolder && event.key === (row.isOpen ? 'ArrowLeft' : 'ArrowRight'))
      activate(row);
    else moveAmong('[role=treeitem]', event);
  }
</script>

<div class="panel">
  <div class="strip">
    <span class="grow clip muted name" title={workspace.state.folder}>{workspace.state.name}</span>
    <span class="actions">
      {#each [NEW_FILE, NEW_FOLDER, PROJECT_SETTINGS] as command (command)}
        <CommandButton {command} bare />
      {/each}
    </span>
  </div>
  {#if tree.rows.length === 0}
    <Empty>This folder is empty. Make a file from the File menu.</Empty>
  {:else}
    <div class="scrolls" role="tree" tabindex="-1" aria-label="Files" {onkeydown}>
      {#each tree.rows as row (row.path)}
        {@const isActive = row.path === editor.active?.path}
        {@const isBuilt = row.path === makefile || plan.current.files.includes(row.path)}
        <button
          role="treeitem"
          aria-level={row.depth + 1}
          aria-expanded={row.isFolder ? row.isOpen : undefined}
          aria-selected={row === tree.selected}
          tabindex={row === tabStop ? 0 : -1}
          data-main-control={row === tabStop || undefined}
          class:active={isActive}
          {@attach (button) => void (isActive && button.scrollIntoView({ block: 'nearest' }))}
          title={hintFor(row)}
          style:padding-left="{8 + 14 * row.depth}px"
          onfocus={() => tree.select(row.path)}
          onclick={() => activate(row)}
          oncontextmenu={(event) => {
            tree.select(row.path);
            showContextMenu(event, [...commandsFor(row), NEW_FILE, NEW_FOLDER, RENAME, DELETE]);
          }}
        >
          <span class="icon" class:built={isBuilt}>
            <Icon icon={iconOf(row)} />
          </span>
          <span class="clip" class:left-out={isLeftOut(row.path) && !isBuilt}>{row.name}</span>
        </button>
      {/each}
    </div>
  {/if}
  {#if offered}
    <div class="offer">
      <Button
        label="Build with {offered}…"
        hint="Until then, Run finds the sources itself."
        quiet
        onclick={() => askToUseMakefile(offered)}
      />
    </div>
  {/if}
</div>

<style>
  .name {
    padding-left: var(--space-1);
  }
  .actions,
  .icon {
    display: flex;
  }
  .icon {
    color: var(--text-muted);
  }
  .built {
    color: var(--accent);
  }
  .left-out {
    color: var(--text-muted);
    text-decoration: line-through;
  }
  .offer {
    display: grid;
    padding: var(--space-1);
    border-top: 1px solid var(--border);
    font-size: var(--text-small);
  }
  .scrolls {
    padding: 0 var(--space-1) var(--space-1);
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    width: 100%;
    height: 24px;
    border-radius: var(--radius);
  }
  button:hover,
  button[aria-selected='true'] {
    background: var(--hover);
  }
  button.active {
    background: var(--accent-wash);
  }
</style>
