import { BuildError, type Diagnostic } from '../../../shared/diagnostic';
import type { Section } from '../../pdp11/object-file';
import type { AssemblySymbol } from './expression';
import { FragmentBuilder } from './fragment-builder';
import type { Guard } from './layout';
import { AssemblyFault, type Position } from './scanner';
import { SymbolTable } from './symbol-table';

const MOST_ERRORS = 20;
/** In bytes, over all fragments. It is more than 64 KB because the linker may drop many of them. */
const LARGEST_UNIT = 4 * 1024 * 1024;

function placeOf({ source: { file, text }, index }: Position): Partial<Diagnostic> {
  const before = text.slice(0, index).split('\n');
  const lineStart = index - before[before.length - 1].length;
  const lineEnd = text.indexOf('\n', index);
  return {
    file,
    line: before.length,
    column: index - lineStart + 1,
    sourceLine: text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd),
  };
}

/** All that has been read of one source and the files that it includes. */
export class Unit {
  readonly symbols = new SymbolTable();
  readonly fragments: FragmentBuilder[] = [];
  readonly sourceFiles: string[] = [];
  readonly debugRecords: { template: string; labels: AssemblySymbol[]; position: Position }[] = [];
  /** Checks that must wait until every label is settled, such as that an `.if` chose rightly. */
  readonly finalChecks: { position: Position; check: () => void }[] = [];
  fragment: FragmentBuilder;
  private readonly current: Partial<Record<Section, FragmentBuilder>> = {};
  private readonly errors = new Map<string, Diagnostic>();
  private closedBytes = 0;

  constructor(private readonly file: string) {
    this.fragment = this.open('text', false);
  }

  switchTo(section: Section): void {
    this.fragment = this.current[section] ?? this.open(section, false);
  }

  startFragment(): void {
    this.closedBytes += this.fragment.size;
    if (this.closedBytes > LARGEST_UNIT) this.giveUp('it makes more than 4 MB of code and data');
    this.fragment = this.open(this.fragment.section, true);
  }

  /** Notes a fault and carries on. Anything but an AssemblyFault is thrown again. */
  report(error: unknown, otherwise: Position | undefined): void {
    if (!(error instanceof AssemblyFault)) throw error;
    const position = error.position ?? otherwise;
    const place = position ? placeOf(position) : { file: this.file };
    const diagnostic: Diagnostic = { severity: 'error', message: error.message, ...place };
    this.errors.set(`${place.file}:${place.line}:${place.column}`, diagnostic);
    if (this.errors.size >= MOST_ERRORS) this.giveUp('too many errors; stopping here');
  }

  readonly guard: Guard = (position, work) => {
    try {
      work();
    } catch (error) {
      this.report(error, position);
    }
  };

  stopIfFaulty(): void {
    if (this.errors.size === 0) return;
    const errors = [...this.errors.values()];
    const files = errors.map(({ file }) => file);
    errors.sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    );
    throw new BuildError(errors);
  }

  private giveUp(message: string): never {
    throw new BuildError([
      ...this.errors.values(),
      { severity: 'error', message, file: this.file },
    ]);
  }

  private open(section: Section, droppable: boolean): FragmentBuilder {
    const fragment = new FragmentBuilder(section, this.fragments.length, droppable);
    this.fragments.push(fragment);
    return (this.current[section] = fragment);
  }
}
