import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal, type ITheme } from '@xterm/xterm';
import { Emitter } from '../../../shared/emitter';
import { IS_MAC, keysOf } from '../../app/keys';
import { lab } from '../../app/lab';
import { attempt, report } from '../../app/notices.svelte';
import { theme } from '../../app/theme.svelte';
import { alternateKeypadCode } from './keypad';
import { STANDARD } from './size.svelte';

const SCROLLBACK_LINES = 10_000;
/** In pixels. A screen of 24 by 80 takes the largest letters that fit. */
const FONT_SIZES = { usual: 13, smallest: 9, largest: 18 };
/** A cell of the font, in units of its size. */
const CELL = { width: 0.6, height: 1.3 };
/** What a DEC terminal's keys send: Backspace erases, and Delete is the paper's rubout. */
const DEC_KEYS: Record<string, string | undefined> = { Backspace: '\x08', Delete: '\x7f' };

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

export interface ScreenOptions {
  satellite: string;
  /** 24 by 80, whatever the room. */
  isStandard: boolean;
  /** The keys go to a program on the satellite, and not to the shell. */
  hasProgram(): boolean;
}

/** An xterm.js terminal on one satellite's console port. */
export class Screen {
  readonly finder = new SearchAddon();
  /** The user has typed or copied here. */
  readonly keyUsed = new Emitter();
  /** A program has addressed a place that a standard screen has, and this one lacks. */
  readonly overrun = new Emitter();
  readonly terminal = new Terminal({
    allowProposedApi: true,
    fontFamily: theme.token('font-machine'),
    fontSize: FONT_SIZES.usual,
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
    private readonly element: HTMLElement,
    private readonly options: ScreenOptions,
  ) {
    const { terminal } = this;
    const { satellite } = options;
    if (options.isStandard) terminal.options.lineHeight = 1;
    this.watchAddresses();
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
    attempt(lab.call('terminal.type', { satellite: this.options.satellite, bytes }));
  }

  private fit(): void {
    if (!this.terminal.element?.offsetParent) return;
    if (this.options.isStandard) this.fitLetters();
    else this.fitter.fit();
    const { cols: columns, rows } = this.terminal;
    const { satellite } = this.options;
    lab.call('terminal.resize', { satellite, columns, rows }).catch(() => {});
  }

  /** Cells are rounded to whole pixels, so the estimate may be a little too large. */
  private fitLetters(): void {
    const { terminal, element } = this;
    const { rows, columns } = STANDARD;
    const estimate = Math.min(
      element.clientWidth / columns / CELL.width,
      element.clientHeight / rows / CELL.height,
      FONT_SIZES.largest,
    );
    terminal.resize(columns, rows);
    for (let size = Math.max(Math.floor(estimate), FONT_SIZES.smallest); ; size--) {
      terminal.options.fontSize = size;
      const room = this.fitter.proposeDimensions();
      if (!room || size === FONT_SIZES.smallest || (room.rows >= rows && room.cols >= columns))
        return;
    }
  }

  /** Programs also ask for row 999, to find the edge; that is no overrun. */
  private watchAddresses(): void {
    const { terminal } = this;
    const check = (row: unknown, column: unknown): false => {
      const isLacking = (place: unknown, size: number, standard: number): boolean =>
        Number(place) > size && Number(place) <= standard;
      const overruns =
        isLacking(row, terminal.rows, STANDARD.rows) ||
        isLacking(column, terminal.cols, STANDARD.columns);
      if (overruns && (!this.isReplaying || this.options.hasProgram())) this.overrun.emit();
      return false;
    };
    const { parser } = terminal;
    parser.registerCsiHandler({ final: 'H' }, ([row, column]) => check(row, column));
    parser.registerCsiHandler({ final: 'f' }, ([row, column]) => check(row, column));
    parser.registerCsiHandler({ final: 'd' }, ([row]) => check(row, 1));
    parser.registerCsiHandler({ final: 'G' }, ([column]) => check(1, column));
    parser.registerCsiHandler({ final: 'r' }, ([, bottom]) => check(bottom, 1));
  }

  private isForXterm(event: KeyboardEvent): boolean {
    if (event.type !== 'keydown') return true;
    const keys = keysOf(event);
    const copies = keys === 'Mod+Shift+C' || (keys === 'Mod+C' && this.terminal.hasSelection());
    // The shell's editors and pagers ask for the alternate keypad too, and expect its digits.
    const hasKeypad = this.terminal.modes.applicationKeypadMode && this.options.hasProgram();
    const code = (hasKeypad && alternateKeypadCode(event)) || DEC_KEYS[keys];
    if (code) {
      this.terminal.input(code);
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
