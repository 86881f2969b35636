<script lang="ts">
  import { CircleX, Info, TriangleAlert } from 'lucide';
  import { inWindowWords } from '../../../shared/remedies';
  import { attempt } from '../../app/notices.svelte';
  import Icon from '../../ui/Icon.svelte';
  import RemedyButton from '../../ui/RemedyButton.svelte';
  import { editor } from './editor.svelte';
  import { problemList } from './problem-list.svelte';

  const LOOKS = {
    error: { icon: CircleX, colour: 'danger' },
    warning: { icon: TriangleAlert, colour: 'caution' },
    note: { icon: Info, colour: 'text-muted' },
  };
</script>

{#if problemList.shown.length > 0}
  <ul class="machine" aria-label="Problems">
    {#each problemList.shown as problem, index (index)}
      {@const { severity, file, line, column, message } = problem}
      <li>
        <button onclick={() => attempt(editor.jumpTo(problem))}>
          <span class="icon" style:color="var(--{LOOKS[severity].colour})">
            <Icon icon={LOOKS[severity].icon} />
            <span class="unseen">{severity}</span>
          </span>
          <span class="grow">{inWindowWords(message)}</span>
          <span class="muted">{[file, line, column].filter(Boolean).join(':')}</span>
        </button>
        <RemedyButton {message} />
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 30%;
    overflow: auto;
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
  }
  li {
    display: flex;
    align-items: center;
    padding-right: var(--space-1);
  }
  button {
    position: relative;
    display: flex;
    gap: var(--space-2);
    width: 100%;
    padding: var(--space-1) var(--space-3);
    overflow-wrap: anywhere;
  }
  button:hover {
    background: var(--hover);
  }
  .icon {
    display: flex;
    padding-top: 1px;
  }
</style>
