import { buildProject } from './build-project';
import { checkFile } from './check-file';
import { madeProgram } from './make/made-program';

/** What the builder's thread can do. */
export const BUILD_JOBS = { build: buildProject, check: checkFile, made: madeProgram };
export type BuildJobs = typeof BUILD_JOBS;
