<script lang="ts">
  import { watched } from '../../app/feed.svelte';
  import { notices } from '../../app/notices.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import { PAUSE, RESUME } from '../../app/run-commands';
  import Button from '../../ui/Button.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import { octal } from '../../ui/numbers';
  import Console from './Console.svelte';
  import { geometryFor } from './geometry';
  import { KEYS } from './keys';
  import { Operator } from './operator.svelte';
  import { parseSwitches } from './switch-word';

  /** The margins of the drawing, and the strip under it. */
  const TAKEN = { width: 8, height: 38 };
  const ONE_LINE_WIDTH = 400;
  const NO_CONSOLE = 'Its console is out of reach: use the one on the machine.';

  const { satellite }: SatelliteProps = $props();
  const name = $derived(satellite.name);
  const feed = watched('panel', () => ({ satellite: name }));
  const lamps = $derived(feed.value);
  const operator = new Operator(() => name);
  let width = $state(0);
  let height = $state(0);

  /** Why raising the switches here cannot pause a program. */
  const obstacle = $derived.by(() => {
    if (satellite.hasSwitchRegister !== false) return satellite.hasConsole ? undefined : NO_CONSOLE;
    // The switches still serve the keys of a halted processor.
    if (satellite.hasConsole && satellite.state === 'halted') return undefined;
    return `${satellite.model === 'lsi-11' ? 'An LSI-11' : 'It'} has no switch register.`;
  });

  $effect(() => lamps && operator.follow(lamps));

  function onkeydown(event: KeyboardEvent): void {
    if (!satellite.hasConsole || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = KEYS.find(({ letter }) => letter === event.key.toLowerCase())?.key;
    if (key) operator.operate(key);
    else if (/^[-0-7]$|^Backspace$/.test(event.key)) operator.type(event.key);
    else if (/^[89]$/.test(event.key)) explainNumbers();
    else return void (event.key === 'Enter' && operator.endNumber());
    event.preventDefault();
  }

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const word = parseSwitches(input.value);
    if (word === undefined) explainNumbers();
    else operator.setSwitches(word);
    input.value = octal(operator.switches);
  }

  function explainNumbers(): void {
    notices.tell('The switches take an octal number, such as 1000 or -1.', 'error');
  }

  function wordOf(duties: number[] | undefined, isSteady = !lamps?.running): string {
    if (!duties || !isSteady) return '······';
    return octal(duties.reduce((word, duty, bit) => word | (Math.round(duty) << bit), 0));
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (keys pressed on any control in it) -->
<div
  class="panel"
  role="group"
  aria-label="Console of {name}"
  tabindex="-1"
  bind:clientWidth={width}
  bind:clientHeight={height}
  {onkeydown}
  onfocusout={() => operator.endNumber()}
>
  <Console
    {satellite}
    {lamps}
    {operator}
    geometry={geometryFor(width - TAKEN.width, height - TAKEN.height)}
  />
  <div class="strip" class:narrow={width < ONE_LINE_WIDTH}>
    {#if satellite.hasConsole}
      <label class="muted">
        Switches
        <input
          class="machine"
          data-main-control
          title="Type an octal number: -1 raises them all. L, E, D, C, H and S work the keys."
          value={octal(operator.switches)}
          {onchange}
        />
      </label>
    {/if}
    {#if obstacle}
      <span class="muted clip" title={obstacle}>{obstacle}</span>
      <CommandButton command={satellite.state === 'paused' ? RESUME : PAUSE} />
    {:else}
      <span class="muted">
        Address <b class="machine" data-lamps="address">{wordOf(lamps?.address)}</b>
      </span>
      <span class="muted">
        Data <b class="machine" data-lamps="data">
          {wordOf(lamps?.data, lamps?.showsDisplay || undefined)}
        </b>
      </span>
      <Button
        label="Step"
        hint="One instruction: CONT with HALT down"
        onclick={() => operator.step()}
      />
    {/if}
  </div>
</div>

<style>
  .panel {
    justify-content: center;
    outline: none;
  }
  .strip {
    align-self: center;
    justify-content: space-between;
    width: min(100%, 460px);
  }
  .narrow {
    flex-wrap: wrap;
    row-gap: 0;
  }
  .strip > :global(button) {
    gap: var(--space-1);
    min-width: 76px;
    padding-inline: 6px;
  }
  input {
    width: calc(6ch + 20px);
    margin-left: var(--space-1);
  }
  input,
  b {
    color: var(--text);
    font-weight: 500;
  }
</style>
