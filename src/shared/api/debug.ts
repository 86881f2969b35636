/** The debugger's part of the lab API. Each satellite has at most one debugger. */
import { z } from 'zod';
import type { Diagnostic } from '../diagnostic';
import { path, satellite, takes, word } from './define';

import { job } from './relay';
import type { AssemblyLine } from './views';

export const FORWARD_MOTIONS = ['continue', 'next', 'step', 'finish', 'nexti', 'stepi'] as const;
export type ForwardMotion = (typeof FORWARD_MOTIONS)[number];

/** These need a simulated satellite's history. */
export const REVERSE_MOTIONS = [
  'reverse-continue',
  'reverse-next',
  'reverse-step',
  'reverse-finish',
  'reverse-nexti',
  'reverse-stepi',
] as const;
export type ReverseMotion = (typeof REVERSE_MOTIONS)[number];

/** `present` leaves the past, and passes over every breakpoint on the way. */
export const MOTIONS = [...FORWARD_MOTIONS, ...REVERSE_MOTIONS, 'present'] as const;
export type Motion = (typeof MOTIONS)[number];

export const SCOPES = ['arguments', 'locals', 'globals', 'registers'] as const;
export type ScopeName = (typeof SCOPES)[number];

export interface SourcePlace {
  /** The lab gives a file of the project from the project folder; any other has its whole path. */
  path: string;
  line: number;
}

/** `level` 0 is the innermost frame. With no `thread`, it is the one that has stopped. */
export interface FrameChoice {
  thread?: number;
  level?: number;
}

export interface Variable {
  name: string;
  /** As `print` shows it; `<optimised away>` and the like when there is none. */
  value: string;
  type: string;
  /** Evaluates to it again: ask for its children with this, or assign by `EXPRESSION = 3`. */
  expression: string;
  /** How many members or elements it has; 1 for a pointer to a scalar. */
  children: number;
  isAssignable: boolean;
  address?: number;
}

export interface StackFrame {
  level: number;
  pc: number;
  name: string;
  /** Such as `n=3, text=0177716 "abc"`. */
  arguments: string;
  source?: SourcePlace;
  /** Part of the C library or the trap handler. */
  isLibrary: boolean;
  /** A signal or an interrupt came here; it made no call. */
  wasInterrupted: boolean;
}

export interface Backtrace {
  frames: StackFrame[];
  hasMore: boolean;
  /** Why it ends before `main`. */
  problem?: string;
}

export interface Thread {
  id: number;
  name: string;
  /** Such as `ready, priority 3`. */
  state: string;
  isCurrent: boolean;
}

export interface Instruction {
  address: number;
  /** Such as `main+12`. */
  label?: string;
  words: number[];
  text: string;
  source?: SourcePlace;
}

export interface Breakpoint {
  id: number;
  kind: 'breakpoint' | 'watchpoint';
  /** As it was asked for: `f.c:12`, `main`, `*01234`, or a watchpoint's expression. */
  location: string;
  condition?: string;
  /** A logpoint shows this and does not stop. Each `{expression}` in it is replaced by its value. */
  logMessage?: string;
  /** The same for `dprintf` in `sps db`: its format and values, as in `"n=%d\n", n`. */
  printf?: string;
  /** What `sps db` does when the program stops here. */
  commands?: string[];
  isEnabled: boolean;
  isTemporary: boolean;
  hits: number;
  /** Where it is: the first line with code, at or after the one that was asked for. */
  source?: SourcePlace;
  address?: number;
  /** Why it is nowhere. */
  problem?: string;
}

export interface Stop {
  reason: 'breakpoint' | 'watchpoint' | 'step' | 'pause' | 'switch register' | 'entry' | 'fault';
  /** For people; it may have several lines, and is empty after a plain step. */
  description: string;
  breakpoint?: number;
  frame: StackFrame;
  /** After `finish`. */
  returned?: string;
}

export interface DebugState {
  /** `idle` has a program file and breakpoints, but no process. `core` is as `stopped`, for good. */
  status: 'none' | 'idle' | 'running' | 'stopped' | 'core';
  /** Differs after each stop and each assignment: what was asked before is then out of date. */
  revision: number;
  stop?: Stop;
  /** The function that an expression is calling. The status is `running` until it is back at `stop`. */
  calling?: string;
  /** The stop is one that a reverse motion has gone back to, where nothing can be changed. */
  isInPast?: boolean;
  /** Why the reverse motions are refused, if they are. */
  whyNoHistory?: string;
  breakpoints: Breakpoint[];
  /** Such as that the debug file belongs to another build. */
  warnings: string[];
}

