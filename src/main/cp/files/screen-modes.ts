import { BOTTOM_ROW, DrawnRows } from './drawn-rows';
import { EscapeParser } from './escape-parser';

const NEWLINE = 0o12;
const SHIFT_OUT = 0o16;
const SHIFT_IN = 0o17;
const SPACE = 0o40;
const RUBOUT = 0o177;

const ESC = '\x1b';
const CANCEL = '\x18';
export const VT52_ROWS = 24;

/** The modes that are usually set: wrap, repeating keys and a visible cursor. */
const USUALLY_SET = ['?7', '?8', '?25'];
/** VT52 mode is the parser's, a change of columns erases, 1048 is no mode, and 12 is local echo. */
const NOT_UNDONE = ['?2', '?3', '?1048', '12'];
const ALTERNATE_SCREENS = ['?47', '?1047', '?1049'];
/** A scrolling region, and origin mode. */
const CONFINING = ['region', '?6'];
const SAVED_WITH_CURSOR = ['attributes', 'shift', '(', ')'];

/** Follows what a program sends to a screen, to undo at its end whatever it has left set. */
export class ScreenModes {
  /** The last character was not a newline. */
  isMidLine = false;
  private readonly parser = new EscapeParser({
    character: (byte) => this.character(byte),
    ansi: (sequence) => this.ansi(sequence),
    vt52: (sequence) => this.vt52(sequence),
    dialectChanged: () => (this.hasVt52Graphics = false),
  });
  /** For each setting that is not as usual, the codes that would make it so. */
  private readonly undoes = new Map<string, string>();
  private savedUndoes: [setting: string, undo: string][] = [];
  private rows = new DrawnRows();
  /** While the alternate screen shows: the mode that chose it, and the rows of the usual one. */
  private covered?: { mode: string; rows: DrawnRows; keepsCursor: boolean };
  private characterSet = 'B';
  private hasVt52Graphics = false;

  take(bytes: Iterable<number>): void {
    this.parser.take(bytes);
  }

  /** Codes that put the screen right, and erase nothing. There are none after plain text. */
  repair(): Uint8Array {
    const codes = [this.parser.isMidSequence ? CANCEL : ''];
    const isVt52 = this.parser.dialect !== 'ansi';
    // A real VT52 may be listening, so the cursor is moved by its own codes.
    const movesAsVt52 = isVt52 && !this.covered;
    if (this.hasVt52Graphics) codes.push(`${ESC}G`);
    if (movesAsVt52) codes.push(this.vt52ToFreshLine());
    if (isVt52) codes.push(`${ESC}<`);
    const { covered, undoes } = this;
    // To undo a region sends the cursor home. Leaving the alternate screen after that may bring it back.
    const unconfine = CONFINING.map((setting) => undoes.get(setting) ?? '').join('');
    if (covered) codes.push(unconfine, `${ESC}[${covered.mode}l`);
    for (const [setting, undo] of undoes) if (!CONFINING.includes(setting)) codes.push(undo);
    if (unconfine && !covered?.keepsCursor) codes.push(unconfine, `${ESC}[${BOTTOM_ROW};1H\r\n`);
    else if (!movesAsVt52) codes.push(this.ansiToFreshLine());
    return Buffer.from(codes.join(''), 'latin1');
  }

  /** A line of someone else's that can be read in the midst of the program's, with no colour. */
  interjection(text: string): string | undefined {
    if (this.hasVt52Graphics) return `${ESC}G${text}${ESC}F`;
    if (this.parser.dialect !== 'ansi') return text;
    return this.characterSet === 'B' ? undefined : `${ESC}(B${text}${ESC}(${this.characterSet}`;
  }

  private vt52ToFreshLine(): string {
    const down = this.rows.rowsToLast;
    return down === undefined ? '' : `${ESC}B`.repeat(Math.min(down, VT52_ROWS)) + '\r\n';
  }

  private ansiToFreshLine(): string {
    const down = (this.covered?.rows ?? this.rows).rowsToLast;
    return down === undefined ? '' : (down > 0 ? `${ESC}[${down}B` : '') + '\r\n';
  }

  private note(setting: string, isUsual: boolean, undo: string): void {
    if (isUsual) this.undoes.delete(setting);
    else this.undoes.set(setting, undo);
  }

  private character(byte: number): void {
    if (byte === SHIFT_OUT || byte === SHIFT_IN) {
      this.note('shift', byte === SHIFT_IN, '\x0f');
    } else if (byte === NEWLINE) {
      this.isMidLine = false;
      this.rows.feedLine();
    } else if (byte >= SPACE && byte !== RUBOUT) {
      this.isMidLine = true;
      this.rows.draw();
    }
  }

