<script lang="ts">
  import type { Hue } from './geometry';

  interface Props {
    x: number;
    top: number;
    height: number;
    pitch: number;
    hue: Hue;
    label: string;
    isUp: boolean;
    /** A switch stays where it is put; a key springs back, and has no `isOn`. */
    isOn?: boolean;
    disabled: boolean;
    onoperate: () => void;
    /** Takes the mouse as its button goes down, in place of the click. */
    onpress?: () => void;
  }

  const DRAWN_HEIGHT = 46;

  const { x, top, height, pitch, hue, label, isUp, isOn, disabled, onoperate, onpress }: Props =
    $props();
  const half = $derived(pitch / 2 - 1.5);
  /** The paddle is a wedge: its ridge stands high or low, and the light falls on what is above. */
  const ridge = $derived(isUp ? 3 : 34);

  function operate(): void {
    if (!disabled) onoperate();
  }

  /** A screen reader's click comes with no press, and counts none. */
  function onclick({ detail: presses }: MouseEvent): void {
    if (!onpress || presses === 0) operate();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    operate();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (both of its roles are interactive) -->
<g
  class="paddle"
  transform="translate({x} {top}) scale(1 {height / DRAWN_HEIGHT})"
  role={isOn === undefined ? 'button' : 'switch'}
  tabindex="0"
  aria-label={label}
  aria-checked={isOn}
  aria-disabled={disabled}
  onpointerdown={({ button }) => button === 0 && !disabled && onpress?.()}
  {onclick}
  {onkeydown}
>
  <rect x={-half} width={2 * half} height="46" rx="2" fill="var(--panel-{hue})" />
  <rect x={-half} width={2 * half} height={ridge + 2} rx="2" fill="url(#paddle-top)" />
  <rect x={-half} y={ridge + 5} width={2 * half} height={41 - ridge} fill="url(#paddle-under)" />
  <rect x={-half} y={ridge} width={2 * half} height="8" rx="2.5" fill="var(--panel-{hue})" />
  <rect x={-half} y={ridge} width={2 * half} height="8" rx="2.5" fill="url(#paddle-ridge)" />
  <rect class="ring" x={-pitch / 2} y="-2" width={pitch} height="50" rx="3" />
</g>

<style>
  .paddle {
    outline: none;
    cursor: pointer;
  }
  .paddle[aria-disabled='true'] {
    opacity: 0.35;
    cursor: default;
  }
  .ring {
    fill: transparent;
    stroke-width: 2;
  }
  .paddle[aria-disabled='false']:hover .ring {
    fill: rgb(255 255 255 / 0.08);
  }
  .paddle:focus-visible .ring {
    stroke: var(--panel-legend);
  }
</style>
