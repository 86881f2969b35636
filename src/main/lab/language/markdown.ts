import type * as lsp from 'vscode-languageserver';

/** Text that Markdown will show just as it is: no emphasis, links, lists or HTML. */
export function plain(text: string): string {
  return text
    .replace(/[\\`*_[\]<>&#|~!$@]|:(?=\/\/)|(?<=www)\./g, '\\$&')
    .replace(/^[-+=]|(?<=^\d+)[.)]/gm, '\\$&');
}

/** A comment, as text but for the names that it puts in backquotes. */
export function prose(text: string): string {
  return text
    .split(/(`\w+`)/)
    .map((part, index) => (index % 2 ? part : plain(part)))
    .join('');
}

export function codeBlock(code: string, language = 'c'): string {
  const longestRun = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** Leaves out the paragraphs that are missing or empty. */
export function markdown(...paragraphs: (string | undefined)[]): lsp.MarkupContent {
  return { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') };
}
