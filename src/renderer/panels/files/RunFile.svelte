<script lang="ts">
  import type { RunnableKind } from '../../../shared/api';
  import { execute, type Command } from '../../app/commands';
  import { dialogs } from '../../app/dialogs.svelte';
  import { workspace } from '../../app/workspace.svelte';
  import Button from '../../ui/Button.svelte';
  import FormDialog from '../../ui/FormDialog.svelte';

  type Props = { path: string; kind: RunnableKind; run: Command; debug: Command };

  const { path, kind, run, debug }: Props = $props();
  const satellite = $derived(workspace.satellite?.name ?? 'a satellite');
</script>

<FormDialog title="Run {path}?" action="Run" submit={() => execute(run)}>
  {#if kind === 'tape'}
    <p>This is a paper tape. Its program has {satellite} to itself until you press Stop.</p>
  {:else}
    <p>This is a PDP-11 executable. It runs on {satellite} as it is, with no build.</p>
  {/if}
  {#snippet others()}
    {#if kind === 'executable'}
      <Button label="Debug" onclick={() => (execute(debug), dialogs.close())} />
    {/if}
  {/snippet}
</FormDialog>
