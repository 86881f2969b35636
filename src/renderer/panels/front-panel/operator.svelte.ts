import { lab } from '../../app/lab';
import { attempt } from '../../app/notices.svelte';
import { octal } from '../../ui/numbers';
import type { Key } from './keys';
import { ALL_UP, wordOfTyping } from './switch-word';

const SPRING_BACK_MS = 140;
/** `-1` pauses the program, so it waits this long in case it is the start of `-12`. */
const NEXT_DIGIT_MS = 500;
/** After this long, a digit no longer belongs to the negative number before it. */
const NEGATIVE_ENDS_MS = 2000;

/** The switches and keys as the user has set them, which is a little ahead of the lab. */
export class Operator {
  switches = $state(0);
  haltDown = $state(false);
  held = $state<Key>();
  /** Moves on their way to the lab, whose view of the switches is stale meanwhile. */
  private moves = $state(0);
  private waitingMove = $state.raw<ReturnType<typeof setTimeout>>();
  /** The number so far. After a key, the next digit starts a new one. */
  private typed = '';
  private typedAt = 0;

  constructor(private readonly satellite: () => string) {}

  follow(panel: { switches: number; haltDown: boolean }): void {
    if (this.moves > 0 || this.waitingMove !== undefined) return;
    ({ switches: this.switches, haltDown: this.haltDown } = panel);
  }

  setSwitches(word: number): void {
    this.typed = '';
    this.send(word);
  }

  /** Takes an octal digit, a minus sign or `Backspace`. */
  type(key: string): void {
    const isOver =
      this.typed.startsWith('-') && performance.now() - this.typedAt > NEGATIVE_ENDS_MS;
    const before = isOver && this.typed !== '-' ? '' : this.typed;
    if (key !== 'Backspace') this.typed = key === '-' ? key : before + key;
    else this.typed = (before.startsWith('-') ? before : octal(this.switches)).slice(0, -1);
    this.typedAt = performance.now();
    const word = wordOfTyping(this.typed);
    if (word !== ALL_UP || !this.typed.startsWith('-')) return this.send(word);
    this.switches = word;
    clearTimeout(this.waitingMove);
    this.waitingMove = setTimeout(() => this.send(word), NEXT_DIGIT_MS);
  }

  endNumber(): void {
    this.typed = '';
    if (this.waitingMove !== undefined) this.send(this.switches);
  }

  operate(key: Key): void {
    const satellite = this.satellite();
    this.endNumber();
    if (key === 'halt') {
      this.haltDown = !this.haltDown;
      return this.move(lab.call('panel.halt', { satellite, down: this.haltDown }));
    }
    this.held = key;
    setTimeout(() => (this.held = undefined), SPRING_BACK_MS);
    attempt(lab.call('panel.press', { satellite, key }));
  }

  step(): void {
    if (!this.haltDown) this.operate('halt');
    this.operate('continue');
  }

  isUp(key: Key): boolean {
    if (key === 'halt') return !this.haltDown;
    // DEP alone is lifted, so that a stray finger cannot change memory.
    return key === 'deposit' ? this.held === key : this.held !== key;
  }

  private send(word: number): void {
    clearTimeout(this.waitingMove);
    this.waitingMove = undefined;
    this.switches = word;
    this.move(lab.call('panel.switches', { satellite: this.satellite(), word }));
  }

  private move(call: Promise<void>): void {
    this.moves++;
    attempt(call.finally(() => setTimeout(() => this.moves--, SPRING_BACK_MS)));
  }
}
