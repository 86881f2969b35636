/**
 * Ends a program that has wrecked a simulated satellite, with a core file from the operator's
 * console. It is wrecked if the processor halts again on its way to a core file, if the link is
 * silent and the trap handler is overwritten, or if for seconds on end the processor stays out of
 * the program though no trap is being served. A program that only keeps interrupts out is sound,
 * and is left to run.
 */
import type { Sighting } from '../../../shared/guard';
import type { CpProcess, Remains } from '../../cp/process';
import type { FaultDetail } from '../../cp/target';
import { isHandlerDamaged } from '../../cp/targets/pdp11/trap-handler';
import { PC, PRIORITY_7 } from '../../pdp11/registers';
import type { Session } from '../satellite/session';

const LOOK_MS = 500;
/** In simulated time, besides the time that the line needs for a few frames. */
const LONGEST_ABSENCE_SECONDS = 2;
const FEW_FRAMES_BYTES = 300;
/** From here up, the priority keeps the link's interrupt out. */
const LINK_PRIORITY = 4;

export const NO_ANSWER =
  'no answer: the line is down, or the program has halted or masked interrupts. Waiting.';

export class WreckWatch {
  hasGivenUp = false;
  private readonly timer: NodeJS.Timeout;
  /** As the processor was when it first halted. */
  private atHalt?: Promise<Remains>;
  /** The count of traps, and the processor's absence when that count was first seen. */
  private quiet?: { traps: number; since: number };

  /** `path` is the executable's. */
  constructor(
    private readonly session: Session,
    private readonly process: CpProcess,
    private readonly path: string,
  ) {
    // A failure means that the satellite has been switched off.
    this.timer = setInterval(() => this.look().catch(() => {}), LOOK_MS).unref();
  }

  close(): void {
    clearInterval(this.timer);
  }

  /** To be called before the halted processor is restarted. */
  noteHalt(): void {
    this.atHalt = this.remains('halt');
    this.atHalt.catch(() => {});
  }

  giveUp(): void {
    (this.atHalt ?? this.remains('wreck')).then((remains) => this.end(remains)).catch(() => {});
  }

  async dumpCore(): Promise<void> {
    if (this.isGuardable) await this.end(await this.remains());
    else this.process.dumpCore();
  }

  /** Why the link is silent; `undefined` if the satellite is wrecked, and the program has been ended. */
  async explainSilence(): Promise<string | undefined> {
    try {
      if (!this.isGuardable || !(await this.sight()).isCableSound) return NO_ANSWER;
      const { executable } = this.process.tracee!;
      const remains = await this.remains();
      const { general, ps } = remains.registers;
      const isAway =
        general[PC] < executable.header.entry || general[PC] >= this.session.memory.programTop;
      if (isHandlerDamaged(remains.memory, executable)) return void this.giveUp();
      if (isAway) return undefined;
      const { whereIs } = await import('../../debug/crash/stored');
      const priority = (ps & PRIORITY_7) >> 5;
      const why =
        priority >= LINK_PRIORITY
          ? `runs at priority ${priority}`
          : "has turned the link's interrupt off";
      return `no answer: the program ${why}, ${await whereIs(executable, this.path, remains)}. Waiting.`;
    } catch {
      return undefined;
    }
  }

  /** A V6 program runs under memory management, and can wreck nothing. */
  private get isGuardable(): boolean {
    return this.process.tracee?.executable.hasTrapHandler === true;
  }

  private sight(): Promise<Sighting> {
    return this.session.inspection!.sight();
  }

  private async look(): Promise<void> {
    const { session } = this;
    const { secondsAway, isCableSound } = await this.sight();
    const traps = session.state === 'line down' ? -1 : session.target.trapCount;
    const isExcused = !isCableSound || session.state === 'halted' || session.state === 'loading';
    if (traps === undefined || isExcused) return (this.quiet = undefined);
    if (this.quiet?.traps !== traps || secondsAway < this.quiet.since)
      this.quiet = { traps, since: secondsAway };
    const longest = LONGEST_ABSENCE_SECONDS + FEW_FRAMES_BYTES / session.bytesPerSecond;
    if (secondsAway - this.quiet.since > longest) this.giveUp();
  }

  private async remains(kind?: FaultDetail['kind']): Promise<Remains> {
    const { inspection, memory: map } = this.session;
    const [{ general, ps }, memory] = await Promise.all([
      this.sight(),
      inspection!.dump(map.bytes),
    ]);
    return { registers: { general, ps }, memory, detail: kind && { kind, address: general[PC] } };
  }

  /** The communication package is started again, so that the satellite is ready for another run. */
  private async end(remains: Remains): Promise<void> {
    if (this.hasGivenUp || this.session.process !== this.process) return;
    this.hasGivenUp = true;
    this.process.dumpRemains(remains);
    await this.session.restartByConsole();
  }
}
