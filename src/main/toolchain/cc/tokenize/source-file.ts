export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
}

export interface SourceLine {
  file: string;
  line: number;
}

/** From line `from` of the text on, `#line` has given other numbers and perhaps another name. */
interface Renumbering extends SourceLine {
  from: number;
}

/** The index of the last item that passes a test which holds for a leading run of them. */
export function lastWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (test(items[middle])) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** One inclusion of a file. It turns offsets into lines and columns. */
export class SourceFile {
  protected readonly lineStarts = [0];
  private readonly renumberings: Renumbering[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.lineStarts.push(at + 1);
    }
    this.renumberings = [{ from: 0, file: path, line: 1 }];
  }

  /** For `#line`: sets the number and file name of the line after the one at `offset`. */
  renumber(offset: number, line: number, file = this.lineOf(offset).file): void {
    this.renumberings.push({ from: this.lineIndex(offset) + 1, file, line });
  }

  lineOf(offset: number): SourceLine {
    const index = this.lineIndex(offset);
    const { renumberings } = this;
    const { file, line, from } = renumberings[lastWhere(renumberings, (r) => r.from <= index)];
    return { file, line: line + index - from };
  }

  describe(offset: number): SourceLine & { column: number; text: string } {
    const index = this.lineIndex(offset);
    const start = this.lineStarts[index];
    const end = (this.lineStarts[index + 1] ?? this.text.length + 1) - 1;
    return {
      ...this.lineOf(offset),
      column: offset - start + 1,
      text: this.text.slice(start, end),
    };
  }

  protected lineIndex(offset: number): number {
    return lastWhere(this.lineStarts, (start) => start <= offset);
  }
}
