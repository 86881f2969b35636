<script lang="ts">
  import { DEBUG } from '../panels/debugger/commands';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import CommandButton from '../ui/CommandButton.svelte';
  import { execute } from './commands';
  import { DUMP_CORE, RESUME, STOP } from './run-commands';

  const { text }: { text: string } = $props();
</script>

<Banner tone="accent" {text} slim>
  <CommandButton command={RESUME} primary />
  <CommandButton command={DEBUG} />
  <CommandButton command={DUMP_CORE} />
  <Button label="Kill" icon={STOP.icon} onclick={() => execute(STOP)} />
</Banner>
