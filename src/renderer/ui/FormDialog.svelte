<script lang="ts">
  import type { Snippet } from 'svelte';
  import { messageOf } from '../../shared/errors';
  import { dialogs } from '../app/dialogs.svelte';
  import { sentenceOf } from '../app/notices.svelte';
  import Button from './Button.svelte';
  import Modal from './Modal.svelte';
  import RemedyButton from './RemedyButton.svelte';

  interface Props {
    title: string;
    action: string;
    width?: number;
    /** Cancel is then the button that stands out. */
    cautious?: boolean;
    /** If it fails, the dialog stays and says why. */
    submit: () => unknown;
    children: Snippet;
    /** More buttons. */
    others?: Snippet;
  }

  const { title, action, width = 480, cautious, submit, children, others }: Props = $props();
  let problem = $state('');

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const own = dialogs.current;
    try {
      await submit();
      // It may have led to another dialog.
      if (dialogs.current === own) dialogs.close();
    } catch (error) {
      problem = messageOf(error);
    }
  }
</script>

<Modal label={title} {width}>
  <form {onsubmit} spellcheck="false" autocomplete="off">
    <h2>{title}</h2>
    {@render children()}
    {#if problem}<p class="error" role="alert">{sentenceOf(problem)}</p>{/if}
    <div class="buttons">
      <RemedyButton message={problem} />
      <Button label="Cancel" onclick={() => dialogs.close()} />
      {@render others?.()}
      <Button label={action} type="submit" primary={!cautious} />
    </div>
  </form>
</Modal>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 14px;
    padding: 20px var(--space-5);
    overflow-wrap: anywhere;
  }
  h2 {
    font-size: 15px;
    font-weight: 600;
  }
  .error {
    white-space: pre-line;
  }
  .buttons {
    display: flex;
    justify-content: end;
    gap: var(--space-2);
    margin-top: var(--space-1);
  }
</style>
