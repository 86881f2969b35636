<script lang="ts">
  import { Keyboard } from 'lucide';
  import { workspace } from '../../app/workspace.svelte';
  import Button from '../../ui/Button.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { size } from './size.svelte';
</script>

<div class="tools">
  {#if workspace.satellite?.waitsForInput}
    <span><Icon icon={Keyboard} />Waiting for input</span>
  {/if}
  <Button
    label="24×80"
    hint="Keep the terminal at 24 rows of 80 columns, as a VT52 or a VT100 is"
    pressed={size.isStandard}
    onclick={() => size.toggle()}
  />
</div>

<style>
  .tools,
  span {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }
  .tools {
    --control-height: 22px;
    height: 100%;
    padding-inline: var(--space-1);
    font-size: var(--text-small);
  }
  span {
    gap: 6px;
    color: var(--caution);
    white-space: nowrap;
  }
</style>
