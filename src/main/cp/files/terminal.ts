import type { RawTerminal } from '../process';
import { ScreenModes } from './screen-modes';
import { Wakeup, type Block } from './wakeup';

const CONTROL_C = 0o3;
const CONTROL_D = 0o4;
const BACKSPACE = 0o10;
const TAB = 0o11;
const NEWLINE = 0o12;
const RETURN = 0o15;
const CONTROL_U = 0o25;
const CONTROL_BACKSLASH = 0o34;
const SPACE = 0o40;
const BACKSLASH = 0o134;
const RUBOUT = 0o177;

const TAB_STOP = 8;
/** Keys beyond this many unread ones are dropped. */
const MOST_TYPED_AHEAD = 1 << 20;

const continuesCharacter = (byte: number): boolean => (byte & 0o300) === 0o200;
const isVisible = (byte: number): boolean => byte >= SPACE && byte !== RUBOUT;
const isBetween = (byte: number, first: string, last: string): boolean =>
  byte >= first.charCodeAt(0) && byte <= last.charCodeAt(0);

export type KeySignal = 'interrupt' | 'quit';

export interface TerminalSettings {
  /** The keys that erase a character, and the whole line. */
  erase: number;
  kill: number;
  echo: boolean;
  /** Each key is passed on at once, with no editing and no signals. */
  raw: boolean;
  /** Return is read as a newline, and a newline is shown as both. */
  mapsReturn: boolean;
  expandsTabs: boolean;
  upperCaseOnly: boolean;
}

export const USUAL_SETTINGS: TerminalSettings = {
  erase: BACKSPACE,
  kill: CONTROL_U,
  echo: true,
  raw: false,
  mapsReturn: true,
  expandsTabs: false,
  upperCaseOnly: false,
};

/** A line discipline for a screen: eight bits pass, and what is erased disappears. */
export class Terminal {
  private settings = USUAL_SETTINGS;
  private column = 0;
  private typing: number[] = [];
  /** Finished lines, not yet read. An empty one is an end of file. */
  private lines: Uint8Array[] = [];
  private unread = 0;
  private readonly typed = new Wakeup();
  private blockedReads = 0;
  private readonly screen = new ScreenModes();

  constructor(
    private readonly device: RawTerminal,
    private readonly sendSignal: (signal: KeySignal) => void,
  ) {}

  configure(settings: TerminalSettings): void {
    this.settings = settings;
    if (settings.raw && this.typing.length > 0) this.endLine();
  }

  async read(limit: number, block: Block): Promise<Uint8Array> {
    while (this.lines.length === 0) await this.waitForKeys(block);
    const line = this.lines[0];
    if (line.length > limit) this.lines[0] = line.subarray(limit);
    else this.lines.shift();
    this.unread -= Math.min(line.length, limit);
    return line.subarray(0, limit);
  }

  write(bytes: Iterable<number>): Promise<void> {
    const shown: number[] = [];
    for (const byte of bytes) this.show(byte, shown);
    this.screen.take(shown);
    return this.device.write(Uint8Array.from(shown));
  }

  /** Undoes what the programs have left set on the screen, once the last of them has ended. */
  putRight(): void {
    const codes = this.screen.repair();
    // A terminal that is gone needs no repair.
    if (codes.length > 0) this.device.write(codes).catch(() => {});
  }

  /** With `signalsOnly`, other keys are dropped: they are typed at a debugger's prompt. */
  receive(keys: Uint8Array, signalsOnly: boolean): void {
    const echo: number[] = [];
    for (const key of keys) {
      const signal = this.signalOf(key);
      if (signal) {
        [this.typing, this.lines, this.unread] = [[], [], 0];
        this.sendSignal(signal);
      } else if (!signalsOnly) {
        this.edit(this.translate(key), echo);
      }
    }
    if (this.settings.raw && this.typing.length > 0) this.endLine();
    // If the terminal is gone, the program's next write reports the error.
    if (this.settings.echo && echo.length > 0) this.write(echo).catch(() => {});
  }

  private async waitForKeys(block: Block): Promise<void> {
    if (this.blockedReads++ === 0) this.device.noteWaiting?.(true);
    try {
      await this.typed.wait(block);
    } finally {
      if (--this.blockedReads === 0) this.device.noteWaiting?.(false);
    }
  }

  private signalOf(key: number): KeySignal | undefined {
    if (this.settings.raw) return undefined;
    if (key === CONTROL_C || (key === RUBOUT && this.device.rubout)) return 'interrupt';
    return key === CONTROL_BACKSLASH ? 'quit' : undefined;
  }

  private translate(key: number): number {
    if (key === RETURN && this.settings.mapsReturn) return NEWLINE;
    return this.settings.upperCaseOnly && isBetween(key, 'A', 'Z') ? key + SPACE : key;
  }

  private edit(key: number, echo: number[]): void {
    const erases = key === this.settings.erase || key === BACKSPACE || key === RUBOUT;
    const isCooked = !this.settings.raw;
    if (isCooked && (erases || key === this.settings.kill)) {
      const isEscaped = isVisible(key) && this.typing.at(-1) === BACKSLASH;
      if (!isEscaped) {
        do this.eraseCharacter(echo);
        while (!erases && this.typing.length > 0);
        return;
      }
      this.typing.pop();
    }
    if (isCooked && key === CONTROL_D) return this.endLine();
    const endsLine = isCooked && key === NEWLINE;
    if (this.unread + this.typing.length >= MOST_TYPED_AHEAD && !endsLine) return;
    this.typing.push(key);
    echo.push(key);
    if (endsLine) this.endLine();
  }

  private eraseCharacter(echo: number[]): void {
    let byte = this.typing.pop();
    while (byte !== undefined && continuesCharacter(byte)) byte = this.typing.pop();
    if (byte !== undefined && isVisible(byte)) echo.push(BACKSPACE, SPACE, BACKSPACE);
  }

  private endLine(): void {
    this.lines.push(Uint8Array.from(this.typing));
    this.unread += this.typing.length;
    this.typing = [];
    this.typed.wake();
  }

  private show(byte: number, shown: number[]): void {
    if (byte === TAB && this.settings.expandsTabs) {
      do this.show(SPACE, shown);
      while (this.column % TAB_STOP !== 0);
      return;
    }
    if (byte === NEWLINE && this.settings.mapsReturn) this.show(RETURN, shown);
    shown.push(this.settings.upperCaseOnly && isBetween(byte, 'a', 'z') ? byte - SPACE : byte);
    if (byte === RETURN) this.column = 0;
    else if (byte === TAB) this.column += TAB_STOP - (this.column % TAB_STOP);
    else if (byte === BACKSPACE) this.column = Math.max(0, this.column - 1);
    else if (isVisible(byte) && !continuesCharacter(byte)) this.column++;
  }
}
