import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal, type ITheme } from '@xterm/xterm';
import { Emitter } from '../../../shared/emitter';
import { IS_MAC, keysOf } from '../../app/keys';
import { lab } from '../../app/lab';
import { attempt, report } from '../../app/notices.svelte';
import { theme } from '../../app/theme.svelte';

const SCROLLBACK_LINES = 10_000;
/** What a DEC terminal's keys send: Backspace erases, and Delete is the paper's rubout. */
const DEC_KEYS: Record<string, string> = { Backspace: '\x08', Delete: '\x7f' };

export function terminalColours(): ITheme {
  const hues = {
    red: 'danger',
    green: 'good',
    yellow: 'caution',
    blue: 'blue',
    magenta: 'accent',
    cyan: 'teal',
  };
  const ansi = Object.entries(hues).flatMap(([hue, token]) =>
    [hue, `bright${hue[0].toUpperCase()}${hue.slice(1)}`].map((name) => [name, theme.token(token)]),
  );
  return {
    ...Object.fromEntries(ansi),
    background: theme.token('surface'),
    foreground: theme.token('text'),
    brightBlack: theme.token('text-muted'),
    cursor: theme.token('accent'),
    selectionBackground: theme.token('selection'),
    scrollbarSliderBackground: theme.token('border-strong'),
    overviewRulerBorder: theme.token('surface'),
  };
}

/** An xterm.js terminal on one satellite's console port. */
export class Screen {
  readonly finder = new SearchAddon();
  /** The user has typed or copied here. */
  readonly keyUsed = new Emitter();
  readonly terminal = new Terminal({
    allowProposedApi: true,
    fontFamily: theme.token('font-machine'),
    fontSize: 13,
    lineHeight: 1.15,
    minimumContrastRatio: 4.5,
    overviewRuler: { width: 8 },
    scrollback: SCROLLBACK_LINES,
    theme: terminalColours(),
  });
  private readonly fitter = new FitAddon();
  private readonly resizes = new ResizeObserver(() => this.fit());
  private readonly stopWatching: () => void;
  private isReplaying = false;

  constructor(
    private readonly satellite: string,
    element: HTMLElement,
  ) {
    const { terminal } = this;
    terminal.loadAddon(this.fitter);
    terminal.loadAddon(this.finder);
    terminal.open(element);
    terminal.attachCustomKeyEventHandler((event) => this.isForXterm(event));
    terminal.onKey(() => this.keyUsed.emit());
    terminal.onData((text) => this.send(new TextEncoder().encode(text)));
    terminal.onBinary((text) => this.send(Uint8Array.from(text, (byte) => byte.charCodeAt(0))));
    // With two windows on one satellite, the shell takes the size of the one in use.
    terminal.textarea?.addEventListener('focus', () => this.fit());
    this.resizes.observe(element);
    this.fit();

    let isFirst = true;
    const show = (bytes: Uint8Array): Promise<void> =>
      new Promise((shown) => {
        [this.isReplaying, isFirst] = [isFirst && bytes.length > 0, false];
        terminal.write(bytes, () => {
          this.isReplaying = false;
          shown();
        });
      });
    this.stopWatching = lab.watch('terminal', { satellite }, show, report);
  }

  dispose(): void {
    this.stopWatching();
    this.resizes.disconnect();
    this.terminal.dispose();
  }

  private send(bytes: Uint8Array): void {
    // Replayed scrollback may hold terminal queries. Do not send xterm's replies to them again.
    if (this.isReplaying && bytes[0] === 0x1b) return;
    attempt(lab.call('terminal.type', { satellite: this.satellite, bytes }));
  }

  private fit(): void {
    if (!this.terminal.element?.offsetParent) return;
    this.fitter.fit();
    const { cols: columns, rows } = this.terminal;
    lab.call('terminal.resize', { satellite: this.satellite, columns, rows }).catch(() => {});
  }

  private isForXterm(event: KeyboardEvent): boolean {
    if (event.type !== 'keydown') return true;
    const keys = keysOf(event);
    const copies = keys === 'Mod+Shift+C' || (keys === 'Mod+C' && this.terminal.hasSelection());
    if (Object.hasOwn(DEC_KEYS, keys)) {
      this.terminal.input(DEC_KEYS[keys]);
    } else if (copies) {
      // navigator.clipboard writes later, so a quick paste would get the old text.
      // xterm answers this command's event with its selection.
      document.execCommand('copy');
      this.terminal.clearSelection();
    } else {
      // Left to the browser, these paste.
      return IS_MAC || (keys !== 'Mod+V' && keys !== 'Mod+Shift+V');
    }
    this.keyUsed.emit();
    event.preventDefault();
    return false;
  }
}
