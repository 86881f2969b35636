import { EscapeParser, type Dialect } from '../../cp/files/escape-parser';
import { VT52_ROWS } from '../../cp/files/screen-modes';

const ESC = '\x1b';
const SPACE = 0o40;
const COLUMNS = 80;
/** Vertical tab, form feed, shift out and shift in, which a VT100 obeys and a VT52 does not. */
const IGNORED_CONTROLS = [0o13, 0o14, 0o16, 0o17];
const WRAP_MODE = /^\[\?(\d*;)*7(;\d*)*[hl]$/;
const RESETS = ['c', '[!p'];

/** The sequences that have a twin in ANSI. Those for hold-screen mode and the copier are ignored. */
const IN_ANSI: Record<string, string | undefined> = {
  A: '[A',
  B: '[B',
  C: '[C',
  D: '[D',
  H: '[H',
  I: 'M',
  J: '[J',
  K: '[K',
  '=': '=',
  '>': '>',
};

/** What 0137 to 0176 show after `ESC F`. Unicode has four of the eight bars, and one numerator. */
const GRAPHICS = [...'  █⅟³⁵⁷°±→…÷↓⎺⎺⎻⎻⎼⎼⎽⎽₀₁₂₃₄₅₆₇₈₉¶'];
const FIRST_GRAPHIC = 0o137;

/** A VT52 with no copier says `K`, and a VT100 that acts as one says `Z`. */
const IDENTITIES = { vt52: `${ESC}/K`, 'vt52 mode': `${ESC}/Z` };

/* eslint-disable no-control-regex -- these are the terminal's codes */
const ARROW_OR_BLANK_KEY = /\x1b(?:O|\[(?:1;\d)?)([A-DP-S])/g;
const KEYPAD_KEY = /\x1bO([Ml-y])/g;
/* eslint-enable no-control-regex */

/**
 * Makes an ANSI screen and keyboard act as a VT52's when a program takes them for one. It is in the
 * lab so that the scrollback needs no state to be shown again, and `ESC Z` is answered only once.
 */
export class Vt52 {
  private readonly parser = new EscapeParser({
    character: (byte) => this.character(byte),
    stringByte: (byte) => this.output.push(byte),
    ansi: (sequence) => this.pass(sequence),
    vt52: (sequence) => this.obey(sequence),
    dialectChanged: (to) => this.change(to),
  });
  private output: number[] = [];
  private showsGraphics = false;
  /** As ANSI's codes have left it. */
  private wraps = true;

  constructor(private readonly answer: (bytes: Uint8Array) => void) {}

  /** A sequence that is cut short comes out with the bytes that finish it. */
  translate(bytes: Uint8Array): Uint8Array {
    this.parser.take(bytes);
    const shown = Uint8Array.from(this.output);
    this.output = [];
    return shown;
  }

  translateKeys(keys: Uint8Array): Uint8Array {
    if (this.parser.dialect === 'ansi') return keys;
    const text = Buffer.from(keys).toString('latin1');
    const sent = text.replace(ARROW_OR_BLANK_KEY, `${ESC}$1`).replace(KEYPAD_KEY, `${ESC}?$1`);
    return Buffer.from(sent, 'latin1');
  }

  private put(text: string): void {
    this.output.push(...Buffer.from(text));
  }

  private character(byte: number): void {
    const graphic = this.showsGraphics ? GRAPHICS[byte - FIRST_GRAPHIC] : undefined;
    if (graphic) this.put(graphic);
    else if (this.parser.dialect !== 'vt52' || !IGNORED_CONTROLS.includes(byte))
      this.output.push(byte);
  }

  private pass(sequence: string): void {
    if (WRAP_MODE.test(sequence)) this.wraps = sequence.endsWith('h');
    else if (RESETS.includes(sequence)) this.wraps = true;
    // xterm.js knows only the later way to ask what it is.
    this.put(ESC + (sequence === 'Z' ? '[c' : sequence));
  }

  private obey(sequence: string): void {
    const [command] = sequence;
    const { dialect } = this.parser;
    if (command === 'Y')
      this.address(sequence.charCodeAt(1) - SPACE, sequence.charCodeAt(2) - SPACE);
    else if (command === 'F' || command === 'G') this.showsGraphics = command === 'F';
    else if (command === 'Z' && dialect !== 'ansi') this.answer(Buffer.from(IDENTITIES[dialect]));
    else if (IN_ANSI[command]) this.put(ESC + IN_ANSI[command]);
  }

  /** A row that is off the screen leaves the cursor in its own. */
  private address(row: number, column: number): void {
    const across = Math.min(column + 1, COLUMNS);
    this.put(row < VT52_ROWS ? `${ESC}[${row + 1};${across}H` : `${ESC}[${across}G`);
  }

  /** A VT52 does not wrap long lines. */
  private change(to: Dialect): void {
    this.showsGraphics = false;
    if (this.wraps) this.put(`${ESC}[?7${to === 'ansi' ? 'h' : 'l'}`);
  }
}
