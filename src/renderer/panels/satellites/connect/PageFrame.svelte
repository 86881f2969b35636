<!-- One page of the dialog, with its row of buttons. -->
<script lang="ts">
  import { CircleHelp } from 'lucide';
  import type { Snippet } from 'svelte';
  import { dialogs } from '../../../app/dialogs.svelte';
  import Button from '../../../ui/Button.svelte';
  import { openManual } from '../../manual';

  interface Props {
    /** The section of the manual's page on real hardware. */
    help?: string;
    /** What Enter does. */
    submit?: () => void;
    children: Snippet;
    buttons: Snippet;
  }

  const { help, submit, children, buttons }: Props = $props();

  /** The control that had the focus has gone with the last page. */
  function takeFocus(form: HTMLElement): void {
    const wanted = ['[data-main-control]', '[type=submit]', '.buttons > :last-child'];
    wanted
      .map((each) => form.querySelector<HTMLElement>(each))
      .find(Boolean)
      ?.focus();
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    submit?.();
  }

  function showHelp(): void {
    const anchor = help;
    dialogs.close();
    openManual('real-hardware', anchor);
  }
</script>

<form {onsubmit} spellcheck="false" autocomplete="off" {@attach takeFocus}>
  <div class="body">{@render children()}</div>
  <div class="buttons">
    {#if help}<Button icon={CircleHelp} label="Manual" quiet onclick={showHelp} />{/if}
    <span class="grow"></span>
    {@render buttons()}
  </div>
</form>

<style>
  form {
    padding: 14px var(--space-5) 20px;
    overflow-wrap: anywhere;
  }
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 14px;
    min-height: 190px;
  }
  .body :global(pre) {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-sunken);
    white-space: pre-wrap;
  }
  .buttons {
    display: flex;
    gap: var(--space-2);
    margin-top: var(--space-4);
  }
</style>
