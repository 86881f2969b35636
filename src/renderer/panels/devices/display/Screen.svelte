<script lang="ts">
  import type { Picture } from '../../../../shared/devices';
  import { watched } from '../../../app/feed.svelte';
  import Empty from '../../../ui/Empty.svelte';

  const { satellite, device }: { satellite: string; device: string } = $props();
  const feed = watched('picture', () => ({ satellite, device }));
  const picture = $derived(feed.value);
  const isBlank = $derived(
    picture && !picture.pixels.some(Boolean) && !picture.text.join('').trim(),
  );

  function paint(canvas: HTMLCanvasElement, { width, height, pixels, palette }: Picture): void {
    const image = new ImageData(width, height);
    const rgba = new DataView(image.data.buffer);
    pixels.forEach((colour, at) => rgba.setUint32(4 * at, (palette[colour] << 8) | 0xff));
    canvas.getContext('2d')!.putImageData(image, 0, 0);
  }
</script>

{#if feed.problem}
  <Empty>{feed.problem}</Empty>
{:else if picture}
  <div class="room">
    <div
      class="screen"
      style:--shape={picture.width / picture.height}
      style:--columns={picture.text[0].length}
      style:--rows={picture.text.length}
    >
      <!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role (it takes no input) -->
      <canvas
        role="img"
        aria-label="The picture on {device}"
        width={picture.width}
        height={picture.height}
        {@attach (canvas) => paint(canvas, picture)}
      ></canvas>
      <pre>{picture.text.join('\n')}</pre>
      {#if isBlank}<p>Run a program that draws.</p>{/if}
    </div>
  </div>
{/if}

<style>
  .room {
    display: grid;
    flex: 1;
    place-items: center;
    min-height: 0;
    margin: var(--space-2);
    container-type: size;
  }
  .screen {
    --width: min(100cqw, 100cqh * var(--shape));
    position: relative;
    display: grid;
    place-items: center;
    width: var(--width);
    aspect-ratio: var(--shape);
    overflow: hidden;
    border-radius: var(--radius-large);
    background: var(--panel-glass);
    box-shadow: 0 0 0 1px var(--border);
    color: var(--panel-legend);
  }
  canvas,
  pre {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
  }
  pre {
    /* A character of this font is 0.6 em wide. */
    font: calc(var(--width) / var(--columns) / 0.6) /
      calc(var(--width) / var(--shape) / var(--rows)) var(--font-machine);
  }
  p {
    position: relative;
  }
</style>
