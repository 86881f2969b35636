import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ScreenModes } from '../../src/main/cp/files/screen-modes';
import { Vt52 } from '../../src/main/lab/instruments/vt52';

/** In these tests `^` stands for ESC. */
const bytesOf = (text: string) => Buffer.from(text.replaceAll('^', '\x1b'));
const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString().replaceAll('\x1b', '^');

function screenAfter(...pieces: string[]) {
  let answers = '';
  const vt52 = new Vt52((bytes) => (answers += textOf(bytes)));
  const shown = pieces.map((piece) => textOf(vt52.translate(bytesOf(piece)))).join('');
  return { shown, answers, send: (keys: string) => textOf(vt52.translateKeys(bytesOf(keys))) };
}

function repairAfter(text: string): string {
  const modes = new ScreenModes();
  modes.take(bytesOf(text));
  return textOf(modes.repair());
}

const ANSI = [
  ...[
    'text',
    'é',
    '\r',
    '\n',
    '\t',
    '\b',
    '\x0e',
    '\x0f',
    '^D',
    '^E',
    '^M',
    '^7',
    '^8',
    '^=',
    '^>',
  ],
  ...['^[2J', '^[5;70H', '^[3A', '^[1;31m', '^[m', '^[?25l', '^[?1049h', '^[?1049l', '^[2;9r'],
  ...[
    '^(0',
    '^(B',
    '^)0',
    '^#8',
    '^]0;A title\x07',
    '^P$qm^\\',
    '^[6n',
    '^[3g^H^[C',
    '\t^H ',
    'a^[K^H ',
    '^[4 q',
  ],
];
const VT52 = ['^[?2l', '^<', '^A', '^B', '^F', '^G', '^H', '^I', '^J', '^K', '^Y%4', '^Y7o', '^Z'];
const HALVES = ['^', '^[', '^[?1', '^Y', '^Y!', '^]0;', '^('];
const streamOf = (...words: string[]) =>
  fc.array(fc.constantFrom(...words), { maxLength: 30 }).map((some) => some.join(''));

describe('a VT52', () => {
  it.each([
    ['moves', '^A^B^C^D^H^I', '^[A^[B^[C^[D^[H^M'],
    ['erases', '^J^K', '^[J^[K'],
    ['addresses its corners', '^Y  ^Y7o', '^[1;1H^[24;80H'],
    ['keeps its row if the new one is off the screen', '^Y8%', '^[6G'],
    ['stops at its last column', '^Y!~', '^[2;80H'],
    ['draws', '^FAafhjt}~^Ga', 'A█°→÷₀₉¶a'],
    ['ignores hold-screen mode, the copier and what it does not know', '^[a^\\b^]c^Wd^qe', 'abcde'],
    ['obeys a control character inside a sequence', '^Y\r!\0!', '\r\0^[2;2H'],
    ['gives a sequence up at CAN or ESC', '^Y!\x18a^Y^K', '\x18a^[K'],
    ['goes back to ANSI', '^F^<a^[1m^D', '^[?7ha^[1m^D'],
    ["goes back for the shell's reset", '^c^[1m', '^[?7h^c^[1m'],
  ])('%s', (_, sent, shown) => {
    expect(screenAfter(`^[?2l${sent}`).shown).toBe(`^[?2l^[?7l${shown}`);
  });

  it.each([
    ['a sequence that only it has', 'a^Y%4^D', 'a^[?7l^[6;21H^[D'],
    ['home and erase', 'a^H^J', 'a^[?7l^[H^[J'],
    ['home on a fresh line', 'a\r\n^Hb', 'a\r\n^[?7l^[Hb'],
    ['home after a progress bar', 'a\r^[K^Hb', 'a\r^[K^[?7l^[Hb'],
    ['until an ANSI sequence', '^K^[1m^D', '^[?7l^[K^[?7h^[1m^D'],
    ['until a title', '^K^]0;a\x07', '^[?7l^[K^[?7h^]0;a\x07'],
    ['through hold-screen mode', '^K^[ a^D', '^[?7l^[K a^[D'],
  ])('is recognised unasked: %s', (_, sent, shown) => {
    expect(screenAfter(sent).shown).toBe(shown);
  });

  it('leaves wrap off where a VT100 had it off', () => {
    expect(screenAfter('^[?7l^[?2l^<').shown).toBe('^[?7l^[?2l');
  });

  it('says what it is', () => {
    expect(screenAfter('^Z').answers).toBe('^/K');
    expect(screenAfter('^[?2l^Z').answers).toBe('^/Z');
    expect(screenAfter('^[2J^Z')).toMatchObject({ shown: '^[2J^[c', answers: '' });
  });

  it('has arrows, blank keys and a keypad of its own', () => {
    const keys = 'a^[A^OB^[C^[D ^[1;2P^OQ^OR ^Op^Oy^On^OM';
    expect(screenAfter('^[?2l').send(keys)).toBe('a^A^B^C^D ^P^Q^R ^?p^?y^?n^?M');
    expect(screenAfter('^[?2l^<').send(keys)).toBe(keys);
  });

  it("leaves a VT100's bytes as they are", () =>
    fc.assert(
      fc.property(streamOf(...ANSI), (text) => screenAfter(text).shown === text),
      { seed: 52 },
    ));

  it('shows the same however the bytes are cut', () =>
    fc.assert(
      fc.property(streamOf(...ANSI, ...VT52, ...HALVES), (text) => {
        const [whole, cut] = [screenAfter(text), screenAfter(...text)];
        expect([cut.shown, cut.answers]).toEqual([whole.shown, whole.answers]);
      }),
      { seed: 52 },
    ));
});

