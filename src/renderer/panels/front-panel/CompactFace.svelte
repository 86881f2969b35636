<!-- The face for a small panel: no title band, and the keys under the switches. -->
<script lang="ts">
  import type { PanelState } from '../../../shared/api';
  import { BITS, COMPACT, octalGroups, PITCH } from './geometry';
  import Lamp from './Lamp.svelte';

  const { model, lamps }: { model: string; lamps?: PanelState } = $props();

  const { width, height, bitX, keyX, keyPitch, addressY, dataY, switches, keys } = COMPACT;
  const middle = keys.top + keys.height / 2;
</script>

<g aria-hidden="true">
  <rect
    x="0.5"
    y="0.5"
    width={width - 1}
    height={height - 1}
    rx="7"
    fill="url(#bezel)"
    stroke="#0003"
  />
  <rect x="2.5" y="2.5" width={width - 5} height={height - 5} rx="5" fill="var(--panel-glass)" />
  <text x="6" y={addressY + 3.5}>ADRS</text>
  <text x="6" y={dataY + 3.5}>{lamps?.showsDisplay ? 'DISP' : 'DATA'}</text>
  {#each octalGroups(COMPACT) as { x, width, hue } (x)}
    <rect x={x + 1} y={switches.top - 16} width={width - 2} height="14" fill="var(--panel-{hue})" />
  {/each}
  {#each BITS as bit (bit)}<text class="bit" x={bitX(bit)} y={switches.top - 5}>{bit}</text>{/each}
  <rect
    x={bitX(15) - PITCH / 2}
    y={switches.top - 1}
    width={16 * PITCH}
    height={switches.height + 2}
    rx="3"
    fill="#000"
  />
  <rect
    x={keyX(0) - keyPitch / 2}
    y={keys.top - 1}
    width={6 * keyPitch}
    height={keys.height + 2}
    rx="3"
    fill="#000"
  />
  <text class="model" x="8" y={middle + 4.5}>{model}</text>
  {#each [['RUN', 72, lamps?.running], ['ERR', 126, lamps?.addressError]] as const as [legend, x, isLit] (x)}
    <Lamp {x} y={middle} duty={isLit ? 1 : 0} />
    <text x={x + 12} y={middle + 3.5}>{legend}</text>
  {/each}
</g>

<style>
  text {
    fill: var(--panel-legend);
    font-size: 10px;
    font-weight: 600;
  }
  .model {
    font-size: 14px;
  }
  .bit {
    font-size: 11.5px;
    text-anchor: middle;
  }
</style>