  private vt52(sequence: string): void {
    const [command] = sequence;
    const row = sequence.charCodeAt(1) - SPACE;
    if (command === 'A') this.rows.moveBy(-1);
    else if (command === 'I') this.rows.feedLineBackwards();
    else if (command === 'B') this.rows.moveBy(1);
    else if (command === 'H') this.rows.moveTo(0);
    else if (command === 'Y' && row < VT52_ROWS) this.rows.moveTo(row);
    else if (command === 'J') this.rows.eraseBelow();
    else if (command === 'F' || command === 'G') this.hasVt52Graphics = command === 'F';
    else if (command === '=' || command === '>') this.ansi(command);
  }

  private ansi(sequence: string): void {
    const [command] = sequence;
    if (command === '[') this.control(sequence.slice(1, -1), sequence.at(-1)!);
    else if (command === '=' || command === '>') this.note('keypad', command === '>', `${ESC}>`);
    else if ('()*+'.includes(command)) this.designate(command, sequence.slice(1));
    else if (command === 'n' || command === 'o') this.character(SHIFT_OUT);
    else if (command === 'D' || command === 'E') this.rows.feedLine();
    else if (command === '7') this.saveCursor();
    else if (command === '8') this.restoreCursor();
    else if (command === 'c') this.forgetAll();
    else if (command === 'M') this.rows.feedLineBackwards();
  }

  private control(parameters: string, command: string): void {
    const first = parseInt(parameters) || 1;
    if (command === 'h' || command === 'l') this.setModes(parameters, command === 'h');
    else if (command === 'q' && parameters.endsWith(' '))
      this.note('cursor shape', /^0? $/.test(parameters), `${ESC}[0 q`);
    else if (!/^[\d;:]*$/.test(parameters)) return;
    else if (command === 'm') this.note('attributes', /^0*$/.test(parameters), `${ESC}[m`);
    else if (command === 'r') this.setRegion(parameters);
    else if ('Hfd'.includes(command)) this.rows.moveTo(first - 1);
    else if ('AF'.includes(command)) this.rows.moveBy(-first);
    else if ('BEe'.includes(command)) this.rows.moveBy(first);
    else if ('LT'.includes(command)) this.rows.pushDown(first);
    else if (command === 'J' && parameters === '2') this.rows.eraseAll();
    else if (command === 'J' && /^0?$/.test(parameters)) this.rows.eraseBelow();
    else if (command === 's') this.saveCursor();
    else if (command === 'u') this.restoreCursor();
  }

  private setModes(parameters: string, isSet: boolean): void {
    const [, kind, numbers] = /^(\??)([\d;]+)$/.exec(parameters) ?? [];
    for (const number of numbers?.split(';').filter(Boolean) ?? []) {
      const mode = kind + Number(number);
      const usual = USUALLY_SET.includes(mode);
      if (ALTERNATE_SCREENS.includes(mode)) this.chooseScreen(mode, isSet);
      else if (!NOT_UNDONE.includes(mode))
        this.note(mode, isSet === usual, `${ESC}[${mode}${usual ? 'h' : 'l'}`);
    }
  }

  private chooseScreen(mode: string, isAlternate: boolean): void {
    if (isAlternate === (this.covered !== undefined)) return;
    const { rows, covered } = this;
    const keepsCursor = mode === '?1049' && !CONFINING.some((each) => this.undoes.has(each));
    this.covered = isAlternate ? { mode, rows, keepsCursor } : undefined;
    this.rows = covered?.rows ?? new DrawnRows();
  }

  private setRegion(parameters: string): void {
    this.note('region', /^[01]?;?0?$/.test(parameters), `${ESC}[r`);
    this.rows.moveTo(0);
  }

  private designate(slot: string, characterSet: string): void {
    if (slot === '(') this.characterSet = characterSet;
    this.note(slot, characterSet === 'B', `${ESC}${slot}B`);
  }

  private saveCursor(): void {
    this.rows.save();
    this.savedUndoes = [...this.undoes].filter(([setting]) => SAVED_WITH_CURSOR.includes(setting));
  }

  private restoreCursor(): void {
    this.rows.restore();
    for (const [setting, undo] of this.savedUndoes) this.undoes.set(setting, undo);
  }

  private forgetAll(): void {
    this.undoes.clear();
    this.covered = undefined;
    this.characterSet = 'B';
    this.rows.moveTo(0);
    this.rows.eraseAll();
  }
}
