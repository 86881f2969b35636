<script lang="ts">
  import type { IconNode } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    label: string;
    icon?: IconNode;
    primary?: boolean;
    /** With no border. */
    quiet?: boolean;
    /** Only the icon shows. */
    bare?: boolean;
    pressed?: boolean;
    /** Why it cannot be used now. It keeps its place in the tab order, so that it can say so. */
    disabled?: string;
    hint?: string;
    type?: 'button' | 'submit';
    onclick?: () => void;
    children?: Snippet;
  }

  const props: Props = $props();
</script>

<button
  type={props.type ?? 'button'}
  class:primary={props.primary}
  class:quiet={props.quiet || props.bare}
  class:bare={props.bare}
  aria-label={props.bare ? props.label : undefined}
  aria-pressed={props.pressed}
  aria-disabled={!!props.disabled}
  title={props.disabled ?? props.hint ?? (props.bare ? props.label : undefined)}
  onclick={(event) => (props.disabled ? event.preventDefault() : props.onclick?.())}
>
  {#if props.icon}<Icon icon={props.icon} />{/if}
  {#if !props.bare}{props.label}{/if}
  {@render props.children?.()}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control-height);
    padding-inline: 10px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface);
    color: var(--text);
    font-family: var(--font-ui);
    white-space: nowrap;
  }
  .quiet {
    padding-inline: 6px;
    border-color: transparent;
    background: none;
    color: var(--text-muted);
  }
  .bare {
    width: var(--control-height);
    padding: 0;
  }
  button:hover {
    background: var(--hover);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--accent-wash);
    color: var(--accent);
  }
  button.primary {
    --icon-fill: currentColor;
    padding-inline: 14px var(--space-4);
    border-color: transparent;
    background: var(--accent-fill);
    color: var(--on-accent);
    font-weight: 600;
    outline-offset: 1px;
  }
  .primary:hover {
    filter: brightness(1.08);
  }
  button[aria-disabled='true'] {
    opacity: 0.45;
    cursor: default;
  }
</style>
