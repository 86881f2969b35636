/** The npm package's export. docs/scripting.md is its manual. */
import type { LabApi } from '../../shared/api';
import { Lab } from './lab';

export type * from '../../shared/api';
export { UserError } from '../../shared/errors';

export interface OpenLab extends LabApi {
  /** Stops every program and satellite. */
  close(): Promise<void>;
}

/** Opens a project folder with the satellites of its lab file, or with a simulated 11/45 named `sp1`. */
export function openLab(folder: string = '.'): OpenLab {
  const lab = new Lab(folder);
  return { call: lab.call.bind(lab), watch: lab.watch.bind(lab), close: () => lab.close() };
}