/** One of a program's files. The debugger's lines are those of `built`. */
export interface BuiltSource {
  path: string;
  /** Its text when the program was started. */
  built: string;
  /** Its text on disk now, if that differs. */
  saved?: string;
}

const expression = z.string().max(1000);
const frame = { thread: z.int().min(0).optional(), level: z.int().min(0).optional() };
const behaviour = { condition: expression.optional(), logMessage: expression.optional() };
const lines = z.array(z.strictObject({ line: z.int().min(1), ...behaviour }));

export type LineBreakpoint = z.infer<typeof lines>[number];

/** By file. */
export const breakpoints = z.record(path, lines).optional();

export const DEBUG_METHODS = {
  /** As `program.run`, but built with -g and no -O. With no breakpoint it stops in `main`. */
  'debug.start': takes({ satellite, file: path.optional(), breakpoints }).gives<Diagnostic[]>(),
  /** Gives the running or paused program a debugger, and stops it. */
  'debug.attach': takes({ satellite, breakpoints }).gives(),
  /** Opens a core file. That of a program which the lab ran is opened unasked. */
  'debug.openCore': takes({ satellite, core: path, executable: path }).gives(),
  /** Takes out every breakpoint and lets the program go on. `program.kill` ends it instead. */
  'debug.leave': takes({ satellite }).gives(),
  /** Continues or steps, either way, and answers at once; the feed tells of the stop. `finish` leaves frame `level`. */
  'debug.resume': takes({ satellite, motion: z.enum(MOTIONS), level: frame.level }).gives(),
  /** Stops the program that is being debugged. */
  'debug.pause': takes({ satellite }).gives(),

  /** Replaces one file's breakpoints, even while the program runs, and gives them in order. */
  'debug.setBreakpoints': takes({ satellite, path, lines }).gives<Breakpoint[]>(),
  /** Sets one at `LINE`, `FILE:LINE`, `FUNCTION` or `*ADDRESS`. A `logMessage` goes to the terminal. */
  'debug.addBreakpoint': takes({
    satellite,
    location: expression,
    ...behaviour,
  }).gives<Breakpoint>(),
  /** Stops the program when the expression's value changes. */
  'debug.addWatchpoint': takes({ satellite, expression, ...frame }).gives<Breakpoint>(),
  /** Removes a breakpoint or a watchpoint. */
  'debug.removeBreakpoint': takes({ satellite, id: z.int() }).gives(),

  /** The tasks of a program that has a task table. */
  'debug.threads': takes({ satellite }).gives<Thread[]>(),
  /** The stack of the task that has stopped, or of `thread`. */
  'debug.backtrace': takes({
    satellite,
    thread: frame.thread,
    limit: z.int().min(1).max(10_000).optional(),
  }).gives<Backtrace>(),
  /** One scope's variables, in the innermost frame unless another is chosen. */
  'debug.variables': takes({ satellite, scope: z.enum(SCOPES), ...frame }).gives<Variable[]>(),
  /** Evaluates a C expression. `readOnly` refuses assignments, calls and device registers, as a hover must. */
  'debug.evaluate': takes({
    satellite,
    expression,
    readOnly: z.boolean().optional(),
    ...frame,
  }).gives<Variable>(),
  /** A value's members or elements: at most 100, from `start`. */
  'debug.children': takes({
    satellite,
    expression,
    start: z.int().min(0).optional(),
    ...frame,
  }).gives<Variable[]>(),
  /** Lists `count` instructions, of which up to `before` come ahead of the address. */
  'debug.disassemble': takes({
    satellite,
    address: word,
    count: z.int().min(1).max(500),
    before: z.int().min(0).max(500).optional(),
  }).gives<Instruction[]>(),
  /** One C file's code, as the program that is being debugged has it. */
  'debug.assembly': takes({ satellite, path }).gives<AssemblyLine[]>(),

  /** A line for a `db` that is relayed, or with none its greeting. Gives the exit status at the end. */
  'debug.command': takes({ job, line: z.string().max(10_000).optional() }).gives<
    number | undefined
  >(),
  /** What a relayed `db` should prompt with for its next line. */
  'debug.prompt': takes({ job }).gives<string>(),
};

export const DEBUG_FEEDS = {
  /** The debugger's state, at each stop and each change of breakpoints. */
  debug: takes({ satellite }).gives<DebugState>(),
  /** The project's files that the satellite's program was built from. */
  'debug.sources': takes({ satellite }).gives<BuiltSource[]>(),
};
