import type { IPty } from '@lydell/node-pty';
import { Emitter } from '../../../shared/emitter';
import { messageOf } from '../../../shared/errors';
import { printable } from '../../../shared/printable';
import { inWindowWords } from '../../../shared/remedies';
import { ScreenModes } from '../../cp/files/screen-modes';
import type { RawTerminal } from '../../cp/process';
import type { Session } from '../satellite/session';
import { InputWait } from './input-wait';
import type { Scrollback } from './scrollback';
import { resizeShell, startShell, typeInto, type ShellOptions, type TerminalSize } from './shell';
import { Vt52 } from './vt52';

/** The shell is held while this much of its output waits for the line, so Control-C acts soon. */
const WAITING_BYTES = 4096;
const LONGEST_PROMPT = 1024;
const NEWLINE = 0o12;
const ERASE_LINE = '\r\x1b[K';
export const ERASE_ALL = '\x1b[H\x1b[2J\x1b[3J';
/** A shell that has asked for this gets pasted text between codes, which a program would read. */
const MARKED_PASTE = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
/** Puts the window's screen as it was at first, but for its text and its cursor's place. */
export const RESET = [
  // Half a sequence, and VT52 mode.
  '\x18\x1b<',
  // Leaving the alternate screen restores a cursor, so one is saved in case it is not in use.
  '\x1b7\x1b[?1049l',
  // The soft reset: character sets, attributes, region, cursor, keypad and wrap.
  '\x1b[!p',
  // What that leaves: newline mode, the mouse, the cursor's shape and the colours.
  '\x1b[20l\x1b[?12;1000;1006l\x1b[0 q\x1b]104\x07\x1b]110\x07\x1b]111\x07\x1b]112\x07',
  `\x1b7\x1b[3g\r${'\x1b[8C\x1bH'.repeat(32)}\x1b8`,
].join('');

const oneLine = (text: string): string => printable(text.replace(/\s/g, ' '));

function aside(text: string): string {
  return `\x1b[90m${oneLine(inWindowWords(text))}\x1b[m\r\n`;
}

/**
 * The last line of a shell's output, without what would erase or overwrite a program's output when
 * it is shown again. `clear` sends such codes, and Windows's console begins with them.
 */
