<script lang="ts" generics="Value extends string | number">
  import { untrack } from 'svelte';

  interface Props {
    label: string;
    values: readonly Value[];
    /** What it means to choose none. */
    unset: string;
    legends?: Record<Value, string>;
    value?: Value;
    /** Why it cannot be chosen now. */
    disabled?: string;
    /** It takes the focus when its dialog opens. */
    isMainControl?: boolean;
  }

  let {
    label,
    values,
    unset,
    legends,
    value = $bindable(),
    disabled,
    isMainControl,
  }: Props = $props();
  /** The lab file may hold a value that the list does not offer. */
  const first = untrack(() => value);
</script>

<label class="field">
  <span>{label}</span>
  <select
    bind:value
    disabled={!!disabled}
    title={disabled}
    data-main-control={isMainControl || undefined}
  >
    <option value={undefined}>{unset}</option>
    {#each new Set([...values, first ?? values[0]]) as option (option)}
      <option value={option}>{legends?.[option] ?? option}</option>
    {/each}
  </select>
</label>
