import type { Diagnostic } from '../../../shared/diagnostic';
import { LIMITS } from './limits';
import type { Position } from './tokenize/source-file';

const LONGEST_QUOTED_LINE = 400;
const MOST_WARNINGS = 200;

/**
 * Ends the statement or declaration at hand; the parser goes on with the next. One with no
 * message follows from an error that has been reported.
 */
export class CompileError extends Error {
  constructor(
    readonly at: Position,
    message: string,
  ) {
    super(message);
  }
}

/** Ends the compilation. */
export class FatalError extends CompileError {}

export function fail(at: Position, message: string): never {
  throw new CompileError(at, message);
}

/** Refuses, by name, something that other compilers accept. */
export function refuse(at: Position, feature: string): never {
  throw new FatalError(at, `${feature}: not supported by this compiler`);
}

/** Collects the diagnostics of one compilation. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  errors = 0;
  private warnings = 0;
  private quiet = false;

  warn(at: Position, message: string): void {
    if (this.quiet || ++this.warnings > MOST_WARNINGS + 1) return;
    if (this.warnings <= MOST_WARNINGS) this.add('warning', at, message);
    else this.add('note', at, `more warnings follow; only the first ${MOST_WARNINGS} are shown`);
  }

  /** Code that is never run, like the dead side of a constant `?:`, draws no warnings. */
  quietIf<T>(dead: boolean, read: () => T): T {
    const { quiet } = this;
    this.quiet ||= dead;
    try {
      return read();
    } finally {
      this.quiet = quiet;
    }
  }

  error(at: Position, message: string): void {
    this.errors++;
    this.add('error', at, message);
  }

  /** Records an error that was thrown, or throws it again if it is fatal or no `CompileError`. */
  recover(error: unknown): void {
    if (!(error instanceof CompileError) || error instanceof FatalError) throw error;
    if (this.errors + 1 >= LIMITS.errors) {
      throw new FatalError(error.at, `${error.message} (stopping after ${LIMITS.errors} errors)`);
    }
    if (error.message) this.error(error.at, error.message);
  }

  private add(severity: Diagnostic['severity'], at: Position, message: string): void {
    const { text, ...place } = at.file.describe(at.offset);
    const sourceLine = text.length <= LONGEST_QUOTED_LINE ? text : undefined;
    this.diagnostics.push({ severity, message, ...place, sourceLine });
  }
}
