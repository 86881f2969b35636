<script lang="ts">
  import { untrack } from 'svelte';
  import type { Breakpoint, Instruction } from '../../../shared/api';
  import { lab } from '../../app/lab';
  import { attempt } from '../../app/notices.svelte';
  import { workspace } from '../../app/workspace.svelte';
  import CommandButton from '../../ui/CommandButton.svelte';
  import { octal } from '../../ui/numbers';
  import { answerTo } from './answer.svelte';
  import { INSTRUCTION_STEPS } from './commands';
  import { debugging } from './debugging.svelte';
  import { edited } from './edited.svelte';
  import { marks } from './marks.svelte';
  import WhenStopped from './WhenStopped.svelte';

  const COUNT = 64;
  const BEFORE = 16;
  /** The listing moves on when fewer than these follow the current one. */
  const AHEAD = 8;

  const pc = $derived(debugging.frame?.pc ?? 0);
  const kind = $derived.by(() => {
    if (debugging.frame?.level) return 'caller';
    return debugging.state.stop?.reason === 'fault' ? 'fault' : 'innermost';
  });

  /** A listing is reused only within one run, and never for a core file. */
  const run = $derived(debugging.isLive ? workspace.satellite?.program?.run : undefined);
  let listedRun: number | undefined;

  const listing = answerTo(async (): Promise<Instruction[]> => {
    const address = pc;
    const old = (run !== undefined && run === listedRun && untrack(() => listing.value)) || [];
    listedRun = run;
    if (old.slice(0, -AHEAD).some((each) => each.address === address)) return old;
    const { satellite } = debugging;
    return lab.call('debug.disassemble', { satellite, address, count: COUNT, before: BEFORE });
  });

  /** The place in the source, and its text as it was built, above its first instruction. */
  function headingOf({ source }: Instruction, previous?: Instruction): string | undefined {
    if (!source || JSON.stringify(source) === JSON.stringify(previous?.source)) return undefined;
    const line = edited.builtText(source.path)?.split('\n', source.line)[source.line - 1] ?? '';
    return `${edited.label(source)}  ${line.trim()}`;
  }

  function breakpointAt(address: number): Breakpoint | undefined {
    return debugging.state.breakpoints.find(
      (each) => each.kind === 'breakpoint' && each.address === address,
    );
  }

  function toggleAt(address: number): Promise<unknown> {
    const { satellite } = debugging;
    const breakpoint = breakpointAt(address);
    if (!breakpoint)
      return lab.call('debug.addBreakpoint', { satellite, location: `*0${address.toString(8)}` });
    const mark = marks.all.find((each) => marks.breakpointOf(each) === breakpoint);
    if (mark) return marks.remove([mark]);
    return lab.call('debug.removeBreakpoint', { satellite, id: breakpoint.id });
  }
</script>

<div class="panel">
  <WhenStopped what="its instructions">
    <div class="strip">
      <span class="machine grow clip muted name">{debugging.frame?.name}</span>
      {#each INSTRUCTION_STEPS as command (command)}<CommandButton {command} quiet />{/each}
    </div>
    {#if listing.problem}<p class="note">{listing.problem}</p>{/if}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (keys must be able to scroll it) -->
    <ul class="scrolls machine" aria-label="Instructions" tabindex="0">
      {#each listing.value ?? [] as instruction, index (instruction.address)}
        {@const { address, label, words, text } = instruction}
        {@const heading = headingOf(instruction, listing.value?.[index - 1])}
        {@const isCurrent = address === pc && debugging.canLook}
        {#if heading}<li class="heading muted clip">{heading}</li>{/if}
        <li
          class={['instruction', isCurrent && `current-line ${kind}`]}
          aria-current={isCurrent}
          {@attach (row) => void (isCurrent && row.scrollIntoView({ block: 'nearest' }))}
        >
          <!-- For the mouse only: keyboard users have the Breakpoints panel. -->
          <span
            class="sign-place clickable"
            aria-hidden="true"
            onclick={() => attempt(toggleAt(address))}
          >
            {#if breakpointAt(address)}<span class="breakpoint"></span>{/if}
            {#if isCurrent}<span class="current-arrow {kind}"></span>{/if}
          </span>
          <span class="muted">{octal(address)}</span>
          <span class="label clip" title={label}>{label}</span>
          <span class="text grow clip">{text}</span>
          <span class="muted words">{words.map(octal).join(' ')}</span>
        </li>
      {/each}
    </ul>
  </WhenStopped>
</div>

<style>
  .name {
    padding-left: var(--space-1);
  }
  ul {
    container-type: inline-size;
    line-height: 20px;
  }
  .instruction {
    display: flex;
    gap: var(--space-3);
    padding-right: var(--space-3);
    scroll-margin-block: 80px;
  }
  .heading {
    padding-left: 32px;
    white-space: pre;
  }
  .label {
    width: 16ch;
    color: var(--purple);
  }
  .text {
    tab-size: 8;
    white-space: pre;
  }
  .words {
    width: 20ch;
  }
  @container (width < 560px) {
    .words {
      display: none;
    }
  }
</style>
