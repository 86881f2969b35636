import { encodeArchive } from '../../../src/main/pdp11/archive';
import { encodeObject } from '../../../src/main/pdp11/object-file';
import { assemble } from '../../../src/main/toolchain/as/assemble';
import { parseLinkInput } from '../../../src/main/toolchain/ld/inputs';
import { BuildError } from '../../../src/shared/diagnostic';

export const objectOf = (name: string, source: string) => ({
  name: `${name}.o`,
  object: assemble(source, { file: `${name}.s` }),
});

export const archiveOf = (sources: Record<string, string>) =>
  encodeArchive(
    Object.entries(sources).map(([name, source]) => ({
      name: `${name}.o`,
      bytes: encodeObject(objectOf(name, source).object),
    })),
  );

export const libraryOf = (sources: Record<string, string>) =>
  parseLinkInput(archiveOf(sources), 'lib.a');

/** The diagnostics that `work` throws; none if it succeeds. Any other exception is a fault of ours. */
export function diagnosticsOf(work: () => unknown) {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof BuildError) return error.diagnostics;
    throw error;
  }
}