function promptIn(output: Buffer): Uint8Array {
  /* eslint-disable no-control-regex -- these are the terminal's codes */
  const lines = output.toString('latin1').split(/\n|\x1b(?:\[[123]J|c)/);
  return Buffer.from(lines.at(-1)!.replace(/\x1b\[[\d;]*[Hf]/g, ''), 'latin1');
  /* eslint-enable no-control-regex */
}

export interface TerminalLoan extends RawTerminal {
  /** A line of our own, set off from the program's. */
  remark(text: string): void;
  giveBack(lastWords: string): void;
}

/**
 * A satellite's terminal, and who is on the CP's end of it: the shell, or for a while a program.
 * Unless the line is `trusted`, the shell is wired to the window alone and its far end gets nothing.
 */
export class SatelliteTerminal {
  readonly inputWait: InputWait;
  private readonly vt52: Vt52;
  private shell?: Promise<IPty | undefined>;
  private size: TerminalSize = { columns: 80, rows: 24 };
  private programKeys?: Emitter<Uint8Array>;
  /** The shell's last line, to show again when a program has had the terminal. */
  private prompt: Uint8Array = new Uint8Array();
  /** What the program that has the terminal has done to its screen. */
  private programScreen?: ScreenModes;
  private isClosed = false;

  constructor(
    private readonly session: Session,
    private readonly scrollback: Scrollback,
    private readonly options: ShellOptions & { trusted: boolean },
  ) {
    this.inputWait = new InputWait(session);
    this.vt52 = new Vt52((answer) => this.send(answer));
    session.screen.received.on((bytes) => this.display(bytes));
    scrollback.noteProgram(false);
    session.stateChanged.on(() => scrollback.noteProgram(session.process !== undefined));
    session.terminal.keys.on((keys) => {
      if (this.programKeys) this.programKeys.emit(keys);
      else if (options.trusted) void this.typeToShell(keys);
    });
  }

  /** The shell starts when someone first looks or types, so an unused satellite has none. */
  ensureShell(): Promise<IPty | undefined> {
    return (this.shell ??= this.isClosed ? Promise.resolve(undefined) : this.openShell());
  }

  type(keys: Uint8Array): void {
    this.send(this.vt52.translateKeys(keys));
  }

  async resize(size: TerminalSize): Promise<void> {
    this.size = size;
    const shell = await this.shell;
    if (shell) void resizeShell(shell, size);
  }

  clear(): void {
    const prompt = this.programKeys ? [] : [this.prompt];
    this.scrollback.restartWith(Buffer.concat([Buffer.from(ERASE_ALL), ...prompt]));
  }

  /** Does not use the line, so it works while that is down or busy. */
  reset(): void {
    this.display(Buffer.from(RESET));
    if (!this.programKeys && this.shellMarksPastes) this.display(Buffer.from(MARKED_PASTE.on));
  }

  /** Shows a line of our own, set off from the program's. */
  show(text: string): Promise<void> {
    const screen = this.programScreen;
    const plain = screen?.interjection(`${oneLine(text.trimEnd())}\r\n`);
    const start = screen?.isMidLine ? '\r\n' : plain ? '\r' : ERASE_LINE;
    const bytes = Buffer.from(start + (plain ?? aside(text.trimEnd())));
    screen?.take([NEWLINE]);
    return this.showFromShell(bytes);
  }

  /** What is sent to a line that is down is lost, as it would be on a real one. */
  async showFromShell(bytes: Uint8Array): Promise<void> {
    if (this.options.trusted) return this.sendDownLine(bytes).catch(() => {});
    this.display(bytes);
    await this.scrollback.drained();
  }

  /** Makes the terminal a program's control channel, under a line that names it. */
  lend(title: string): TerminalLoan {
    const keys = (this.programKeys = new Emitter<Uint8Array>());
    const remark = (text: string): void => void this.show(text);
    if (this.shellMarksPastes) void this.showFromShell(Buffer.from(MARKED_PASTE.off));
    remark(title);
    const screen = (this.programScreen = new ScreenModes());
    return {
      keys,
      rubout: true,
      remark,
      write: (bytes) => {
        screen.take(bytes);
        return this.sendDownLine(bytes);
      },
      noteWaiting: (isWaiting) => this.inputWait.note(isWaiting),
      giveBack: (lastWords) => {
        this.programKeys = undefined;
        remark(lastWords);
        this.programScreen = undefined;
        void this.showFromShell(this.prompt);
      },
    };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    (await this.shell)?.kill();
  }

  private get shellMarksPastes(): boolean {
    const prompt = Buffer.from(this.prompt);
    return prompt.lastIndexOf(MARKED_PASTE.on) > prompt.lastIndexOf(MARKED_PASTE.off);
  }

  private display(bytes: Uint8Array): void {
    const shown = this.vt52.translate(bytes);
    if (shown.length > 0) this.scrollback.append(shown);
  }

  private send(keys: Uint8Array): void {
    if (this.options.trusted || this.programKeys) this.session.screen.write(keys);
    else void this.typeToShell(keys);
  }

  private async typeToShell(keys: Uint8Array): Promise<void> {
    const shell = await this.ensureShell();
    if (shell) typeInto(shell, keys);
  }

  private async sendDownLine(bytes: Uint8Array): Promise<void> {
    await this.session.terminal.write(bytes);
    await this.scrollback.drained();
  }

  private async openShell(): Promise<IPty | undefined> {
    try {
      const shell = await startShell(this.options, this.size);
      this.relayOutput(shell);
      shell.onExit(() => {
        this.shell = undefined;
        this.prompt = new Uint8Array();
        if (this.isClosed) return;
        void this.showFromShell(
          Buffer.from(aside('The shell has ended. Press Enter for another.')),
        );
      });
      return shell;
    } catch (error) {
      this.scrollback.append(Buffer.from(aside(`No shell (Run still works): ${messageOf(error)}`)));
      return undefined;
    }
  }

  private relayOutput(shell: IPty): void {
    let waiting = 0;
    shell.onData(async (data) => {
      const bytes = Buffer.from(data);
      this.prompt = promptIn(Buffer.concat([this.prompt, bytes]).subarray(-LONGEST_PROMPT));
      // A prompt would land in the middle of a program's output; it shows when that has ended.
      const shown = this.programKeys ? bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1) : bytes;
      waiting += shown.length;
      if (waiting >= WAITING_BYTES) shell.pause();
      await this.showFromShell(shown);
      waiting -= shown.length;
      if (waiting < WAITING_BYTES) shell.resume();
    });
  }
}
