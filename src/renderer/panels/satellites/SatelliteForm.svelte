<script lang="ts">
  import { untrack } from 'svelte';
  import type { SatelliteSummary } from '../../../shared/api';
  import type { SatelliteEntry } from '../../../shared/lab-file';
  import { linkDeviceOf } from '../../../shared/link-devices';
  import { BOOT_METHODS, LINKS, MODELS } from '../../../shared/satellite';
  import { lab } from '../../app/lab';
  import { hasProgram, workspace } from '../../app/workspace.svelte';
  import FormDialog from '../../ui/FormDialog.svelte';
  import Segments from '../../ui/Segments.svelte';
  import Tick from '../../ui/Tick.svelte';
  import Choice from './Choice.svelte';
  import SerialPortField from './SerialPortField.svelte';
  import {
    BAUD_RATES,
    bootsByConsole,
    entryOf,
    KINDS,
    LINK_LEGENDS,
    linkOf,
    MEMORY_SIZES,
    settingsOf,
  } from './settings';

  const MAPPED_SIZES = [...MEMORY_SIZES, '48K', '64K', '96K', '124K'];
  const BOOT_LEGENDS = {
    odt: 'Typed into console ODT',
    m9312: 'Typed into an M9312 console',
    toggled: 'Sent to a toggled-in loader',
  };

  type Props = {
    satellite?: SatelliteSummary;
    /** What a trial of the machine has found, to fill the form with. */
    found?: SatelliteEntry;
  };

  const { satellite, found }: Props = $props();
  const old = untrack(() => satellite);
  const oldEntry: SatelliteEntry = untrack(() =>
    found ? { ...old?.entry, csr: undefined, vector: undefined, ...found } : (old?.entry ?? {}),
  );

  function freeName(): string {
    const taken = workspace.state.satellites.map(({ name }) => name);
    let number = taken.length + 1;
    while (taken.includes(`sp${number}`)) number++;
    return `sp${number}`;
  }

  let name = $state(old?.name ?? freeName());
  const settings = $state(settingsOf(oldEntry));
  const isSimulated = $derived(settings.kind === 'simulated');
  const isMapped = $derived(settings.model !== '11/20' && settings.model !== 'lsi-11');
  const usual = $derived(linkDeviceOf({ link: linkOf(settings) }));
  const hasRareSettings = [
    'csr',
    'vector',
    'blockBytes',
    'lineErrors',
    'clock',
    'guard',
    'duplex',
  ].some((key) => oldEntry[key as keyof SatelliteEntry] !== undefined);

  async function save(): Promise<void> {
    const entry = entryOf(settings, oldEntry);
    await lab.call('satellite.save', { name: name.trim(), entry, replaces: old?.name });
    workspace.select(name.trim());
  }
</script>

{#snippet strap(label: string, key: 'csr' | 'vector')}
  <label class="field">
    <span>{label}</span>
    <input
      class="machine"
      pattern={' *[0-7]{1,6} *'}
      title="Up to six octal digits"
      placeholder={usual[key].toString(8)}
      bind:value={settings[key]}
    />
  </label>
{/snippet}

<FormDialog
  title={old ? `Edit ${old.name}` : 'Add a satellite'}
  action={old ? 'Save' : 'Add'}
  width={560}
  submit={save}
>
  <div class="fields">
    <label class="field">
      <span>Name</span>
      <input class="machine" required maxlength="32" bind:value={name} />
    </label>
    <div class="field">
      <span aria-hidden="true">Kind</span>
      <Segments label="Kind of satellite" options={KINDS} bind:value={settings.kind} />
    </div>
  </div>

  {#if settings.kind === 'serial'}
    <SerialPortField bind:value={settings.place} />
  {:else if !isSimulated}
    <label class="field">
      <span>Host and port</span>
      <input class="machine" required placeholder="localhost:2323" bind:value={settings.place} />
    </label>
  {/if}

  <div class="fields">
    <Choice
      label="Model"
      values={MODELS}
      unset={isSimulated ? 'Default (11/45)' : 'Find out'}
      bind:value={settings.model}
    />
    <Choice
      label="Memory in words"
      values={isMapped ? MAPPED_SIZES : MEMORY_SIZES}
      unset={isSimulated ? `Default (${isMapped ? '72K' : '28K'})` : 'Find out'}
      bind:value={settings.memory}
    />
    <Choice
      label="Baud rate"
      values={BAUD_RATES}
      unset="Default (9600)"
      bind:value={settings.baud}
    />
  </div>
  <div class="fields">
    <Choice
      label="Communication package"
      values={BOOT_METHODS}
      legends={BOOT_LEGENDS}
      unset="In ROM"
      bind:value={settings.boot}
    />
    {#if bootsByConsole(settings)}
      <Choice
        label="Link"
        values={['console']}
        unset={LINK_LEGENDS.console}
        disabled="A satellite that boots through its console has that line as its link."
      />
    {:else}
      <Choice
        label="Link"
        values={LINKS}
        legends={LINK_LEGENDS}
        unset="Default (DL11)"
        bind:value={settings.link}
      />
    {/if}
  </div>

  <div class="fields">
    {#if isSimulated}
      <Tick
        label="Period speed"
        detail="The original instruction times and line rates."
        bind:checked={settings.period}
      />
    {:else}
      <Tick
        label="Give its own terminal a shell"
        detail="Whoever is at the far end can then run commands as you."
        bind:checked={settings.shell}
      />
    {/if}
    <Tick
      label="In the pool"
      detail="A program that forks may use it while it is idle."
      bind:checked={settings.pool}
    />
  </div>

  <details open={hasRareSettings}>
    <summary>More settings</summary>
    <div class="fields">
      {@render strap("Link's first register", 'csr')}
      {@render strap("Link's vector", 'vector')}
      <label class="field">
        <span>Bytes in a block</span>
        <input
          class="machine"
          type="number"
          min="8"
          max="4096"
          placeholder="usual"
          bind:value={settings.blockBytes}
        />
      </label>
      <Tick
        label="Duplex package"
        detail="It makes a serial line much faster, and takes 2.6 KB."
        bind:checked={settings.duplex}
      />
    </div>
    {#if isSimulated}
      <div class="fields">
        <label class="field">
          <span>Chance of a damaged byte</span>
          <input
            class="machine"
            type="number"
            min="0"
            max="1"
            step="any"
            placeholder="0"
            bind:value={settings.errorChance}
          />
        </label>
        <label class="field">
          <span>Its seed</span>
          <input class="machine" type="number" placeholder="1" bind:value={settings.errorSeed} />
        </label>
        <Tick label="Line clock" detail="The profile needs it." bind:checked={settings.clock} />
        <Tick
          label="Guard"
          detail="It stops a program that would wreck the machine."
          bind:checked={settings.guard}
        />
      </div>
    {/if}
  </details>

  {#if oldEntry.devices?.length}
    <p class="muted">
      Its devices stay as <span class="machine">sps.json</span> has them:
      {oldEntry.devices.map(({ type }) => type).join(', ')}.
    </p>
  {/if}
  {#if old && hasProgram(old)}
    <p class="error">A change restarts {old.name} and ends its program.</p>
  {/if}
</FormDialog>

<style>
  summary {
    width: fit-content;
    color: var(--text-muted);
    cursor: pointer;
  }
  details .fields {
    align-items: end;
    margin-top: var(--space-3);
  }
</style>
