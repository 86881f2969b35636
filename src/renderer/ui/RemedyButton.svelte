<!-- The button that goes with a message, if the message has one. -->
<script lang="ts">
  import { remedyIn } from '../../shared/remedies';
  import { remedyChosen } from '../app/remedies';
  import { workspace } from '../app/workspace.svelte';
  import Button from './Button.svelte';

  interface Props {
    message?: string;
    /** The one that the message is about, if not the window's. */
    satellite?: string;
    primary?: boolean;
    onchosen?: () => void;
  }

  const { message = '', satellite, primary, onchosen }: Props = $props();
  const remedy = $derived(remedyIn(message));

  function choose(): void {
    const done = onchosen;
    remedyChosen.emit({
      action: remedy!.action,
      satellite: satellite ?? workspace.satellite?.name,
    });
    done?.();
  }
</script>

{#if remedy}<Button label={remedy.label} {primary} onclick={choose} />{/if}
