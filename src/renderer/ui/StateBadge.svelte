<script lang="ts">
  import type { SatelliteSummary } from '../../shared/api';
  import { inWindowWords } from '../../shared/remedies';

  const TONES = {
    terminal: 'text-muted',
    connecting: 'text-muted',
    building: 'blue',
    loading: 'blue',
    running: 'good',
    'waiting for input': 'caution',
    paused: 'accent',
    halted: 'caution',
    'line down': 'danger',
  };

  const { satellite }: { satellite: SatelliteSummary } = $props();
  const shown = $derived.by(() => {
    if (satellite.building) return 'building';
    if (satellite.waitsForInput) return 'waiting for input';
    return satellite.connection || satellite.detail ? satellite.state : 'connecting';
  });
</script>

<span
  style:color="var(--{TONES[shown]})"
  title={satellite.detail && inWindowWords(satellite.detail)}
>
  {shown}
</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    font-size: var(--text-small);
    white-space: nowrap;
  }
  span::before {
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: currentColor;
    content: '';
  }
</style>
