import type { TaskView } from '../../../shared/api';

export const fullness = ({ stackUsed = 0, stackBytes = 1 }: TaskView): number =>
  stackUsed / stackBytes;

const MEASURES = {
  priority: (task: TaskView): number => task.priority ?? 0,
  stack: fullness,
  share: (task: TaskView): number => task.share ?? 0,
  wait: (task: TaskView): number => task.worstWaitSeconds ?? -1,
};

export type Sort = keyof typeof MEASURES;

/** The greatest first; with no sort, as the table has them. */
export function sortedBy(tasks: TaskView[], sort?: Sort): TaskView[] {
  return sort ? tasks.toSorted((a, b) => MEASURES[sort](b) - MEASURES[sort](a)) : tasks;
}
