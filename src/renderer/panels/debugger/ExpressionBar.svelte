<!-- Takes an expression to watch at each stop, or to evaluate once. -->
<script lang="ts">
  import Button from '../../ui/Button.svelte';
  import { evaluation } from './evaluation.svelte';
  import { watches } from './watches.svelte';

  let typed = $state('');
  const expression = $derived(typed.trim());

  function addWatch(event: SubmitEvent): void {
    event.preventDefault();
    if (expression) watches.add(expression);
    typed = '';
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !event.shiftKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (expression) void evaluation.ask(expression);
  }
</script>

<form class="strip" onsubmit={addWatch}>
  <input
    class="machine grow"
    aria-label="Watch an expression"
    placeholder="Watch an expression"
    maxlength="1000"
    autocomplete="off"
    spellcheck="false"
    bind:value={typed}
    {onkeydown}
  />
  <Button
    label="Evaluate"
    hint="Evaluate it once (Shift+Enter). This may call a function or read a device register."
    disabled={expression ? undefined : 'Type an expression first, such as f(3) or *(int *)0177570.'}
    onclick={() => evaluation.ask(expression)}
  />
</form>
{#if evaluation.latest}
  {@const { expression, value = '…', problem } = evaluation.latest}
  <output class="machine" aria-label="Result">
    {#if problem}<span class="error">{problem}</span>{:else}<span class="muted">
        {expression} =
      </span>
      {value}{/if}
  </output>
{/if}

<style>
  output {
    flex: none;
    max-height: 30%;
    padding: 0 var(--space-3) var(--space-1);
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
