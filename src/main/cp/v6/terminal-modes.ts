import { USUAL_SETTINGS, type Terminal } from '../files/terminal';

/** The flags of `stty` that have an effect. */
const EXPAND_TABS = 0o2;
const UPPER_CASE_ONLY = 0o4;
const ECHO = 0o10;
const MAP_CR = 0o20;
const RAW = 0o40;
const ANY_PARITY = 0o300;
const BOTH_WAYS_9600_BAUD = 0o6415;

/** The three words of `gtty` and `stty`. They are kept as set, with the bits that do nothing here. */
export class TerminalModes {
  words = [
    BOTH_WAYS_9600_BAUD,
    USUAL_SETTINGS.erase | (USUAL_SETTINGS.kill << 8),
    ECHO | MAP_CR | ANY_PARITY,
  ];

  set(terminal: Terminal, words: number[]): void {
    this.words = words;
    const [, editing, flags] = words;
    const has = (flag: number): boolean => (flags & flag) !== 0;
    terminal.configure({
      erase: editing & 0xff,
      kill: editing >> 8,
      echo: has(ECHO),
      raw: has(RAW),
      mapsReturn: has(MAP_CR),
      expandsTabs: has(EXPAND_TABS),
      upperCaseOnly: has(UPPER_CASE_ONLY),
    });
  }
}
