import type { DebugState } from '../../../shared/api';
import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import { UserError } from '../../../shared/errors';
import { Debugger } from '../../debug/debugger';
import { Symbols } from '../../debug/program/symbols';
import type { LoadedProgram } from '../run/loaded-program';

const NOBODY: DebugState = { status: 'none', revision: 0, breakpoints: [], warnings: [] };

export const debuggerFor = ({ executable, path }: LoadedProgram, name: string): Debugger =>
  new Debugger(new Symbols(executable, path, name));

/** A satellite's one debugger, if it has one. */
export class DebugSession {
  readonly changed = new Emitter();
  engine?: Debugger;
  /** It belongs to a `db` in the terminal, which keeps it between runs. */
  private isHeld = false;
  private stopListening?: Unsubscribe;

  get isFollowing(): boolean {
    return this.engine?.process !== undefined;
  }

  state(): DebugState {
    return this.engine?.state() ?? NOBODY;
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

  /** What is left of the last program makes way for the next. */
  clear(): void {
    if (!this.isHeld) this.take(undefined);
  }

  /** Shows a crash, unless the seat has been taken meanwhile. */
  async showCore(program: LoadedProgram, name: string, coreFile: string): Promise<void> {
    const engine = debuggerFor(program, name);
    await engine.openCore(coreFile, 'core');
    if (!this.engine) this.take(engine);
  }
}
