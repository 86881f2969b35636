import { z } from 'zod';
import { satellite, takes } from './define';

export type TaskState = 'running' | 'ready' | 'sleeping' | 'waiting' | 'ended' | 'overflowed';

export interface TaskView {
  /** The same for as long as the task keeps its row. */
  id: number;
  name: string;
  state: TaskState;
  isIdle: boolean;
  priority?: number;
  /** Such as `mutex printers[1]`, or `system call read`. */
  waitsFor?: string;
  /** The task that holds what it waits for. */
  blocker?: number;
  stackBytes?: number;
  /** The most of its stack that it has ever used. */
  stackUsed?: number;
  /** Of the processor, lately, from 0 to 1. */
  share?: number;
  /** It has run lately, but too briefly for the scheduler to measure. */
  isBrief?: boolean;
  /** How often it has been given the processor, modulo 65,536. */
  turns?: number;
  /** Its longest wait from ready to running, of those that were watched. */
  worstWaitSeconds?: number;
}

export interface Deadlock {
  /** All that can never go on, with those that only queue behind the cause. */
  tasks: number[];
  explanation: string;
}

/** A stretch of ticks. One with `from` equal to `to` began and ended between two ticks. */
export interface Turn {
  /** Absent for a stretch whose turns came faster than they could be read. */
  task?: number;
  from: number;
  to: number;
}

export interface TasksView {
  /** `none` if the program has no task table. */
  status: 'none' | 'starting' | 'live' | 'paused' | 'ended';
  tasks: TaskView[];
  /** The tasks that are shown, and those that there are, as far as is known. */
  rows?: { read: number; total: number };
  /** Whether the scheduler sends records of what it does, or its table is read again and again. */
  source?: 'records' | 'polled';
  deadlock?: Deadlock;
  /** In order; absent if the scheduler keeps no history. */
  timeline?: Turn[];
  /** How long it took to read the whole table last time. */
  refreshSeconds?: number;
  /** Why the table cannot be read. */
  problem?: string;
}

/** A stretch in which a task kept one state. `from` may equal `to`. */
export interface TaskSpan {
  task: number;
  state: 'running' | 'ready' | 'sleeping' | 'waiting';
  from: number;
  to: number;
  waitsFor?: string;
}

export interface TaskMoment {
  kind: 'wake-up' | 'interrupt' | 'mark';
  at: number;
  /** The one that was woken, was interrupted or made the mark. */
  task?: number;
  /** Who woke it, the vector, or the mark. */
  text: string;
}

/** Times are seconds of the program's clock, and tasks are known by `TaskView`'s ids. */
export interface TaskTimeline {
  /** `from` and `to` give all that is kept. A span that is still open ends at `to`. */
  from: number;
  to: number;
  /** The finest step of time. */
  resolution: number;
  tasks: { id: number; name: string; isIdle: boolean }[];
  spans: TaskSpan[];
  moments: TaskMoment[];
  /** Where it is not known what happened. */
  gaps: { from: number; to: number }[];
}

export const TASK_METHODS = {
  /**
   * What watchers of the `tasks` feed have gathered of the latest run, as far as it touches the
   * seconds from `from` to `to`. It makes no traffic on the link.
   */
  'tasks.timeline': takes({
    satellite,
    from: z.number().optional(),
    to: z.number().optional(),
  }).gives<TaskTimeline>(),
};

export const TASK_FEEDS = {
  /** The tasks of a multitasking program, read while it runs. */
  tasks: takes({ satellite }).gives<TasksView>(),
};
