import { Emitter } from '../../../shared/emitter';
import type { Session } from '../satellite/session';

/** A program that takes a key and asks for the next within this time has not stopped waiting. */
const LINGER_MS = 300;

/** Whether a satellite's program waits for someone to type. */
export class InputWait {
  readonly changed = new Emitter();
  private isBlocked = false;
  private lingering?: NodeJS.Timeout;

  constructor(private readonly session: Pick<Session, 'state' | 'stateChanged'>) {
    session.stateChanged.on(() => this.stopLingering());
  }

  get isWaiting(): boolean {
    return this.session.state === 'running' && (this.isBlocked || this.lingering !== undefined);
  }

  note(isBlocked: boolean): void {
    const wasWaiting = this.isWaiting;
    this.isBlocked = isBlocked;
    this.stopLingering();
    if (wasWaiting && !isBlocked) this.linger();
    if (this.isWaiting !== wasWaiting) this.changed.emit();
  }

  private linger(): void {
    this.lingering = setTimeout(() => {
      this.lingering = undefined;
      this.changed.emit();
    }, LINGER_MS).unref();
  }

  private stopLingering(): void {
    clearTimeout(this.lingering);
    this.lingering = undefined;
  }
}
