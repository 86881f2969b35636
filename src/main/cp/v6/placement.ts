import type { Target } from '../target';
import { hasTrapHandler } from '../targets/pdp11/trap-handler';
import { placeBare } from './bare-memory';
import type { Placed } from './memory';
import type { ProgramFile } from './program';
import { placeInUserSpace } from './user-space/user-memory';

/** Lays a program out for a satellite, or says why it cannot run there. Nothing is sent yet. */
export function place(satellite: Target, file: ProgramFile, args: readonly Uint8Array[]): Placed {
  const { executable, name } = file;
  if (hasTrapHandler(executable.image)) return placeBare(satellite, executable, name, args);
  return placeInUserSpace(satellite, executable, name, args);
}
