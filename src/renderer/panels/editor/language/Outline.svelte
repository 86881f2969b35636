<script lang="ts">
  import { Box, Braces, Hash, Parentheses, Type, type IconNode } from 'lucide';
  import { attempt } from '../../../app/notices.svelte';
  import { moveAmong } from '../../../ui/arrow-keys';
  import Empty from '../../../ui/Empty.svelte';
  import Icon from '../../../ui/Icon.svelte';
  import { editor } from '../editor.svelte';
  import type { OpenFile } from '../open-file.svelte';
  import { navigation } from './navigation.svelte';
  import { outlineOf, type OutlineRow } from './outline';

  const PAUSE_IN_TYPING_MS = 300;
  const KINDS = {
    class: 5,
    enum: 10,
    function: 12,
    constant: 14,
    member: 22,
    struct: 23,
    type: 26,
  };
  const ICONS: Record<number, IconNode> = {
    [KINDS.function]: Parentheses,
    [KINDS.struct]: Braces,
    [KINDS.enum]: Braces,
    [KINDS.constant]: Hash,
    [KINDS.member]: Hash,
    [KINDS.class]: Type,
    [KINDS.type]: Type,
  };

  let shown = $state.raw<{ file?: OpenFile; rows: OutlineRow[] }>({ rows: [] });
  const line = $derived(shown.file?.cursor.line ?? 0);
  const current = $derived(
    shown.rows.findLast(({ lines: [first, last] }) => first <= line && line <= last),
  );

  $effect(() => {
    const file = editor.active;
    void file?.text;
    let isWanted = true;
    async function refresh(): Promise<void> {
      const rows = await outlineOf(file);
      if (isWanted) shown = { file, rows };
    }
    const timer = setTimeout(() => attempt(refresh()), PAUSE_IN_TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  });
</script>

<div class="panel">
  {#if shown.rows.length === 0}
    <Empty>Open a source file, and its functions, variables and types are listed here.</Empty>
  {:else}
    <div
      class="scrolls machine"
      role="tree"
      tabindex="-1"
      aria-label="Outline"
      onkeydown={(event) => moveAmong('[role=treeitem]', event)}
    >
      {#each shown.rows as row, index (index)}
        <button
          role="treeitem"
          aria-level={row.depth + 1}
          aria-selected={row === current}
          tabindex={row === (current ?? shown.rows[0]) ? 0 : -1}
          title={row.detail}
          style:padding-left="{8 + 14 * row.depth}px"
          onclick={() => attempt(navigation.leaveFor({ ...row, file: shown.file!.path }))}
        >
          <span class="icon muted"><Icon icon={ICONS[row.kind] ?? Box} size={13} /></span>
          <span class="clip">{row.name}</span>
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .scrolls {
    padding: var(--space-1);
  }
  .icon {
    display: flex;
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    width: 100%;
    height: 24px;
    border-radius: var(--radius);
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-selected='true'] {
    background: var(--accent-wash);
  }
</style>
