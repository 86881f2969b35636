/** Formats C with clang-format: by the project's `.clang-format`, or else in the file's own manner. */
import { dirname, join } from 'node:path';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf, UserError } from '../../../shared/errors';
import { pathWithin } from '../../host/paths';
import type { LanguageService, Workspace } from './service';

const STYLE_FILES = ['.clang-format', '_clang-format'];
const TAB_COLUMNS = 8;

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Braces go where most of the file has them. Nothing but white space changes, and no line is filled. */
function styleLike(text: string, { insertSpaces, tabSize }: lsp.FormattingOptions): string {
  const ownLine = countOf(/^[ \t]+\{\s*$/gm, text) > countOf(/^[ \t]+\S.*\)\s*?\{\s*$/gm, text);
  const attached = countOf(/^\w.*\)[ \t]*\{\s*$/gm, text) > countOf(/^\{/gm, text);
  const indent = insertSpaces ? tabSize : TAB_COLUMNS;
  return JSON.stringify({
    BasedOnStyle: 'LLVM',
    ColumnLimit: 0,
    IndentWidth: indent,
    TabWidth: TAB_COLUMNS,
    UseTab: insertSpaces ? 'Never' : 'ForIndentation',
    BreakBeforeBraces: ownLine ? 'Allman' : attached ? 'Attach' : 'Linux',
    IndentCaseLabels: /^([ \t]*)switch\b.*\s*\{?\s*\n\1[ \t]+case\b/m.test(text),
    AllowShortFunctionsOnASingleLine: 'None',
    AlignConsecutiveMacros: /^#\s*define\s+\w+(\t| {2})/m.test(text) ? 'Consecutive' : 'None',
    BreakStringLiterals: false,
    ReflowComments: false,
    SortIncludes: 'Never',
  });
}

function styleFileFor(workspace: Workspace, path: string): string | undefined {
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const [found] = STYLE_FILES.flatMap((name) => workspace.document(join(folder, name)) ?? []);
    if (found || !pathWithin(workspace.folder, folder)) return found?.getText();
  }
}

/**
 * An edit for each gap between words that differs, so that the cursor and the breakpoints stay
 * with their code. From where a style has changed more than gaps, the rest is one edit.
 */
export function editsBetween(document: TextDocument, wanted: string): lsp.TextEdit[] {
  const text = document.getText();
  const edits: lsp.TextEdit[] = [];
  const replace = (from: number, to: number, newText: string): void => {
    if (text.slice(from, to) === newText) return;
    edits.push({
      range: { start: document.positionAt(from), end: document.positionAt(to) },
      newText,
    });
  };
  const gap = /\s*/y;
  const endOfGap = (within: string, from: number): number => {
    gap.lastIndex = from;
    return from + gap.exec(within)![0].length;
  };
  for (let [here, there] = [0, 0]; ;) {
    const [next, nextThere] = [endOfGap(text, here), endOfGap(wanted, there)];
    if (next === text.length || text[next] !== wanted[nextThere]) {
      replace(here, text.length, wanted.slice(there));
      return edits;
    }
    replace(here, next, wanted.slice(there, nextThere));
    [here, there] = [next + 1, nextThere + 1];
  }
}

export function formatC(workspace: Workspace): LanguageService['format'] {
  return async (document, options, range) => {
    const clang = await import('@wasm-fmt/clang-format');
    const text = document.getText();
    const style = styleFileFor(workspace, workspace.pathOf(document)) ?? styleLike(text, options);
    try {
      const formatted = range
        ? clang.format_line_range(text, range.start.line + 1, range.end.line + 1, 'main.c', style)
        : clang.format(text, 'main.c', style);
      return editsBetween(document, formatted);
    } catch (error) {
      throw new UserError(`Cannot format the file. Check .clang-format: ${messageOf(error)}`);
    }
  };
}
