/** One source's code as an executable has it, whichever compiler or Makefile has built that. */
import type { AssemblyLine } from '../../../shared/api';
import { listInstructions } from '../../debug/listing';
import { Memory } from '../../debug/memory';
import { Symbols } from '../../debug/program/symbols';
import { memoryBeforeRun } from '../../debug/stored-memory';
import { isSameFile } from '../../host/paths';
import { octalWord } from '../../pdp11/bytes';
import type { ExecutableFile } from '../run/executable';

/** Empty if none of the program's functions is from `source`. */
export async function builtAssembly(file: ExecutableFile, source: string): Promise<AssemblyLine[]> {
  const symbols = new Symbols(file.executable, file.path);
  const memory = new Memory(memoryBeforeRun(file.executable), symbols);
  const units = symbols.units.filter(({ path }) => isSameFile(path, source));
  const lines: AssemblyLine[] = [];
  for (const { name, start, end, unit } of symbols.functions.filter((each) =>
    units.includes(each.unit),
  )) {
    lines.push(...(lines.length > 0 ? [{ text: '' }] : []), { text: `_${name}:` });
    for (const { address, text, source: place } of await listInstructions(
      symbols,
      memory,
      start,
      Infinity,
      end,
    )) {
      const sourceLine = place?.path === unit.path ? place.line : undefined;
      lines.push({ text: `${octalWord(address)}\t${text}`, sourceLine, address });
    }
  }
  return lines;
}
