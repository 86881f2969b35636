<!-- A field for an expression, which offers the program's globals and then their parts. -->
<script lang="ts">
  import { ChevronRight } from 'lucide';
  import type { GlobalSuggestion, Result } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import Icon from '../../ui/Icon.svelte';
  import { grouped } from '../../ui/numbers';

  interface Props {
    satellite: string;
    /** The suggestions are those of this run. */
    run?: number;
    onpick: (expression: string) => void;
  }

  const NOTHING = { suggestions: [], total: 0 };

  const { satellite, run, onpick }: Props = $props();
  const id = $props.id();
  let typed = $state('');
  let isOpen = $state(false);
  let found = $state.raw<Result<'globals.suggest'>>(NOTHING);
  let active = $state(-1);
  const isShown = $derived(isOpen && found.total > 0);

  $effect(() => {
    if (!isOpen || run === undefined) return;
    let isWanted = true;
    void lab
      .call('globals.suggest', { satellite, text: typed })
      .catch(() => NOTHING)
      .then((answer) => isWanted && ([found, active] = [answer, -1]));
    return () => (isWanted = false);
  });

  function choose({ text, isNumber }: Pick<GlobalSuggestion, 'text' | 'isNumber'>): void {
    if (isNumber && text) onpick(text);
    [typed, isOpen, found, active] = [isNumber ? '' : text, !isNumber, NOTHING, -1];
  }

  function onkeydown(event: KeyboardEvent): void {
    const { length } = found.suggestions;
    if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey) {
      choose((isShown && found.suggestions[active]) || { text: typed.trim(), isNumber: true });
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const next = event.key === 'ArrowDown' ? active + 1 : Math.max(active, 0) - 1 + length;
      [active, isOpen] = [isShown ? next % length : -1, true];
    } else if (event.key === 'Escape' && isOpen) isOpen = false;
    else return;
    event.preventDefault();
  }
</script>

<input
  class="machine grow"
  role="combobox"
  aria-label="Plot a global"
  aria-autocomplete="list"
  aria-expanded={isShown}
  aria-controls={id}
  aria-activedescendant={isShown && active >= 0 ? `${id}-${active}` : undefined}
  placeholder="Plot a global"
  maxlength="200"
  autocomplete="off"
  spellcheck="false"
  data-main-control
  bind:value={typed}
  {onkeydown}
  oninput={() => ([isOpen, active] = [true, -1])}
  onclick={() => (isOpen = true)}
  onblur={() => (isOpen = false)}
/>
<!-- A press must not take the focus from the field. -->
<ul
  {id}
  class="machine"
  role="listbox"
  aria-label="Globals"
  hidden={!isShown}
  onpointerdown={(event) => event.preventDefault()}
>
  {#each found.suggestions as suggestion, index (index)}
    <!-- svelte-ignore a11y_click_events_have_key_events (the field takes the keys) -->
    <li
      id="{id}-{index}"
      role="option"
      aria-selected={index === active}
      {@attach (row) => void (index === active && row.scrollIntoView({ block: 'nearest' }))}
      onclick={() => choose(suggestion)}
    >
      <span class="grow clip">{suggestion.text.replace(/[.[]$/, '')}</span>
      <span class="muted clip">{suggestion.type}</span>
      <span class="opens muted">
        {#if !suggestion.isNumber}<Icon icon={ChevronRight} />{/if}
      </span>
    </li>
  {/each}
  {#if found.total > found.suggestions.length}
    <li class="muted" role="option" aria-selected="false" aria-disabled="true">
      {found.suggestions.length} of {grouped(found.total)} are listed. Type more.
    </li>
  {/if}
</ul>

<style>
  ul {
    position: absolute;
    z-index: 1;
    inset: 32px var(--space-2) auto;
    max-height: calc(100% - 40px);
    padding: var(--space-1);
    overflow: auto;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }
  li {
    display: flex;
    gap: var(--space-3);
    padding-inline: var(--space-2);
    border-radius: 3px;
    line-height: 24px;
    cursor: pointer;
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected='true'] {
    background: var(--accent-wash);
  }
  .opens {
    display: flex;
    flex: 0 0 14px;
    align-items: center;
    margin-inline: -8px -4px;
  }
  .clip.muted {
    max-width: 50%;
  }
</style>
