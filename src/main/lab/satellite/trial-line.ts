/**
 * The line of a machine that is being tried out: tested, greeted with hello world, and then added to
 * the lab. It stays open from step to step, and the new satellite takes it over, because some far
 * ends do not outlive a connection: SIMH 3.8 stops when one closes.
 */
import { UserError } from '../../../shared/errors';
import type { Line } from '../../../shared/satellite';
import { baudOf } from '../../link/baud';
import { borrowLine } from '../../link/borrowed-line';
import type { Lab } from '../lab';
import type { LabSatellite } from './lab-satellite';

export interface LineAddress {
  address?: string;
  baud?: number;
}

const trialLines = new WeakMap<Lab, TrialLine>();

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
}

export class TrialLine {
  private holders = 0;
  /** With the settings that it was asked for by. Absent while it is lent. */
  private idle?: LineAddress & { line: Line };
  /** The lab's satellites that have given up their lines for a trial. */
  private displaced: LabSatellite[] = [];
  /** Trials and closing, one after another. */
  private work: Promise<unknown> = Promise.resolve();

  private constructor(private readonly lab: Lab) {}

  static of(lab: Lab): TrialLine {
    if (!trialLines.has(lab)) trialLines.set(lab, new TrialLine(lab));
    return trialLines.get(lab)!;
  }

  /** Keeps the line open after a trial, until `released`. */
  hold(released: AbortSignal): void {
    if (released.aborted) return;
    this.holders++;
    released.addEventListener('abort', () => this.release());
  }

  /** Lends the line to `trial`, which loses it when it ends or is `cancelled`. */
  lend<T>(
    wanted: Required<Pick<LineAddress, 'address'>> & LineAddress,
    cancelled: AbortSignal,
    trial: (line: Line, recalled: AbortSignal) => Promise<T>,
  ): Promise<T> {
    this.holders++;
    const done = this.enqueue(async () => {
      cancelled.throwIfAborted();
      await this.displace(wanted.address);
      const { openLine } = await import('../../link/drivers/open-line');
      let line = await this.take(wanted);
      await this.close();
      cancelled.throwIfAborted();
      line ??= await openLine(wanted.address, wanted.baud);
      return this.attempt(line, wanted, cancelled, trial);
    });
    return done.finally(() => this.release());
  }

  /** Gives the line away if it is the one wanted. At a rate that cannot be changed, closes it. */
  async take({ address, baud }: LineAddress): Promise<Line | undefined> {
    if (!this.idle || this.idle.address !== address) return undefined;
    const { line, baud: asked } = this.idle;
    this.idle = undefined;
    if (baud === asked || baud === baudOf(line)) return line;
    const change = baud === undefined ? undefined : line.setBaud?.(baud);
    const changed = await change?.then(() => line).catch(() => undefined);
    if (!changed) await line.close();
    return changed;
  }

  private async attempt<T>(
    line: Line,
    { address, baud }: LineAddress,
    cancelled: AbortSignal,
    trial: (line: Line, recalled: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const rate = baudOf(line);
    const loan = new AbortController();
    try {
      cancelled.throwIfAborted();
      const running = trial(borrowLine(line, loan.signal), loan.signal);
      const outcome = await Promise.race([running, whenAborted(cancelled)]);
      this.idle = { address, baud, line };
      return outcome;
    } catch (error) {
      loan.abort();
      if (cancelled.aborted) {
        // A search for the rate may have been cut short.
        await line.setBaud?.(rate).catch(() => {});
        this.idle = { address, baud, line };
      } else {
        await line.close();
      }
      throw error;
    } finally {
      loan.abort();
    }
  }

  private async displace(address: string): Promise<void> {
    for (const { name, entry } of this.lab.state().satellites) {
      if (entry.address !== address) continue;
      const satellite = this.lab.satellite(name);
      if (satellite.connection?.session.process || satellite.hasTape) {
        throw new UserError(`${name} has this line, and a program is on it. Stop that first.`);
      }
      this.displaced.push(satellite);
      await satellite.standAside();
    }
  }

  private release(): void {
    this.holders--;
    void this.enqueue(async () => {
      if (this.holders > 0) return;
      // One of them may take the line over.
      for (const satellite of this.displaced.splice(0)) void satellite.comeBack();
      await this.close();
    });
  }

  private async close(): Promise<void> {
    const line = this.idle?.line;
    this.idle = undefined;
    await line?.close();
  }

  private enqueue<T>(job: () => Promise<T>): Promise<T> {
    const done = this.work.then(job);
    this.work = done.catch(() => {});
    return done;
  }
}
