import { z } from 'zod';
import { satellite, takes } from './define';

export const TIMELINE_METHODS = {
  /** The user's own files that `timeline.export` would replace. */
  'timeline.obstacles': takes({}).gives<string[]>(),
  /** Writes all of `tasks.timeline` in the project, in the Trace Event format, and gives the file's name. Only with `replace` does it replace those. */
  'timeline.export': takes({ satellite, replace: z.boolean().optional() }).gives<string[]>(),
};
