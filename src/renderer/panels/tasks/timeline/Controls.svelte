<script lang="ts">
  import { Pause, SkipForward, ZoomIn, ZoomOut } from 'lucide';
  import Button from '../../../ui/Button.svelte';
  import type { Timeline } from './timeline.svelte';

  const { timeline }: { timeline: Timeline } = $props();
  const { isFollowing } = $derived(timeline);
</script>

<Button
  bare
  label="Hold the timeline"
  icon={isFollowing ? Pause : SkipForward}
  pressed={!isFollowing}
  hint={isFollowing
    ? 'Hold the timeline still, while the program goes on (Space). Drag it to pan.'
    : 'Follow the present again (Space)'}
  onclick={() => timeline.togglePause()}
/>
<Button
  bare
  label="Zoom out"
  icon={ZoomOut}
  hint="Zoom out (−, or Ctrl with the wheel; 0 shows all)"
  onclick={() => timeline.zoom(2)}
/>
<Button
  bare
  label="Zoom in"
  icon={ZoomIn}
  hint="Zoom in (+, or Ctrl with the wheel)"
  onclick={() => timeline.zoom(0.5)}
/>
