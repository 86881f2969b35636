<script lang="ts">
  import { editor } from '../panels/editor/editor.svelte';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import { dialogs } from './dialogs.svelte';
  import { attempt } from './notices.svelte';
  import TrustDialog from './TrustDialog.svelte';
  import { workspace } from './workspace.svelte';

  const { labFileProblem: problem, untrusted } = $derived(workspace.state);
</script>

{#if !workspace.isConnected}
  <Banner tone="danger" text="SPS has stopped. Start it again: it has kept your unsaved text.">
    <Button label="Reload" onclick={() => location.reload()} />
  </Banner>
{/if}

{#if problem}
  <Banner tone="danger" text="{problem.file}:{problem.line}:{problem.column}: {problem.message}">
    <Button label="Show the mistake" onclick={() => attempt(editor.jumpTo(problem))} />
  </Banner>
{/if}

{#if untrusted.length > 0}
  <Banner
    text="This project's lab file asks to reach beyond its folder. It may not until you agree."
  >
    <Button label="Review…" onclick={() => dialogs.open(TrustDialog, { requests: untrusted })} />
  </Banner>
{/if}
