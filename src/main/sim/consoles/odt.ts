import { octalWord } from '../../pdp11/bytes';
import { PC } from '../cpu/architecture';
import type { Processor } from '../cpu/processor';
import type { FrontPanel } from '../front-panel';
import { type ConsoleProgram, isOctalDigit, withDigit } from './console-program';

const PROMPT = '\r\n@';
const REFUSAL = `?${PROMPT}`;
const RUBOUT = '\x7f';
const TRACE_BIT = 0o20;

type OdtLocation = { kind: 'memory' | 'register'; index: number } | { kind: 'status' };

const memoryAt = (address: number): OdtLocation => ({ kind: 'memory', index: address & 0o177776 });

/**
 * The LSI-11's console microcode, after the LSI-11 PDP-11/03 Processor Handbook of 1975, without
 * its paper tape loader (L) and its factory dump (control-S).
 */
export class Odt implements ConsoleProgram {
  readonly followsHalts = true;
  private last: OdtLocation = memoryAt(0);
  private isOpen = false;
  /** What has been typed since the last command. */
  private number: number | undefined;
  private prefix: 'register' | 'status' | undefined;

  constructor(
    private readonly panel: FrontPanel,
    private readonly cpu: Processor,
  ) {}

  greet(): string {
    this.isOpen = false;
    this.number = this.prefix = undefined;
    return `\r\n${octalWord(this.cpu.registers[PC])}${PROMPT}`;
  }

  obey(key: string): string {
    if (isOctalDigit(key)) this.number = withDigit(this.number ?? 0, key);
    else if (key === 'R' || key === '$') [this.prefix, this.number] = ['register', undefined];
    else if (key === 'S' && this.prefix) this.prefix = 'status';
    else if (key === RUBOUT) {
      this.number = (this.number ?? 0) >> 3;
      this.prefix = undefined;
      return '\\';
    } else if (key !== ';') return this.command(key);
    return '';
  }

  private command(key: string): string {
    const { number, prefix, isOpen } = this;
    this.isOpen = false;
    this.number = this.prefix = undefined;
    if (key === '/') {
      if (prefix === 'status') return this.open({ kind: 'status' });
      if (prefix) return this.open({ kind: 'register', index: (number ?? 0) & 7 });
      return this.open(number === undefined ? this.last : memoryAt(number));
    }
    if (key === 'M') return ` ${octalWord(0)}${PROMPT}`;
    if (key === 'G') this.panel.start(number ?? 0);
    else if (key === 'P') this.panel.continue();
    else return isOpen && '\r\n^@_'.includes(key) ? this.close(key, number) : REFUSAL;
    return '';
  }

  private open(location: OdtLocation): string {
    const word = this.contents(location);
    if (word === undefined) return REFUSAL;
    this.last = location;
    this.isOpen = true;
    return ` ${octalWord(word)} `;
  }

  private close(key: string, word: number | undefined): string {
    const location = this.last;
    if (word !== undefined) this.store(location, word);
    const next = this.locationAfter(key, location);
    if (!next) return key === '\r' ? '\n@' : PROMPT;
    const name = next.kind === 'register' ? `R${next.index}` : octalWord(next.index);
    return `${key === '\n' ? '\r' : '\r\n'}${name}/${this.open(next)}`;
  }

  private locationAfter(
    key: string,
    location: OdtLocation,
  ): Exclude<OdtLocation, { kind: 'status' }> | undefined {
    if (key === '\r' || location.kind === 'status') return undefined;
    const { kind, index } = location;
    const word = this.contents(location) ?? 0;
    const step = key === '^' ? -1 : 1;
    if (key === '@') return { kind: 'memory', index: word & 0o177776 };
    if (kind === 'register') return key === '_' ? undefined : { kind, index: (index + step) & 7 };
    return { kind, index: (index + 2 * step + (key === '_' ? word : 0)) & 0o177776 };
  }

  private contents(location: OdtLocation): number | undefined {
    if (location.kind === 'status') return this.cpu.status;
    return location.kind === 'register'
      ? this.cpu.registers[location.index]
      : this.panel.examine(location.index);
  }

  private store(location: OdtLocation, word: number): void {
    if (location.kind === 'status') this.cpu.status = word & 0o377 & ~TRACE_BIT;
    else if (location.kind === 'register') this.cpu.registers[location.index] = word;
    else this.panel.deposit(location.index, word);
  }
}
