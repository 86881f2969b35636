<!-- The full face: bezel, glass, bands, legends and the processor's lamps. -->
<script lang="ts">
  import type { PanelState } from '../../../shared/api';
  import { BITS, FULL, octalGroups, PITCH } from './geometry';
  import { KEYS } from './keys';
  import Lamp from './Lamp.svelte';

  interface Props {
    model: string;
    name: string;
    hasPower: boolean;
    lamps?: PanelState;
  }

  const { model, name, hasPower, lamps }: Props = $props();

  const { width, height, bitX, keyX, keyPitch } = FULL;
  const groups = octalGroups(FULL);
  const dataLegend = $derived(lamps?.showsDisplay ? 'DISPLAY REGISTER' : 'DATA');
  const left = bitX(15) - PITCH / 2;
  const right = keyX(5) + keyPitch / 2;
  const keysLeft = keyX(0) - keyPitch / 2;
  const split = bitX(0) + PITCH / 2;
  const title = $derived(model.startsWith('lsi') ? ['lsi', '11'] : ['pdp', model]);
</script>

<g aria-hidden="true">
  <rect
    x="0.5"
    y="0.5"
    width={width - 1}
    height={height - 1}
    rx="13"
    fill="url(#bezel)"
    stroke="#0003"
  />
  <rect x="11" y="11" width={width - 22} height={height - 22} rx="6" fill="#8f8a81" />
  <rect x="13" y="13" width={width - 26} height={height - 26} rx="4" fill="var(--panel-glass)" />

  <rect x={left} y="25" width={keysLeft - left - 2} height="31" fill="var(--panel-magenta)" />
  <rect x={keysLeft} y="25" width={right - keysLeft} height="31" fill="var(--panel-purple)" />
  <text class="model" x={left + 12} y="47.5">
    <tspan font-weight="300">{title[0]}</tspan><tspan dx="3">{title[1]}</tspan>
  </text>
  <text class="name" x={right - 12} y="45">
    {name.length > 20 ? `${name.slice(0, 19)}…` : name}
  </text>

  {#each [['ADDRESS', 74], [dataLegend, 126]] as const as [legend, y] (y)}
    <text class="legend" x={left} {y}>{legend}</text>
    {#each groups as group (group.x)}
      <rect
        x={group.x + 1}
        y={y + 5}
        width={group.width - 2}
        height="3.5"
        fill="var(--panel-{group.hue})"
      />
    {/each}
  {/each}
  <text class="legend" x={keysLeft} y="74">PROCESSOR</text>
  <rect
    x={keysLeft + 1}
    y="79"
    width={right - keysLeft - 2}
    height="3.5"
    fill="var(--panel-purple)"
  />

  {#each groups as group (group.x)}
    <rect
      x={group.x + 1}
      y="171"
      width={group.width - 2}
      height="22"
      fill="var(--panel-{group.hue})"
    />
  {/each}
  {#each BITS as bit (bit)}<text class="bit" x={bitX(bit)} y="186.5">{bit}</text>{/each}

  <rect x={left - 2} y="196" width={split - left + 4} height="52" rx="3" fill="#000" />
  <rect x={keysLeft - 2} y="196" width={right - keysLeft + 4} height="52" rx="3" fill="#000" />
  <rect x="13" y="13" width={width - 26} height={height - 26} rx="4" fill="url(#sheen)" />

  {#each [['POWER', hasPower], ['RUN', lamps?.running], ['ADRS ERR', lamps?.addressError]] as const as [legend, isLit], index (legend)}
    <Lamp x={keyX(2 * index + 0.5)} y={98} duty={isLit ? 1 : 0} />
    <text class="status" x={keyX(2 * index + 0.5)} y="124">{legend}</text>
  {/each}
  {#each KEYS as { key, hue }, index (key)}
    <rect
      x={keyX(index) + 1 - keyPitch / 2}
      y="171"
      width={keyPitch - 2}
      height="22"
      fill="var(--panel-{hue})"
    />
    {#if key === 'halt'}<text class="status" x={keyX(index)} y="166">ENABLE</text>{/if}
  {/each}
</g>

<style>
  text {
    fill: var(--panel-legend);
  }
  .model {
    font-size: 21px;
    font-weight: 600;
    letter-spacing: 0.5px;
  }
  .name {
    font: 500 13px var(--font-machine);
    text-anchor: end;
  }
  .legend {
    font-size: 11px;
    font-weight: 600;
    letter-spacing: 2px;
  }
  .status {
    font-size: 10px;
    font-weight: 650;
    letter-spacing: 0.6px;
    text-anchor: middle;
  }
  .bit {
    font-size: 13px;
    font-weight: 600;
    text-anchor: middle;
  }
</style>
