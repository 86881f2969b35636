import type { DebugState, FrameChoice, Motion, SourcePlace, StackFrame } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { lab } from '../../app/lab';
import { attempt, report } from '../../app/notices.svelte';
import { workspace } from '../../app/workspace.svelte';

const NONE: DebugState = { status: 'none', revision: 0, breakpoints: [], warnings: [] };
/** How many frames to search for the user's own code, after a stop in the library. */
const LIBRARY_DEPTH = 20;
const UNASKED_STOPS = ['fault', 'pause', 'switch register', 'watchpoint'];

/** The frame's line, if the editor can open its file. */
export function projectPlaceOf(frame?: StackFrame): SourcePlace | undefined {
  const source = frame?.isLibrary ? undefined : frame?.source;
  return source && !/^([a-z]:)?[/\\]/i.test(source.path) ? source : undefined;
}

/** The debugger of the window's satellite, and which of its frames the user looks at. */
class Debugging {
  state = $state.raw(NONE);
  /** The chosen frame. It is kept during a run, so that panels keep still through a step. */
  frame = $state.raw<StackFrame>();
  thread = $state<number>();
  /** The user has a new frame to look at. */
  readonly arrived = new Emitter<StackFrame>();
  /** The program has stopped somewhere new, or has gone. */
  readonly moved = new Emitter();
  /** The last motion, until the next has begun. */
  motion?: Motion;
  /** The revision of the stop that the program has been told to leave. */
  private left = $state<number>();
  private nextMotion?: Motion;
  private landingLevel = 0;
  private isLanding = $state(false);

  readonly satellite = $derived.by(() => workspace.satellite?.name ?? '');
  /** The debugger has a process, which can be stepped. */
  readonly isLive = $derived(this.state.status === 'running' || this.state.status === 'stopped');
  readonly isActive = $derived(this.isLive || this.state.status === 'core');
  readonly isRunning = $derived(this.isLive && !this.isAtRest(this.state));
  readonly canLook = $derived(this.isAtRest(this.state) && !this.isLanding);
  readonly isStepping = $derived.by(
    () =>
      this.isRunning && !!this.motion && !this.motion.endsWith('continue') && !this.state.calling,
  );

  /** The chosen frame is the first that the user was shown at this stop. */
  get isWhereItLanded(): boolean {
    return this.frame?.level === this.landingLevel;
  }

  /** The parameters that name the chosen frame in a request to the lab. */
  get scope(): FrameChoice & { satellite: string } {
    return { satellite: this.satellite, thread: this.thread, level: this.frame?.level };
  }

  start(): void {
    $effect.root(() => {
      const connection = $derived(workspace.satellite?.connection);
      $effect(() => {
        if (!connection) return;
        const { satellite } = this;
        const stop = lab.watch('debug', { satellite }, (state) => this.take(state), report);
        return () => {
          stop();
          this.take(NONE);
        };
      });
    });
  }

  /** A motion asked for during a step is queued, and dropped if that step is cut short. */
  async resume(motion: Motion): Promise<void> {
    if (this.isRunning) return void (this.nextMotion = motion);
    const level =
      motion.endsWith('finish') && this.thread === undefined ? this.frame?.level : undefined;
    [this.motion, this.left] = [motion, this.state.revision];
    try {
      await lab.call('debug.resume', { satellite: this.satellite, motion, level });
    } catch (error) {
      this.left = undefined;
      throw error;
    }
  }

  choose(frame: StackFrame): void {
    this.frame = frame;
    this.arrived.emit(frame);
  }

  /** Goes to a thread's innermost frame in the user's own code. */
  async chooseThread(thread: number | undefined): Promise<void> {
    const { satellite, state } = this;
    this.isLanding = true;
    try {
      const { frames } = await lab.call('debug.backtrace', {
        satellite,
        thread,
        limit: LIBRARY_DEPTH,
      });
      if (this.state.revision !== state.revision || frames.length === 0) return;
      this.thread = thread;
      const frame = frames.find(({ isLibrary }) => !isLibrary) ?? frames[0];
      this.landingLevel = frame.level;
      this.choose(frame);
    } finally {
      this.isLanding = false;
    }
  }

  private isAtRest({ status, revision }: DebugState): boolean {
    return status === 'core' || (status === 'stopped' && revision !== this.left);
  }

  private take(state: DebugState): void {
    const old = this.state;
    const wasHere = this.isAtRest(old) || old.calling !== undefined;
    this.state = state;
    if (!this.isActive) {
      this.frame = this.thread = this.motion = this.nextMotion = this.left = undefined;
      this.moved.emit();
    }
    const { stop } = state;
    if (!stop || !this.isAtRest(state)) return;
    // An assignment or a call brings a new revision of the same stop.
    const isSameStop =
      state.status === 'core'
        ? state.revision === old.revision
        : wasHere && old.status !== 'core' && stop.frame.pc === old.stop?.frame.pc;
    if (isSameStop) return;

    this.moved.emit();
    const next = stop.reason === 'step' ? this.nextMotion : undefined;
    this.thread = this.nextMotion = undefined;
    [this.frame, this.landingLevel] = [stop.frame, 0];
    if (next) attempt(this.resume(next));
    else if (stop.frame.isLibrary && UNASKED_STOPS.includes(stop.reason))
      attempt(this.chooseThread(undefined));
    else this.choose(stop.frame);
  }
}

export const debugging = new Debugging();
