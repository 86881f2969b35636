import { CompileError, Reporter } from '../../../../toolchain/cc/report';

/** Counts errors, and words none: the editor's diagnostics come from a real compilation. */
export class ErrorCounter extends Reporter {
  override warn(): void {}

  override error(): void {
    this.errors++;
  }

  /** Nothing in a source is fatal, not even an expression that overflows the host's stack. */
  override recover(error: unknown): void {
    const isOverflow = error instanceof RangeError && /call stack/.test(error.message);
    if (!(error instanceof CompileError) && !isOverflow) throw error;
    this.errors++;
  }

  /** Past this many errors the text is hardly C, and the reading ends. */
  get isHopeless(): boolean {
    return this.errors > 5_000;
  }
}
