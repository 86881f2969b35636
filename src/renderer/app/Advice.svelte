<!-- A terminal has no buttons, so a run's remark that has one comes as a notice too. -->
<script lang="ts">
  import { watched } from './feed.svelte';
  import { report } from './notices.svelte';

  const { satellite }: { satellite: string } = $props();
  watched(
    'advice',
    () => ({ satellite }),
    (message) => report(message, satellite),
  );
</script>
