import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { MemoryMap, ProfiledFunction } from '../../../shared/api';
import { Symbols } from '../../debug/program/symbols';
import { sizeOf } from '../../debug/program/types';
import { readInputFile } from '../../host/files';
import type { WholeOutput } from '../../host/output';
import { pathWithin } from '../../host/paths';
import type { DebugUnit } from '../../toolchain/debug-info';
import { debugFilePath } from '../../toolchain/ld/debug-file';
import type { Executable } from '../../toolchain/ld/executable';
import { SECTION_ENDS } from '../../toolchain/ld/link';
import type { ProjectFiles } from '../project/project-files';
import type { ExecutableFile } from '../run/executable';

/** C's `main` is the linker's `_main`. */
function sourceName(symbol: string): string {
  return symbol.replace(/^_/, '');
}

/** The symbols and source lines of a loaded program, as the instruments show them. */
export class LoadedProgram implements ExecutableFile {
  readonly path: string;
  readonly executable: Executable;
  private sources?: Map<string, ProfiledFunction['source']>;
  private parsed?: Symbols;

  constructor(
    file: ExecutableFile,
    private readonly files: ProjectFiles,
  ) {
    this.path = file.path;
    this.executable = file.executable;
  }

  get textBytes(): number {
    return this.executable.header.textSize;
  }

  /** Its types, functions and lines, as the debugger knows them. */
  get debugSymbols(): Symbols {
    return (this.parsed ??= new Symbols(this.executable, this.path));
  }

  symbols(): MemoryMap['symbols'] {
    const ends = Object.values(SECTION_ENDS);
    const names = new Set(this.executable.symbols.map(({ name }) => name));
    // C's `count` must not be taken for the trap handler's.
    const isShadowed = (name: string): boolean => !name.startsWith('_') && names.has(`_${name}`);
    return this.executable.symbols
      .filter(({ type }) => type !== 'absolute' && type !== 'register')
      .filter(({ name }) => !ends.includes(name) && !isShadowed(name))
      .map(({ name, value }) => ({ name: sourceName(name), address: value }))
      .sort((a, b) => a.address - b.address);
  }

  /** Where most of the program's own data is. The library's buffers and the handler's do not count. */
  mainData(): number {
    const own = this.debugSymbols.units.filter(({ isLibrary }) => !isLibrary);
    const variables = own.flatMap(({ globals, types }) =>
      globals.flatMap(({ place, type }) =>
        place?.kind === 'static' ? [{ address: place.address, size: sizeOf(types[type]) }] : [],
      ),
    );
    const inData = variables.filter(({ address }) => address >= this.textBytes);
    const [largest] = inData.toSorted((a, b) => b.size - a.size || a.address - b.address);
    return (largest?.address ?? this.executable.dataAddress) & ~1;
  }

  /** Such as `main+12`, in octal. */
  nameOf(address: number): string | undefined {
    const symbol = this.executable.symbolAt(address);
    return (
      symbol && sourceName(symbol.name) + (symbol.offset ? `+${symbol.offset.toString(8)}` : '')
    );
  }

  functionAt(pc: number): string {
    if (pc < this.executable.handlerEnd) return '(trap handler)';
    const symbol = pc < this.textBytes ? this.executable.symbolAt(pc) : undefined;
    return symbol ? sourceName(symbol.name) : '(elsewhere)';
  }

  /** Only for a function whose source is in the project. */
  sourceOf(name: string): ProfiledFunction['source'] {
    return (this.sources ??= this.findSources()).get(name);
  }

  /**
   * The lab builds in its scratch folder, but `db` and `prof` need the executable beside the core
   * file or the profile.
   */
  copiesFrom(scratch: string, name: string): WholeOutput[] {
    if (pathWithin(scratch, this.path) === undefined) return [];
    const kind = 'exported program';
    return [
      { path: name, kind, content: readInputFile(this.path), mode: 0o777 },
      { path: debugFilePath(name), kind, content: readInputFile(debugFilePath(this.path)) },
    ];
  }

  private findSources(): Map<string, ProfiledFunction['source']> {
    const sources = new Map<string, ProfiledFunction['source']>();
    const note = (name: string, file: string | undefined, line: number): void => {
      if (!file || sources.has(name)) return;
      const hostPath = resolve(this.executable.debug!.directory, file);
      const path = this.files.nameOf(hostPath);
      // The library's sources are named from where it was built, and only seem to be in the project.
      if (path && existsSync(hostPath)) sources.set(name, { path, line });
    };
    for (const { records, lines, sourceFiles } of this.executable.debug?.modules ?? []) {
      for (const { files, functions = [] } of records as DebugUnit[]) {
        for (const { name, file, line } of functions) note(name, files[file], line);
      }
      for (const [address, line, file] of lines)
        note(this.functionAt(address), sourceFiles[file], line);
    }
    return sources;
  }
}
