<!-- The commands of a menu, in the menu bar or after a right click. -->
<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { keyLabel, sectionsOf, type Command } from './commands';

  const { commands, choose }: { commands: Command[]; choose: (command: Command) => void } =
    $props();
</script>

{#each sectionsOf(commands) as section, position (position)}
  {#if position > 0}<hr />{/if}
  {#each section as command (command)}
    {@const reason = command.disabled?.()}
    <!-- Not the library's `disabled`: the keys would pass the item by, and it could not say why. -->
    <DropdownMenu.Item closeOnSelect={false} onSelect={() => choose(command)}>
      {#snippet child({ props })}
        <div {...props} aria-disabled={!!reason} title={reason}>
          <span class="grow">{command.title}</span>
          <kbd aria-hidden="true">{keyLabel(command)}</kbd>
        </div>
      {/snippet}
    </DropdownMenu.Item>
  {/each}
{/each}

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-5);
    height: 24px;
    padding-inline: var(--space-2);
    border-radius: var(--radius);
    white-space: nowrap;
    cursor: pointer;
    user-select: none;
  }
  div:focus {
    outline: none;
    background: var(--accent-wash);
    box-shadow: inset 2px 0 var(--accent);
  }
  [aria-disabled='true'] {
    color: var(--text-muted);
    cursor: default;
  }
  hr {
    margin: 3px 0;
    border: 0;
    border-top: 1px solid var(--border);
  }
</style>
