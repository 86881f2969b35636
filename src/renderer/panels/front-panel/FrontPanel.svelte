<script lang="ts">
  import type { PanelKey } from '../../../shared/api';
  import { watched } from '../../app/feed.svelte';
  import { lab } from '../../app/lab';
  import { attempt } from '../../app/notices.svelte';
  import type { SatelliteProps } from '../../app/panel';
  import Button from '../../ui/Button.svelte';
  import { octal } from '../../ui/numbers';
  import Face from './Face.svelte';
  import { BITS, bitX, FACE, hueOf, KEY_PITCH, keyX, PITCH } from './geometry';
  import Lamp from './Lamp.svelte';
  import Paddle from './Paddle.svelte';

  type Key = PanelKey | 'halt';

  const SPRING_BACK_MS = 140;
  const NO_CONSOLE = "This satellite's console is out of reach: use the one on the machine.";
  const KEYS: { key: Key; legend: string[]; letter: string }[] = [
    { key: 'load address', legend: ['LOAD', 'ADRS'], letter: 'l' },
    { key: 'examine', legend: ['EXAM'], letter: 'e' },
    { key: 'deposit', legend: ['DEP'], letter: 'd' },
    { key: 'continue', legend: ['CONT'], letter: 'c' },
    { key: 'halt', legend: ['HALT'], letter: 'h' },
    { key: 'start', legend: ['START'], letter: 's' },
  ];

  const { satellite }: SatelliteProps = $props();
  const name = $derived(satellite.name);
  const disabled = $derived(!satellite.hasConsole);
  const feed = watched('panel', () => ({ satellite: name }));
  const lamps = $derived(feed.value);

  let switches = $state(0);
  let haltDown = $state(false);
  let held = $state<Key>();
  /** The digits typed since the last key. The next one after a key starts a new number. */
  let typed = '';
  /** Switch moves on their way to the lab, whose view of the switches is stale meanwhile. */
  let moves = $state(0);

  $effect(() => {
    if (lamps && moves === 0) ({ switches, haltDown } = lamps);
  });

  function move(call: Promise<void>): void {
    moves++;
    attempt(call.finally(() => setTimeout(() => moves--, SPRING_BACK_MS)));
  }

  function setSwitches(word: number): void {
    switches = word & 0o177777;
    move(lab.call('panel.switches', { satellite: name, word: switches }));
  }

  function operate(key: Key): void {
    typed = '';
    if (key === 'halt') {
      haltDown = !haltDown;
      return move(lab.call('panel.halt', { satellite: name, down: haltDown }));
    }
    held = key;
    setTimeout(() => (held = undefined), SPRING_BACK_MS);
    attempt(lab.call('panel.press', { satellite: name, key }));
  }

  function step(): void {
    if (!haltDown) operate('halt');
    operate('continue');
  }

  function onkeydown(event: KeyboardEvent): void {
    if (disabled || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = KEYS.find(({ letter }) => letter === event.key.toLowerCase())?.key;
    if (key) {
      operate(key);
    } else if (/^[0-7]$|^Backspace$/.test(event.key)) {
      typed = event.key === 'Backspace' ? octal(switches).slice(0, -1) : typed + event.key;
      setSwitches(parseInt(typed.slice(-6), 8));
    } else {
      return;
    }
    event.preventDefault();
  }

  function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    if (/^[0-7]{1,6}$/.test(input.value.trim())) setSwitches(parseInt(input.value, 8));
    input.value = octal(switches);
  }

  function isUp(key: Key): boolean {
    if (key === 'halt') return !haltDown;
    // DEP alone is lifted, so that a stray finger cannot change memory.
    return key === 'deposit' ? held === key : held !== key;
  }

  function wordOf(duties: number[] | undefined, isSteady = !lamps?.running): string {
    if (!duties || !isSteady) return '······';
    return octal(duties.reduce((word, duty, bit) => word | (Math.round(duty) << bit), 0));
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (keys pressed on any control in it) -->
<div class="panel" role="group" aria-label="Console of {name}" tabindex="-1" {onkeydown}>
  <svg viewBox="0 0 {FACE.width} {FACE.height}" role="group" aria-label="Switches and keys">
    <Face
      model={satellite.model ?? '11'}
      {name}
      dataLegend={lamps?.showsDisplay ? 'DISPLAY REGISTER' : 'DATA'}
    />
    {#each BITS as bit (bit)}
      <Lamp x={bitX(bit)} y={98} duty={lamps?.address[bit] ?? 0} />
      <Lamp x={bitX(bit)} y={150} duty={lamps?.data[bit] ?? 0} />
    {/each}
    {#each [['POWER', !disabled], ['RUN', lamps?.running], ['ADRS ERR', lamps?.addressError]] as const as [legend, isLit], index (legend)}
      <Lamp x={keyX(2 * index + 0.5)} y={98} duty={isLit ? 1 : 0} />
      <text class="status" x={keyX(2 * index + 0.5)} y="124" aria-hidden="true">{legend}</text>
    {/each}
    {#each BITS as bit (bit)}
      {@const isOn = (switches & (1 << bit)) !== 0}
      <Paddle
        x={bitX(bit)}
        pitch={PITCH}
        hue={hueOf(bit)}
        label="Switch {bit}"
        isUp={isOn}
        {isOn}
        {disabled}
        onoperate={() => setSwitches(switches ^ (1 << bit))}
      />
    {/each}
    {#each KEYS as { key, legend }, index (key)}
      {@const hue = index % 2 === 0 ? 'purple' : 'magenta'}
      <g transform="translate({keyX(index)} 171)" aria-hidden="true">
        <rect x={1 - KEY_PITCH / 2} width={KEY_PITCH - 2} height="22" fill="var(--panel-{hue})" />
        {#each legend as word, line (word)}
          <text y={19.6 - 5 * legend.length + 10 * line}>{word}</text>
        {/each}
        {#if key === 'halt'}<text y="-5">ENABLE</text>{/if}
      </g>
      <Paddle
        x={keyX(index)}
        pitch={KEY_PITCH}
        {hue}
        label={legend.join(' ')}
        isUp={isUp(key)}
        isOn={key === 'halt' ? haltDown : undefined}
        {disabled}
        onoperate={() => operate(key)}
      />
    {/each}
  </svg>
  <div class="strip">
    {#if disabled}
      <span class="muted clip">{NO_CONSOLE}</span>
    {:else}
      <label class="muted">
        Switches
        <input
          class="machine"
          data-main-control
          title="Type octal digits. L, E, D, C, H and S work the keys."
          value={octal(switches)}
          onfocus={() => (typed = '')}
          {onchange}
        />
      </label>
      <span class="muted">
        Address <b class="machine" data-lamps="address">{wordOf(lamps?.address)}</b>
      </span>
      <span class="muted">
        Data <b class="machine" data-lamps="data">
          {wordOf(lamps?.data, lamps?.showsDisplay || undefined)}
        </b>
      </span>
      <Button label="Step" hint="One instruction: CONT with HALT down" onclick={step} />
    {/if}
  </div>
</div>

<style>
  .panel {
    justify-content: center;
    outline: none;
  }
  svg {
    min-height: 0;
    margin: var(--space-2) var(--space-2) 0;
    user-select: none;
  }
  text {
    fill: var(--panel-legend);
    font-size: 10px;
    font-weight: 650;
    letter-spacing: -0.1px;
    text-anchor: middle;
  }
  .status {
    font-size: 10px;
    letter-spacing: 0.6px;
  }
  .strip {
    justify-content: center;
    gap: var(--space-4);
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
