/**
 * Gives the keyboard to a program that waits for input. That is done once for each run, step or
 * resumption, and never to someone who is typing elsewhere. When the debugger stops again, the
 * keyboard goes back to where it was.
 */
import { untrack } from 'svelte';
import { dialogs } from '../../app/dialogs.svelte';
import { dock } from '../../app/dock';
import { workspace } from '../../app/workspace.svelte';
import { debugging } from '../debugger/debugging.svelte';

const TEXT_FIELDS = 'input, textarea, [contenteditable=true]';
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta'];

interface Holder {
  panel?: string;
  element: Element | null;
}

/** Where the last key was typed, unless that was a command's key or the mouse has been used since. */
let typedIn: EventTarget | null = null;
let hasHadTurn = false;
let lender: Holder | undefined;

function holder(): Holder {
  const element = document.activeElement;
  return { element, panel: element?.closest<HTMLElement>('[data-panel]')?.dataset.panel };
}

function noteKey({ key, target, ctrlKey, metaKey }: KeyboardEvent): void {
  if (MODIFIERS.includes(key)) return;
  const isCommand = /^F\d+$/.test(key) || ((ctrlKey || metaKey) && /^(Enter|r)$/.test(key));
  const isText = /^\S$/.test(key) || (target instanceof Element && target.matches(TEXT_FIELDS));
  typedIn = isText && !isCommand ? target : null;
}

function offerKeyboard(): void {
  const from = holder();
  if (hasHadTurn) return;
  hasHadTurn = true;
  if (from.panel === 'terminal') return;
  const isBusy =
    dialogs.current || from.element?.closest('[role=menu]') || from.element === typedIn;
  if (isBusy) {
    if (!from.panel || !dock.areTabsOfOneGroup('terminal', from.panel)) dock.reveal('terminal');
    return;
  }
  lender = debugging.isLive ? from : undefined;
  dock.focus('terminal');
}

function giveKeyboardBack(): void {
  const to = lender;
  lender = undefined;
  if (!to || holder().panel !== 'terminal') return;
  const { element, panel = 'editor' } = to;
  if (element instanceof HTMLElement && element.isConnected && element !== document.body)
    element.focus();
  else if (dock.isOpen(panel)) dock.focus(panel);
}

export function followInputWaits(): void {
  window.addEventListener('keydown', noteKey, true);
  window.addEventListener('pointerdown', () => (typedIn = null), true);
  debugging.moved.on(() => {
    hasHadTurn = false;
    giveKeyboardBack();
  });
  $effect.root(() => {
    const run = $derived(workspace.satellite?.program?.run);
    // Under the debugger, a program also pauses at logpoints and false conditions.
    const isPaused = $derived(workspace.satellite?.state === 'paused' && !debugging.isLive);
    const isWaiting = $derived(workspace.satellite?.waitsForInput);
    $effect(() => {
      void [run, isPaused];
      hasHadTurn = false;
    });
    $effect(() => {
      void run;
      if (isWaiting) untrack(offerKeyboard);
    });
  });
}
