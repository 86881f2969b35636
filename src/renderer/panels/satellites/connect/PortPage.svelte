<script lang="ts">
  import { dialogs } from '../../../app/dialogs.svelte';
  import Button from '../../../ui/Button.svelte';
  import Segments from '../../../ui/Segments.svelte';
  import Choice from '../Choice.svelte';
  import { BAUD_RATES, KINDS } from '../settings';
  import PageFrame from './PageFrame.svelte';
  import PortList from './PortList.svelte';
  import type { MachineTrial } from './trial.svelte';

  const WAYS = { serial: KINDS.serial, tcp: 'Raw TCP', telnet: 'Telnet or RFC 2217' };

  const { trial, asksRate }: { trial: MachineTrial; asksRate?: boolean } = $props();
  const port = $derived(trial.port);
  const isSerial = $derived(port.kind === 'serial');
</script>

<PageFrame help="1-the-cable" submit={() => trial.test()}>
  <p>
    Join the machine's console line to this computer or to a terminal server, with 8 data bits and
    no parity. Switch it on, and halt it at its <span class="machine">@</span> prompt if it has one. Nothing
    is sent until you press Test.
  </p>
  <Segments label="Kind of line" options={WAYS} bind:value={port.kind as keyof typeof WAYS} />
  {#if isSerial}<PortList bind:value={port.place} />{/if}
  <div class="fields">
    <label class="field wide">
      <span>{isSerial ? 'Port' : 'Host and port'}</span>
      <input
        class="machine"
        required
        pattern={isSerial ? '.*\\S.*' : ' *[^\\/\\s]+:\\d{1,5} *'}
        title={isSerial ? undefined : 'A host, a colon and a port, as in localhost:2323'}
        placeholder={isSerial ? 'choose above, or type a path' : 'localhost:2323'}
        data-main-control={!asksRate || undefined}
        bind:value={port.place}
      />
    </label>
    <Choice
      label="Baud rate"
      values={BAUD_RATES}
      unset={port.kind === 'telnet' ? "The server's, or 9600" : 'Default (9600)'}
      isMainControl={asksRate}
      bind:value={port.baud}
    />
  </div>
  {#snippet buttons()}
    <Button label="Cancel" onclick={() => dialogs.close()} />
    <Button label="Test the line" type="submit" primary />
  {/snippet}
</PageFrame>

<style>
  .wide {
    flex: 2;
  }
</style>
