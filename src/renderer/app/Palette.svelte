<script lang="ts">
  import Modal from '../ui/Modal.svelte';
  import { dialogs } from './dialogs.svelte';
  import { report } from './notices.svelte';
  import { choicesFor, type Choice } from './palette-choices';

  const { prefix }: { prefix: string } = $props();
  let query = $derived(prefix);
  let choices = $state.raw<Choice[]>([]);
  let index = $state(0);
  let shortfall = $state<string>();
  let lookup = Promise.resolve();

  async function look(asked: string): Promise<void> {
    if (asked !== query) return;
    const findings = await choicesFor(asked);
    if (asked === query) [choices, shortfall, index] = [findings.found, findings.shortfall, 0];
  }

  // One at a time, since a large project takes longer to search than a word takes to type.
  $effect(() => {
    const asked = query;
    lookup = lookup.then(() => look(asked)).catch(report);
  });

  $effect(() => document.getElementById(`choice-${index}`)?.scrollIntoView({ block: 'nearest' }));

  function choose(choice: Choice | undefined): void {
    if (!choice) return;
    dialogs.close();
    choice.choose();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: choices.length - 1 }[event.key];
    if (step !== undefined) index = (index + step) % choices.length || 0;
    else if (event.key === 'Enter') void lookup.then(() => choose(choices[index]));
    else return;
    event.preventDefault();
  }
</script>

<Modal label="Command palette" width={560}>
  <input
    role="combobox"
    aria-label="Command, file or text"
    aria-expanded={choices.length > 0}
    aria-controls="choices"
    aria-activedescendant={choices.length > 0 ? `choice-${index}` : undefined}
    placeholder="A file's name, > for a command, @ for a symbol, # for text in the project"
    spellcheck="false"
    maxlength="200"
    bind:value={query}
    {onkeydown}
    {@attach (input) => input.setSelectionRange(prefix.length, prefix.length)}
  />
  <div id="choices" role="listbox" aria-label="Choices" hidden={choices.length === 0}>
    {#each choices as choice, position (choice)}
      <button
        id="choice-{position}"
        role="option"
        tabindex="-1"
        aria-selected={position === index}
        onclick={() => choose(choice)}
      >
        <span class="clip">{choice.label}</span>
        <small class="muted grow clip">{choice.detail}</small>
        <kbd>{choice.keys}</kbd>
      </button>
    {/each}
  </div>
  {#if choices.length === 0}
    <p class="muted">{query === '#' ? 'Type the text to find.' : 'Nothing matches.'}</p>
  {/if}
  {#if shortfall}<p class="muted" role="status">{shortfall}</p>{/if}
</Modal>

<style>
  input[role] {
    width: 100%;
    padding: var(--space-3) var(--space-4);
    border-width: 0 0 1px;
    border-color: var(--border);
    border-radius: 0;
    outline: none;
    background: none;
  }
  #choices {
    max-height: 50vh;
    padding: var(--space-1);
    overflow: auto;
  }
  button {
    display: flex;
    align-items: baseline;
    gap: var(--space-3);
    width: 100%;
    padding: 5px var(--space-3);
    border-radius: var(--radius);
  }
  small {
    min-width: 25%;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-selected='true'] {
    background: var(--accent-wash);
    box-shadow: inset 2px 0 var(--accent);
  }
  p {
    padding: var(--space-3) var(--space-4);
  }
</style>
