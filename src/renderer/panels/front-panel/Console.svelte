<!-- The drawing: a face, with its lamps, switches and keys. -->
<script lang="ts">
  import type { PanelState, SatelliteSummary } from '../../../shared/api';
  import CompactFace from './CompactFace.svelte';
  import Face from './Face.svelte';
  import { bitAt, BITS, FULL, hueOf, PITCH, type Geometry } from './geometry';
  import { KEYS } from './keys';
  import Lamp from './Lamp.svelte';
  import type { Operator } from './operator.svelte';
  import Paddle from './Paddle.svelte';
  import Shades from './Shades.svelte';
  import { withRow } from './switch-word';

  interface Props {
    satellite: SatelliteSummary;
    geometry: Geometry;
    lamps?: PanelState;
    operator: Operator;
  }

  const { satellite, geometry, lamps, operator }: Props = $props();
  const { bitX, keyX, keys } = $derived(geometry);
  const disabled = $derived(!satellite.hasConsole);
  const model = $derived(satellite.model ?? '11');
  let svg: SVGSVGElement;
  /** A finger that is drawn along the switches throws each the way that it threw the first. */
  let drag: { bit: number; isUp: boolean } | undefined;

  const isOn = (bit: number): boolean => (operator.switches & (1 << bit)) !== 0;

  function throwTo(bit: number): void {
    const word = withRow(operator.switches, drag!.bit, bit, drag!.isUp);
    drag!.bit = bit;
    if (word !== operator.switches) operator.setSwitches(word);
  }

  function press(bit: number): void {
    drag = { bit, isUp: !isOn(bit) };
    throwTo(bit);
  }

  function onpointermove({ clientX, clientY, buttons }: PointerEvent): void {
    if (buttons === 0) drag = undefined;
    if (!drag) return;
    const { x } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    throwTo(bitAt(geometry, x));
  }
</script>

<svelte:window {onpointermove} onpointerup={() => (drag = undefined)} />

<svg
  bind:this={svg}
  viewBox="0 0 {geometry.width} {geometry.height}"
  role="group"
  aria-label="Switches and keys"
>
  <Shades />
  {#if geometry === FULL}
    <Face {model} name={satellite.name} hasPower={!disabled} {lamps} />
  {:else}
    <CompactFace {model} {lamps} />
  {/if}
  {#each BITS as bit (bit)}
    <Lamp x={bitX(bit)} y={geometry.addressY} duty={lamps?.address[bit] ?? 0} />
    <Lamp x={bitX(bit)} y={geometry.dataY} duty={lamps?.data[bit] ?? 0} />
  {/each}
  {#each BITS as bit (bit)}
    <Paddle
      x={bitX(bit)}
      {...geometry.switches}
      pitch={PITCH}
      hue={hueOf(bit)}
      label="Switch {bit}"
      isUp={isOn(bit)}
      isOn={isOn(bit)}
      {disabled}
      onpress={() => press(bit)}
      onoperate={() => operator.setSwitches(operator.switches ^ (1 << bit))}
    />
  {/each}
  {#each KEYS as { key, legend, hue }, index (key)}
    <Paddle
      x={keyX(index)}
      {...keys}
      pitch={geometry.keyPitch}
      {hue}
      label={legend.join(' ')}
      isUp={operator.isUp(key)}
      isOn={key === 'halt' ? operator.haltDown : undefined}
      {disabled}
      onoperate={() => operator.operate(key)}
    />
    <!-- The full face has a band above each key for its legend. The compact one engraves the key. -->
    {@const middle = geometry === FULL ? keys.top - 17 : keys.top + keys.height / 2 + 1}
    {#each legend as word, line (word)}
      <text x={keyX(index)} y={middle + 8.6 - 5 * legend.length + 10 * line} aria-hidden="true">
        {word}
      </text>
    {/each}
  {/each}
</svg>

<style>
  svg {
    min-height: 0;
    margin: var(--space-1) var(--space-1) 0;
    user-select: none;
    touch-action: none;
  }
  text {
    fill: var(--panel-legend);
    font-size: 10px;
    font-weight: 650;
    letter-spacing: -0.1px;
    text-anchor: middle;
    pointer-events: none;
  }
</style>
