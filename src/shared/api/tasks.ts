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
  deadlock?: Deadlock;
  /** In order; absent if the scheduler keeps no history. */
  timeline?: Turn[];
  /** How long it took to read the whole table last time. */
  refreshSeconds?: number;
  /** Why the table cannot be read. */
  problem?: string;
}

export const TASK_METHODS = {};

export const TASK_FEEDS = {
  /** The tasks of a multitasking program, read while it runs. */
  tasks: takes({ satellite }).gives<TasksView>(),
};
