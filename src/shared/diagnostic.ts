import { EXIT_BUILD_FAILED, UserError } from './errors';
import { printableInPlace, printableLines } from './printable';

/** What a compiler, assembler or linker has to say. Lines and columns count from 1. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  file?: string;
  line?: number;
  column?: number;
  /** The text of that line, to show with a caret. */
  sourceLine?: string;
}

/** Longer lines are cut to this many characters around the caret. */
const WIDEST_EXCERPT = 160;

function excerpt(sourceLine: string, column: number | undefined): string[] {
  const caretAt = Math.max(0, (column ?? 1) - 1);
  const from = caretAt < WIDEST_EXCERPT ? 0 : caretAt - WIDEST_EXCERPT / 2;
  const shown = sourceLine.slice(from, from + WIDEST_EXCERPT);
  if (column === undefined) return [shown];
  // Keeping the tabs puts the caret in the right place at any tab width.
  return [shown, `${shown.slice(0, caretAt - from).replace(/[^\t]/gu, ' ')}^`];
}

/** `file:line:column: severity: message`, then the line and a caret. No newline at the end. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, message, sourceLine } = diagnostic;
  const place = [file, line, line && column].filter((part) => part !== undefined).join(':');
  const head = `${place && `${place}: `}${severity}: ${message}`;
  const quoted = sourceLine ? excerpt(printableInPlace(sourceLine), column) : [];
  return [printableLines(head), ...quoted].join('\n');
}

/** Each diagnostic with a newline after it. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join('');
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** What `-w` leaves: the errors, each with the notes that follow it. */
export function withoutWarnings(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  let isShown = false;
  return diagnostics.filter(({ severity }) => {
    if (severity !== 'note') isShown = severity === 'error';
    return isShown;
  });
}

/** A failed compilation, assembly or link. Its message is its diagnostics, formatted. */
export class BuildError extends UserError {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'), EXIT_BUILD_FAILED);
  }
}

/** A failure with one cause, in a file as a whole if one is named. */
export function buildError(message: string, file?: string): BuildError {
  return new BuildError([{ severity: 'error', message, file }]);
}
