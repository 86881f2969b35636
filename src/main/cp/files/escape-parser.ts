/**
 * Splits what is sent to a screen into characters and escape sequences, however the bytes are cut
 * into pieces. A control character inside a sequence takes effect at once, CAN or SUB cancels the
 * sequence, and ESC begins another.
 *
 * There are two languages, ANSI and the VT52's. A VT100 changes to the second with `CSI ? 2 l`, and
 * back with `ESC <`. A program that was written for a real VT52 asks for nothing, so the parser also
 * changes at a sequence that only a VT52 has, and back at one that only ANSI has. `ESC H` and
 * `ESC Z` are in both. They count as the VT52's at the start of a fresh line, where a tab stop would
 * be of no use. Elsewhere `ESC H` is held back to see whether a VT52's sequence follows it.
 */

const BELL = 0o7;
const TAB = 0o11;
const NEWLINE = 0o12;
const RETURN = 0o15;
const CANCEL = 0o30;
const SUBSTITUTE = 0o32;
const ESCAPE = 0o33;
const SPACE = 0o40;
const RUBOUT = 0o177;

const LONGEST_SEQUENCE = 256;

const WHOLE_ANSI = /^(\[[ -?]*[@-~]|[ -/]+[0-~]|[0-Z\\-~])$/;
const WHOLE_VT52 = /^([^Y]|Y..)$/;
const ONLY_VT52 = /^[ABCFGIJKY]$/;
const IN_BOTH = /^[HZ]$/;
const ONLY_ANSI = /^([()#78Mc]|\[[\d?;!>A-DHJKm]|\]\d)$/;
/** A title, or another string that runs on to a terminator. */
const STRING_START = /^[\]PX^_]$/;
const ENTERS_VT52_MODE = /^\[\?(\d*;)*0*2(;\d*)*l$/;
/** Attributes and modes. */
const KEEPS_CURSOR = /^(\[.*[mhl]|[=><]|[()].)$/;

/** `vt52` has been guessed from the sequences. `vt52 mode` is a VT100's, and has been asked for. */
export type Dialect = 'ansi' | 'vt52' | 'vt52 mode';

/** Sequences come without their ESC: `[2J`, `(0`, `Y%4`. */
export interface EscapeListener {
  /** Text, or a control character. */
  character(byte: number): void;
  ansi(sequence: string): void;
  vt52(sequence: string): void;
  /** A byte of a string, which the screen does not show. */
  stringByte?(byte: number): void;
  dialectChanged?(to: Dialect): void;
}

export class EscapeParser {
  dialect: Dialect = 'ansi';
  /** What has come since ESC, while a sequence is unfinished. */
  private sequence?: string;
  private isInString = false;
  private isHoldingH = false;
  private isOnFreshLine = true;
  private lastCharacter = NEWLINE;

  constructor(private readonly listener: EscapeListener) {}

  get isMidSequence(): boolean {
    return this.sequence !== undefined || this.isInString;
  }

  take(bytes: Iterable<number>): void {
    for (const byte of bytes) this.takeByte(byte);
  }

  private takeByte(byte: number): void {
    if (byte === ESCAPE) {
      this.sequence = '';
      this.isInString = false;
    } else if (byte === CANCEL || byte === SUBSTITUTE) {
      this.sequence = undefined;
      this.isInString = false;
      this.character(byte);
    } else if (this.isInString) {
      this.isInString = byte !== BELL;
      this.listener.stringByte?.(byte);
    } else if (this.sequence === undefined || byte < SPACE) {
      this.character(byte);
    } else if (byte > RUBOUT || this.sequence.length >= LONGEST_SEQUENCE) {
      this.sequence = undefined;
      this.character(byte);
    } else if (byte !== RUBOUT) {
      this.extend(this.sequence + String.fromCharCode(byte));
    }
  }

  private character(byte: number): void {
    this.releaseH();
    if (byte === NEWLINE) this.isOnFreshLine = true;
    else if (byte >= SPACE || byte === TAB) this.isOnFreshLine = false;
    this.lastCharacter = byte;
    this.listener.character(byte);
  }

  private extend(sequence: string): void {
    this.sequence = sequence;
    this.guessDialect(sequence);
    if (this.dialect === 'ansi') this.extendAnsi(sequence);
    else this.extendVt52(sequence);
  }

  private guessDialect(sequence: string): void {
    if (this.dialect === 'ansi') {
      const isVt52 = ONLY_VT52.test(sequence) || (this.isOnFreshLine && IN_BOTH.test(sequence));
      if (isVt52) this.changeTo('vt52');
      this.releaseH();
    } else if (sequence === 'c' || (this.dialect === 'vt52' && ONLY_ANSI.test(sequence))) {
      // `ESC c` ends either kind, so that the shell's `reset` always works.
      this.changeTo('ansi');
    }
  }

  private extendAnsi(sequence: string): void {
    if (/^\]\d$/.test(sequence)) {
      // The digit was looked at to tell a title from the VT52's "print the screen".
      this.extendAnsi(']');
      return this.takeByte(sequence.charCodeAt(1));
    }
    if (!WHOLE_ANSI.test(sequence)) return;
    this.sequence = undefined;
    if (sequence === 'H') return void (this.isHoldingH = true);
    this.isInString = STRING_START.test(sequence);
    // A line that has been erased is as good as new: a progress bar ends so.
    const erasesLine = sequence === '[K' && this.lastCharacter === RETURN;
    if (!KEEPS_CURSOR.test(sequence)) this.isOnFreshLine = erasesLine;
    this.listener.ansi(sequence);
    if (ENTERS_VT52_MODE.test(sequence)) this.changeTo('vt52 mode');
  }

  private extendVt52(sequence: string): void {
    if (this.dialect === 'vt52' && /^[[\]]/.test(sequence)) {
      // Only the character after a bracket tells the two languages apart.
      if (sequence.length === 1) return;
      this.sequence = undefined;
      this.listener.vt52(sequence[0]);
      return this.takeByte(sequence.charCodeAt(1));
    }
    if (!WHOLE_VT52.test(sequence)) return;
    this.sequence = undefined;
    this.isOnFreshLine = false;
    if (sequence === '<') this.changeTo('ansi');
    else this.listener.vt52(sequence);
  }

  private releaseH(): void {
    if (!this.isHoldingH) return;
    this.isHoldingH = false;
    if (this.dialect === 'ansi') this.listener.ansi('H');
    else this.listener.vt52('H');
  }

  private changeTo(dialect: Dialect): void {
    this.dialect = dialect;
    this.listener.dialectChanged?.(dialect);
  }
}
