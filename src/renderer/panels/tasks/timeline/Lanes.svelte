<!-- The canvas beside the table's rows. It stays in place as they scroll, and draws those in sight. -->
<script lang="ts">
  import type { TaskView } from '../../../../shared/api';
  import { theme } from '../../../app/theme.svelte';
  import { detailsAt, stepFrom, type Place } from './details';
  import { paint } from './paint';
  import { AXIS_HEIGHT, LANE_HEIGHT, Scene } from './scene';
  import type { Timeline } from './timeline.svelte';
  import { timeText } from './times';

  interface Props {
    timeline: Timeline;
    tasks: TaskView[];
    colours: Map<number, string>;
    height: number;
    scrollTop: number;
    selected?: number;
    onselect: (task: number) => void;
  }

  /** A press that moves less than this is a click. */
  const DRAG_PIXELS = 4;
  const WHEEL_PIXELS_A_DOUBLING = 200;

  const { timeline, tasks, colours, height, scrollTop, selected, onselect }: Props = $props();
  const helpId = $props.id();
  let canvas = $state<HTMLCanvasElement>();
  let width = $state(0);
  let pointer = $state.raw<{ x: number; y: number }>();
  let stepped = $state.raw<Place>();
  let drag = $state<{ x: number; hasMoved: boolean }>();

  const scene = $derived.by(() => {
    void timeline.revision;
    return new Scene(timeline.cache, { range: timeline.range, width, height, scrollTop, tasks });
  });
  const pointedAt = $derived.by((): Place | undefined => {
    if (!pointer || drag?.hasMoved) return stepped;
    const lane = scene.laneAt(pointer.y);
    return lane === undefined ? undefined : { lane, time: scene.timeAt(pointer.x) };
  });
  const details = $derived(pointedAt ? detailsAt(scene, pointedAt) : []);

  $effect(() => {
    const look = { token: (name: string) => theme.token(name), colours, selected };
    if (canvas && width > 0) paint(canvas, scene, look);
  });

  /** Past the last thing in sight, it turns the page. */
  function step(direction: 1 | -1): void {
    const { from, to } = timeline.range;
    const lane = selected ?? 'Processor';
    const start = stepped?.lane === lane ? stepped.time : direction > 0 ? from : to;
    const next = stepFrom(scene, { lane, time: start }, direction);
    const edge = direction > 0 ? Math.min(to, timeline.kept.to) : from;
    [pointer, stepped] = [undefined, { lane, time: next ?? edge }];
    timeline.show(stepped.time);
  }

  const KEYS: Record<string, () => void> = {
    ArrowLeft: () => timeline.pan(-0.2),
    ArrowRight: () => timeline.pan(0.2),
    '+': () => timeline.zoom(0.5),
    '=': () => timeline.zoom(0.5),
    '-': () => timeline.zoom(2),
    '0': () => timeline.showAll(),
    ' ': () => timeline.togglePause(),
    Home: () => timeline.pan(-Infinity),
    End: () => timeline.isFollowing || timeline.togglePause(),
    ',': () => step(-1),
    '.': () => step(1),
    Escape: () => {},
  };

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    if (!',.+=-'.includes(event.key)) stepped = undefined;
    KEYS[event.key]();
    if (stepped) timeline.show(stepped.time);
  }

  /** The plain wheel is left to scroll the lanes. A pinch comes as the wheel with Ctrl. */
  function onwheel(event: WheelEvent): void {
    const { deltaX, deltaY, offsetX } = event;
    if (event.ctrlKey || event.metaKey) {
      timeline.zoom(2 ** (deltaY / WHEEL_PIXELS_A_DOUBLING), offsetX / width);
    } else if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) {
      timeline.pan((deltaX || deltaY) / width);
    } else return;
    event.preventDefault();
  }

  function onpointerdown({ button, offsetX, pointerId }: PointerEvent): void {
    if (button !== 0) return;
    canvas!.setPointerCapture(pointerId);
    drag = { x: offsetX, hasMoved: false };
  }

  function onpointermove({ offsetX: x, offsetY: y }: PointerEvent): void {
    [pointer, stepped] = [{ x, y }, undefined];
    if (!drag || (!drag.hasMoved && Math.abs(x - drag.x) < DRAG_PIXELS)) return;
    timeline.pan((drag.x - x) / width);
    drag = { x, hasMoved: true };
  }

  function onpointerup({ offsetY }: PointerEvent): void {
    const lane = scene.laneAt(offsetY);
    if (drag && !drag.hasMoved && typeof lane === 'number') onselect(lane);
    drag = undefined;
  }

  /** Beside the lane, on whichever side has room. The panel would clip it, so it is a popover. */
  function placeDetails(box: HTMLElement): void {
    if (!pointedAt || details.length === 0) return;
    box.showPopover();
    const { left, top } = canvas!.getBoundingClientRect();
    const [x, y] = [left + scene.xOf(pointedAt.time), top + scene.topOf(pointedAt.lane)];
    const below = y + LANE_HEIGHT + 2;
    const fitsBelow = below + box.offsetHeight <= innerHeight;
    box.style.left = `${Math.max(0, Math.min(x + 8, innerWidth - box.offsetWidth - 4))}px`;
    box.style.top = `${fitsBelow ? below : y - box.offsetHeight - 2}px`;
  }
</script>

<div class="lanes" style:height="{height}px" bind:clientWidth={width}>
  <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it takes its own keys) -->
  <canvas
    bind:this={canvas}
    class:dragged={drag?.hasMoved}
    role="application"
    tabindex="0"
    data-main-control
    aria-label="Timeline from {timeText(timeline.range.from, 2)} to {timeText(
      timeline.range.to,
      2,
    )}"
    aria-describedby={helpId}
    {onkeydown}
    {onwheel}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    onpointercancel={() => (drag = undefined)}
    onpointerleave={() => (pointer = undefined)}
    onblur={() => (stepped = undefined)}
  ></canvas>
  {#if pointedAt}
    <div
      class="cursor"
      style:top="{AXIS_HEIGHT}px"
      style:left="{scene.xOf(pointedAt.time)}px"
    ></div>
  {/if}
  <p hidden id={helpId}>
    Left and right pan, plus and minus zoom, and space pauses. Comma and full stop go through the
    chosen task's events.
  </p>
  <div aria-live={stepped ? 'polite' : 'off'}>
    {#if details.length > 0}
      <div class="details" popover="manual" role="tooltip" {@attach placeDetails}>
        {#each details as { what, when }, index (index)}
          <p>{what}<span class="machine muted">{when}</span></p>
        {/each}
      </div>
    {/if}
  </div>
</div>

<style>
  .lanes {
    position: sticky;
    top: 0;
    flex: 1;
    min-width: 0;
    overflow: clip;
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    touch-action: pan-y;
  }
  .cursor {
    position: absolute;
    bottom: 0;
    width: 1px;
    background: var(--text-muted);
    pointer-events: none;
  }
  .dragged {
    cursor: grabbing;
  }
  .details {
    display: grid;
    inset: auto;
    gap: var(--space-1);
    width: max-content;
    max-width: 360px;
    margin: 0;
    padding: 5px var(--space-2);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    color: var(--text);
    font-size: var(--text-small);
    overflow-wrap: anywhere;
    pointer-events: none;
  }
  .details span {
    display: block;
    font-size: 11px;
  }
</style>
