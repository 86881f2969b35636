import { basename } from 'node:path';
import type { DebugState } from '../../../shared/api';
import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import type { Debugger } from '../../debug/debugger';
import { debuggerFor } from '../run/debugging';
import type { ExecutableFile } from '../run/executable';

const NO_DEBUGGER: DebugState = { status: 'none', revision: 0, breakpoints: [], warnings: [] };

/** A satellite's one debugger, if it has one. */
export class DebugSession {
  readonly changed = new Emitter();
  engine?: Debugger;
  /** The debugger belongs to a `db` in the terminal, which keeps it between runs. */
  private isHeld = false;
  private stopListening?: Unsubscribe;

  get isFollowing(): boolean {
    return this.engine?.process !== undefined;
  }

  state(): DebugState {
    return this.engine?.state() ?? NO_DEBUGGER;
  }

  required(): Debugger {
    if (!this.engine) throw new UserError('Nothing is being debugged on this satellite.');
    return this.engine;
  }

  take(engine: Debugger | undefined, isHeld = false): void {
    this.stopListening?.();
    this.engine = engine;
    this.isHeld = isHeld;
    this.stopListening = engine?.changed.on(() =>
      engine.status === 'idle' && !isHeld ? this.take(undefined) : this.changed.emit(),
    );
    this.changed.emit();
  }

  /** Drops the last program's debugger, unless a `db` holds it. */
  clear(): void {
    if (!this.isHeld) this.take(undefined);
  }

  /** Shows a crash, unless another debugger has been started meanwhile. */
  async showCore(file: ExecutableFile, name: string, coreFile: string): Promise<void> {
    const engine = debuggerFor(file, name);
    await engine.openCore(coreFile, basename(coreFile));
    if (!this.engine) this.take(engine);
  }
}