describe('the repair of a screen', () => {
  it.each([
    ['plain text', 'a\r\nb', ''],
    ['a program that has tidied up', '^[?25l^(0^[1mq^[0m^(B^[?25h^=^>\r\n', ''],
    ['a status line', 'a\r\n^7^[24;1Hb^8', ''],
    ['character sets', '^(0^)0\x0e', '^(B^)B\x0f'],
    ['attributes, restored with the cursor', '^[7m^7^[m^8', '^[m'],
    ['the cursor', '^[?25l^[4 q', '^[?25h^[0 q'],
    ['keys and the mouse', '^=^[?1;1000;1006h', '^>^[?1l^[?1000l^[?1006l'],
    ['wrap and insertion', '^[?7l^[4h', '^[?7h^[4l'],
    ['the alternate screen', 'a\r\n^[?1049h^[9;1Hb^[H', '^[?1049l'],
    ['a region', '^[2;9r', '^[r^[999;1H\r\n'],
    ['a region on the alternate screen', '^[?1049h^[2;9r', '^[r^[?1049l'],
    ['half a sequence', '^[3', '\x18'],
    ['half a title', '^]0;a', '\x18'],
    ['a drawing', '^[2J^[20;1Ha^[5;1H', '^[15B\r\n'],
    ['a drawing over older text', '^[5;1Ha', '^[995B\r\n'],
    ['lines that are redrawn', 'a\r\nb\r\nc^[2A', '^[2B\r\n'],
    ["a VT52's drawing, in its own codes", '^H^J^Y#!a^H^F^=^Y', '\x18^G^B^B^B\r\n^<^>'],
  ])('after %s', (_, sent, repair) => {
    expect(repairAfter(sent)).toBe(repair);
  });

  it('leaves no mode set, and a screen that reads ANSI', () =>
    fc.assert(
      fc.property(streamOf(...ANSI, ...VT52, ...HALVES), (text) => {
        const repaired = text + repairAfter(text);
        expect(repairAfter(repaired)).toMatch(/^((\^\[\d+B)?\r\n)?$/);
        expect(screenAfter(repaired, 'a^D').shown).toMatch(/a\^D$/);
      }),
      { seed: 52, numRuns: 500 },
    ));
});
