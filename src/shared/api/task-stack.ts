import type { StackFrame } from './debug';
import { satellite, takes, word } from './define';

/** It has no arguments, which would cost reads. */
export type TaskFrame = Omit<StackFrame, 'arguments'>;

export interface TaskStack {
  /**
   * `exact`: the task stood still while it was read. `repeated`: it ran meanwhile, but two reads
   * agree. `unsure`: it ran during every read, and they differ. `running`: it had the processor at
   * every look, so there are no frames. `none`: it has no stack to read.
   */
  status: 'exact' | 'repeated' | 'unsure' | 'running' | 'none';
  /** The innermost first. */
  frames: TaskFrame[];
  /** For people: why there are no frames, why they end early, or why to doubt them. */
  remark?: string;
}

export const TASK_STACK_METHODS = {
  /** The stack of a task of the latest run, by its id in the `tasks` feed. It does not stop the program. */
  'tasks.stack': takes({ satellite, task: word }).gives<TaskStack>(),
};
