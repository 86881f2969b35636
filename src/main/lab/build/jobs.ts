import { buildProject } from './build-project';
import { checkFile } from './check-file';

/** What the builder's thread can do. */
export const BUILD_JOBS = { build: buildProject, check: checkFile };
export type BuildJobs = typeof BUILD_JOBS;
