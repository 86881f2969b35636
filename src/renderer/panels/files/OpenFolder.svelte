<script lang="ts">
  import { CornerLeftUp, Folder, FolderCog, History, House } from 'lucide';
  import { tick, untrack } from 'svelte';
  import type { FolderListing } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { sentenceOf } from '../../app/notices.svelte';
  import { moveAmong } from '../../ui/arrow-keys';
  import Button from '../../ui/Button.svelte';
  import FormDialog from '../../ui/FormDialog.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { counted } from '../../ui/numbers';

  type Props = { first: FolderListing; recent: string[]; open: (folder: string) => Promise<void> };

  const { first, recent, open }: Props = $props();
  let listing = $state.raw(untrack(() => first));
  let typed = $state(untrack(() => first.folder));
  let problem = $state('');
  let list = $state<HTMLElement>();
  let latest = 0;

  const nameOf = (folder: string): string => folder.split(/[/\\]/).findLast(Boolean) ?? folder;
  const complain = (error: unknown): void => void (problem = sentenceOf(error));

  /** False if another folder has been asked for meanwhile. */
  async function show(folder: string): Promise<boolean> {
    const asked = ++latest;
    const answer = await lab.call('lab.browse', { folder });
    if (asked === latest) [listing, problem] = [answer, ''];
    return asked === latest;
  }

  async function enter(folder: string): Promise<void> {
    if (!(await show(folder).catch(complain))) return;
    typed = listing.folder;
    await tick();
    // The row that had the focus has gone.
    (list?.querySelector('button') ?? list)?.focus();
  }

  /** What is half typed names no folder yet. */
  const followTyping = (): void => void show(typed.trim()).catch(() => {});
</script>

<FormDialog
  title="Open a project folder"
  action="Open"
  width={620}
  submit={() => open(typed.trim())}
>
  <div class="place">
    <label class="field">
      <span>Folder</span>
      <input class="machine" required bind:value={typed} oninput={followTyping} />
    </label>
    <Button
      icon={CornerLeftUp}
      label="Up one folder"
      bare
      disabled={listing.parent === undefined ? 'There is no folder above this one.' : undefined}
      onclick={() => enter(listing.parent!)}
    />
    <Button icon={House} label="Home folder" bare onclick={() => enter('~')} />
  </div>
  <div class="field">
    <div
      class="rows folders"
      role="toolbar"
      aria-orientation="vertical"
      aria-label="Folders"
      tabindex="-1"
      bind:this={list}
      onkeydown={(event) => moveAmong('button', event)}
    >
      {#each listing.folders as { name, path, isProject }, index (path)}
        <button type="button" tabindex={index === 0 ? 0 : -1} onclick={() => enter(path)}>
          <Icon icon={isProject ? FolderCog : Folder} />
          <span class="clip">{name}</span>
          {#if isProject}<span class="muted">has a lab file</span>{/if}
        </button>
      {:else}
        <p class="muted">There are no folders in this one.</p>
      {/each}
      {#if listing.unlisted > 0}
        <p class="muted">There are {listing.unlisted} more. Type the name above.</p>
      {/if}
    </div>
    <small>
      {nameOf(listing.folder)} has {counted(listing.sources, 'source')} of its own. Opening a folder ends
      this lab's programs and shells.
    </small>
  </div>
  {#if recent.length > 0}
    <div class="field">
      <span>Recent projects</span>
      <div
        class="rows recent"
        role="toolbar"
        aria-orientation="vertical"
        aria-label="Recent projects"
        tabindex="-1"
        onkeydown={(event) => moveAmong('button', event)}
      >
        {#each recent as folder, index (folder)}
          <button
            type="button"
            tabindex={index === 0 ? 0 : -1}
            title={folder}
            onclick={() => open(folder).catch(complain)}
          >
            <Icon icon={History} />
            <span>{nameOf(folder)}</span>
            <span class="muted clip">{folder}</span>
          </button>
        {/each}
      </div>
    </div>
  {/if}
  {#if problem}<p class="error" role="alert">{problem}</p>{/if}
</FormDialog>

<style>
  .place {
    display: flex;
    align-items: end;
    gap: var(--space-1);
  }
  .rows {
    overflow: auto;
    padding: var(--space-1);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
  }
  .rows.folders {
    height: 28vh;
    font: inherit;
  }
  .recent {
    max-height: 18vh;
  }
  button {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: 100%;
    height: 26px;
    padding-inline: var(--space-2);
    border-radius: var(--radius);
    white-space: nowrap;
  }
  button:hover {
    background: var(--hover);
  }
  button .muted {
    font-size: var(--text-small);
  }
  .rows p {
    padding: var(--space-1) var(--space-2);
  }
</style>
