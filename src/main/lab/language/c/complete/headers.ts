/** The names of headers, after `#include`, and the edit that includes one. */
import { dirname, join, resolve } from 'node:path';
import { CompletionItemKind, type CompletionItem, type TextEdit } from 'vscode-languageserver';
import { languageOf, sourceLanguageOf } from '../../../../../shared/languages';
import { pathWithin } from '../../../../host/paths';
import { headCommentOf } from '../comments';
import type { Library } from '../library';
import type { Program } from '../program';
import type { Source } from '../source';

const OPENED_NAME = /^[ \t]*#[ \t]*include[ \t]*([<"])([^>"]*)$/;
const REST_OF_NAME = /[\w./-]*([>"])?/y;

/** `undefined` unless the cursor is in the name of a header. */
export function completeHeader(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): CompletionItem[] | undefined {
  const { text } = source;
  const opened = OPENED_NAME.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset));
  if (!opened) return undefined;
  const [, opener, typed] = opened;
  const closer = opener === '<' ? '>' : '"';
  REST_OF_NAME.lastIndex = offset;
  const [rest, closed] = REST_OF_NAME.exec(text)!;
  const range = source.range(offset - typed.length, offset + rest.length - (closed ? 1 : 0));

  const items = new Map<string, CompletionItem>();
  const offer = (label: string, rank: number, path: string): void => {
    if (items.has(label)) return;
    items.set(label, {
      label,
      kind: CompletionItemKind.File,
      detail: headCommentOf(program.open(path)?.text ?? '')?.split('\n')[0],
      sortText: `${rank}${label}`,
      textEdit: { range, newText: closed ? label : label + closer },
    });
  };
  const { workspace } = program;
  const folders = workspace.settingsOf(source.path).includeFolders;
  const headers = workspace
    .files()
    .filter((path) => languageOf(path) === 'c' && !sourceLanguageOf(path) && path !== source.path);
  for (const folder of opener === '"' ? [dirname(source.path), ...folders] : folders) {
    for (const path of headers) {
      const name = pathWithin(resolve(workspace.folder, folder), path);
      if (name) offer(name.replaceAll('\\', '/'), 0, path);
    }
  }
  for (const name of library.headers) offer(name, 1, join(program.libraryFolder, name));
  return [...items.values()];
}

/**
 * Gives the edit that includes a library header: after the last `#include` that stands before any
 * code and in no `#if` but the file's guard, or else before the first line that is no comment.
 */
export function includer(source: Source, cursor: number): (header: string) => TextEdit {
  const { tokens, text } = source;
  const lineOf = (offset: number): number => (offset ? text.lastIndexOf('\n', offset - 1) + 1 : 0);
  const isGuarded =
    tokens[1]?.text === 'ifndef' &&
    tokens[4]?.text === 'define' &&
    tokens[6]?.startsLine &&
    tokens[2].text === tokens[5].text;
  let index = isGuarded ? 6 : 0;
  // A comment just above the first code belongs to that code, so the edit goes above them both.
  const after = (last: number): number => {
    const rest = /(?:\/\*[^]*?\*\/|\\\n|.)*\n/y;
    rest.lastIndex = tokens[last].offset;
    return rest.test(text) ? rest.lastIndex : 0;
  };
  const head = /^\s*(?:\/\*(?:(?!\*\/)[^])*\*\/[ \t]*\n|(?:\/\/.*\n)+)(?=[ \t]*[\n#])/.exec(text);
  let at = isGuarded ? after(5) : (head?.[0].length ?? 0);
  for (let depth = 0; tokens[index].text === '#';) {
    const line = source.directiveAround(index)!;
    const name = line[1]?.text ?? '';
    index += line.length;
    depth += Number(name.startsWith('if')) - Number(name === 'endif');
    // Macros such as _POSIX_C_SOURCE must come before every header.
    const isFeature = name === 'define' && /^_\w+_SOURCE$/.test(line[2]?.text ?? '');
    if (depth === 0 && (name === 'include' || isFeature)) at = after(index - 1);
  }
  at = Math.min(at, lineOf(cursor));
  const range = source.range(at, at);
  const ending = /\r\n?|\n/.exec(source.asWritten)?.[0] ?? '\n';
  return (header) => ({ range, newText: `#include <${header}>${ending}` });
}
