import { dirname } from 'node:path';
import { wordAt } from '../../pdp11/bytes';
import {
  DEBUG_INFO_VERSION,
  type DebugFunction,
  type DebugUnit,
  type DebugVariable,
} from '../../toolchain/debug-info';
import { LEFT_OUT_SHAPE, UNIT_SHAPE } from './unit-shape';
import type { DebugFile, DebugModule, DebugProblem } from '../../toolchain/ld/debug-file';
import type { Executable } from '../../toolchain/ld/executable';
import type { LinkedSymbol } from '../../toolchain/ld/link';
import { octal } from '../machine';
import { rangeAt, sourceFinder, type LineRange, type SourceName } from './lines';
import { linkTypes, spell, type CType } from './types';

/** One source file's declarations. */
export interface Unit {
  path: string;
  types: CType[];
  typedefs: Map<string, CType>;
  globals: DebugVariable[];
  /** Globals that the linker has dropped, since nothing uses them; perhaps with their initial bytes. */
  dropped: { variable: DebugVariable; bytes?: (number | null)[] }[];
  isLibrary: boolean;
}

export interface CFunction extends DebugFunction {
  unit: Unit;
}

const PROBLEMS: Record<DebugProblem, string> = {
  missing: 'is missing',
  damaged: 'is damaged',
  'newer version': 'was written by a later version of SPS',
  'other build': 'belongs to another build',
};

/** C's `main` is the linker's `_main`. */
const sourceName = (symbol: string): string => symbol.replace(/^[_~]/, '');

/** What is known of a program without running it. */
export class Symbols {
  readonly warnings: string[] = [];
  readonly units: Unit[] = [];
  /** These two are in order of address. */
  readonly functions: CFunction[] = [];
  readonly lines: LineRange[] = [];

  /** `path` is where the executable is, and `name` what to call it. */
  constructor(
    readonly executable: Executable,
    private readonly path: string,
    name: string = path,
  ) {
    const { debug, debugProblem = this.read(debug!, dirname(path)) } = executable;
    if (debugProblem && (executable.hasTrapHandler || debugProblem !== 'missing')) {
      this.warnings.push(
        `${name}.dbg ${PROBLEMS[debugProblem]}, so there are no lines or variables. Link ${name} again.`,
      );
    }
  }

  /** An executable's symbols: these if it is the same build, or new ones after `exec`. */
  of(executable: Executable): Symbols {
    return executable.buildId === this.executable.buildId
      ? this
      : new Symbols(executable, this.path);
  }

  functionAt(address: number): CFunction | undefined {
    return rangeAt(this.functions, address);
  }

  lineAt(address: number): LineRange | undefined {
    return rangeAt(this.lines, address);
  }

  /** Only a line of the user's own. */
  ownLineAt(address: number): LineRange | undefined {
    const line = this.lineAt(address);
    return line?.isLibrary ? undefined : line;
  }

  isText(address: number): boolean {
    return address < this.executable.header.textSize;
  }

  /** The function or the nearest label that holds an address. */
  labelAt(address: number): { name: string; offset: number } | undefined {
    const cFunction = this.functionAt(address);
    if (cFunction) return { name: cFunction.name, offset: address - cFunction.start };
    const label = this.executable.symbolAt(address);
    return label && { ...label, name: sourceName(label.name) };
  }

  /** Such as `main+012`. */
  nameOf(address: number): string | undefined {
    const label = this.labelAt(address);
    return label && label.name + (label.offset ? `+${octal(label.offset)}` : '');
  }

  /** Tries C's spelling, `_name`, before the plain one. */
  symbolNamed(name: string): LinkedSymbol | undefined {
    for (const spelling of [`_${name}`, name]) {
      const value = this.executable.addressOf(spelling);
      const symbol = this.executable.symbols.find(
        (each) => each.value === value && spelling.startsWith(each.name),
      );
      if (symbol) return symbol;
    }
    return undefined;
  }

  /** A word of code that is surely as the file has it, and so need not cross the link. */
  fixedCodeAt(address: number): number | undefined {
    const { image, dataAddress, header } = this.executable;
    const isPure = dataAddress !== header.textSize;
    const isFixed = isPure || this.functionAt(address) || this.lineAt(address)?.isLibrary;
    return isFixed && this.isText(address) ? wordAt(image, address) : undefined;
  }

  private read({ modules, directory }: DebugFile, foundIn: string): DebugProblem | undefined {
    const source = sourceFinder(directory, foundIn);
    try {
      for (const module of modules) {
        const units = module.records as DebugUnit[];
        if (units.some(({ version }) => version > DEBUG_INFO_VERSION)) return 'newer version';
        if (units.length === 0) this.addAssembly(module, source);
        for (const unit of units) this.addUnit(unit, module, source);
      }
    } catch {
      this.units.length = this.functions.length = this.lines.length = 0;
      return 'damaged';
    } finally {
      for (const ranges of [this.functions, this.lines]) ranges.sort((a, b) => a.start - b.start);
    }
    return undefined;
  }

  private addAssembly(module: DebugModule, source: (file: string) => SourceName): void {
    const names = module.sourceFiles.map(source);
    const rows = module.lines.toSorted(([a], [b]) => a - b);
    for (const [start, end] of module.code) {
      const inside = rows.filter(([address]) => address >= start && address < end);
      this.addLines(inside, end, names);
    }
  }

  private addUnit(
    record: DebugUnit,
    module: DebugModule,
    source: (file: string) => SourceName,
  ): void {
    UNIT_SHAPE.parse(record);
    const names = record.files.map(source);
    const types = linkTypes(record.types);
    // This throws for a type that is made of itself.
    for (const type of types) spell(type);
    // The linker leaves null for the address of whatever it drops.
    const isLinked = ({ place }: DebugVariable): boolean =>
      place?.kind !== 'static' || place.address !== null;
    const initial = new Map(LEFT_OUT_SHAPE.parse(module.leftOut));
    const unit: Unit = {
      path: names[0].path,
      types,
      typedefs: new Map(record.typedefs.map(([name, index]) => [name, types[index]])),
      globals: record.globals.filter(isLinked),
      dropped: record.globals
        .filter((variable) => !isLinked(variable))
        .map((variable) => ({ variable, bytes: initial.get(`_${variable.name}`) })),
      isLibrary: names[0].isLibrary,
    };
    this.units.push(unit);
    for (const cFunction of record.functions.filter(({ start }) => start !== null)) {
      this.functions.push({ ...cFunction, unit });
      this.addLines(cFunction.lines, cFunction.end, names);
    }
  }

  private addLines(rows: DebugModule['lines'], last: number, names: SourceName[]): void {
    rows.forEach(([start, line, file], index) => {
      const end = rows[index + 1]?.[0] ?? last;
      const { path, isLibrary } = names[file];
      if (start < end) this.lines.push({ path, isLibrary, line, start, end });
    });
  }
}
