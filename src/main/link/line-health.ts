/**
 * Link's policy for retries, from its record of successes and failures.
 *
 * The block size halves at each failure, down to 32 bytes, and grows by a sixteenth of the bytes
 * that get through, so it settles at a size that usually arrives whole. A failure is noisy if any
 * bytes came during the try, or a whole frame since the last failure; otherwise it is silent.
 *
 * Silent tries slow down after the first few, and then mark the line as down. They go on for ever
 * unless `timeLimitMs` is set, so that a program survives a pulled cable.
 *
 * A noisy try is repeated at once. A hopeless line still lets a block through now and then, so it
 * is judged over a spell of trouble: each failure adds one to a debt, which the bytes that get
 * through pay off. The link is given up if it is noisy and still deep in debt after HOPELESS_MS, or
 * after NOISY_TRIES with no success at all.
 */

import { setTimeout as sleep } from 'node:timers/promises';
import { Emitter } from '../../shared/emitter';
import { LinkFailure } from './failures';
import { MAX_BLOCK_BYTES } from './protocol';

const MIN_BLOCK_BYTES = 32;
const BLOCKS_BETWEEN_ERRORS = 4;
const QUICK_TRIES = 6;
const SLOW_TRY_MS = 200;
const DOWN_AFTER_MS = 1500;
const NOISY_TRIES = 300;
/**
 * How many bytes pay for a failure, and the debt that is hopeless. While there is a time limit the
 * link is being opened or closed, and a doubtful line is refused at little cost: one that damages a
 * byte in 40. Later a run is at stake, and a few unlucky tries must not end it.
 */
const TERMS = {
  strict: { bytesPerFailure: 8, hopelessDebt: 12 },
  lenient: { bytesPerFailure: 3, hopelessDebt: 20 },
};
const LEAST_PAYMENT = 3;
/** A spell ends with this much credit, so that a lucky success does not start its time afresh. */
const CREDIT_TO_END = 12;
/** A longer try may fail on a line that works well with short blocks, and so adds no debt. */
const SHORT_TRY_BYTES = 128;
const HOPELESS_MS = 18_000;
/** The most failures that count as recent, so that a line which has recovered soon shows it. */
const MOST_RECENT = 48;
/** Pulling a cable may garble this many tries, which is no sign of noise. */
const GARBLED_BY_UNPLUGGING = 1;
/** A garbled try is forgotten when this much has got through. */
const BYTES_TO_FORGET = 256;
/** All are forgotten after more silent tries in a row than noise would cause. */
const SILENT_TRIES_TO_FORGET = 30;
/** A spell also ends after this long with no noisy failure. */
const CALM_MS = 10_000;

interface Spell {
  since: number;
  debt: number;
  recentDebt: number;
  noisyAt: number;
}

/** Judges the line by its failures: how long blocks should be, and whether it is down or hopeless. */
export class LineHealth {
  readonly downChanged = new Emitter<boolean>();
  down = false;
  /** How long to go on trying a line from which nothing whole comes. */
  timeLimitMs = Infinity;

  /** About half of the bytes that pass between two errors. */
  private cleanBytes = BLOCKS_BETWEEN_ERRORS * 2048;
  private silentTries = 0;
  private noisyTries = 0;
  private triesSinceFrame = 0;
  /** Recent failures during which bytes came. They tell noise from silence. */
  private garbledTries = 0;
  /** Since the last failure. A line may answer every question, and yet lose every command. */
  private hasAnswered = false;
  private hasEverAnswered = false;
  private failingSince: number | undefined;
  private spell: Spell | undefined;

  constructor(private readonly now: () => number = () => performance.now()) {}

  get blockBytes(): number {
    return Math.floor(this.cleanBytes / BLOCKS_BETWEEN_ERRORS) & ~1;
  }

  /** A read or some commands have got through, with this many bytes. */
  progressed(bytes: number): void {
    this.resize(this.cleanBytes + bytes / 4);
    this.noisyTries = 0;
    this.garbledTries = Math.max(0, this.garbledTries - bytes / BYTES_TO_FORGET);
    this.owe(-Math.max(LEAST_PAYMENT, bytes / this.terms.bytesPerFailure));
  }

  /** A whole frame has come. */
  heard(): void {
    this.silentTries = this.triesSinceFrame = 0;
    this.hasAnswered = this.hasEverAnswered = true;
    this.failingSince = undefined;
    this.setDown(false);
  }

  /** A try that failed has been answered after all, so its block was not too long. */
  wasLate(): void {
    this.resize(2 * this.cleanBytes);
  }

  /** Resolves when it is time to try again, or rejects with a `LinkFailure`. */
  async failed(anyBytesCame: boolean, triedBytes = 0): Promise<void> {
    const now = this.now();
    const failingMs = now - (this.failingSince ??= now);
    const isAlive = anyBytesCame || this.hasAnswered;
    this.hasAnswered = false;
    this.triesSinceFrame++;
    // Silence before the first answer may only be the line's delay.
    if (isAlive || this.hasEverAnswered) this.resize(this.cleanBytes / 2);
    const spell = this.extendSpell(now, isAlive);
    if (triedBytes <= SHORT_TRY_BYTES) this.owe(1);
    if (anyBytesCame) this.garbledTries = Math.min(MOST_RECENT, this.garbledTries + 1);
    else if (this.silentTries > SILENT_TRIES_TO_FORGET) this.garbledTries = 0;
    const isNoisy = this.garbledTries > (this.hasEverAnswered ? GARBLED_BY_UNPLUGGING : 0);

    if (isAlive) {
      // Noise loses many a question whole, so only an unbroken silence marks the line as down.
      if (anyBytesCame) this.silentTries = 0;
      const isHopeless =
        isNoisy && spell.recentDebt >= this.terms.hopelessDebt && now - spell.since > HOPELESS_MS;
      if (++this.noisyTries > NOISY_TRIES || isHopeless) throw LinkFailure.noise();
    } else if (++this.silentTries > QUICK_TRIES) {
      if (failingMs > DOWN_AFTER_MS) this.setDown(true);
      await sleep(SLOW_TRY_MS);
    }
    if (failingMs > this.timeLimitMs && this.triesSinceFrame > QUICK_TRIES) {
      throw isNoisy ? LinkFailure.noise() : LinkFailure.silence(failingMs);
    }
  }

  private get terms(): typeof TERMS.strict {
    return this.timeLimitMs < Infinity ? TERMS.strict : TERMS.lenient;
  }

  private extendSpell(now: number, isAlive: boolean): Spell {
    // The noise has stopped, or the cable has been pulled.
    if (this.spell && now - this.spell.noisyAt > CALM_MS) this.spell = undefined;
    this.spell ??= { since: now, debt: 0, recentDebt: 0, noisyAt: now };
    if (isAlive) this.spell.noisyAt = now;
    return this.spell;
  }

  private owe(amount: number): void {
    const { spell } = this;
    if (!spell) return;
    spell.debt += amount;
    spell.recentDebt = Math.max(-CREDIT_TO_END, Math.min(MOST_RECENT, spell.recentDebt + amount));
    if (spell.debt <= -CREDIT_TO_END) this.spell = undefined;
  }

  private resize(cleanBytes: number): void {
    const least = BLOCKS_BETWEEN_ERRORS * MIN_BLOCK_BYTES;
    const most = BLOCKS_BETWEEN_ERRORS * MAX_BLOCK_BYTES;
    this.cleanBytes = Math.max(least, Math.min(most, cleanBytes));
  }

  private setDown(down: boolean): void {
    if (down === this.down) return;
    this.down = down;
    this.downChanged.emit(down);
  }
}
