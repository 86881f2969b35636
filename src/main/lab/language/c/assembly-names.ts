/** Where assembly names something of C's, which has an underscore before it there. */
import type * as lsp from 'vscode-languageserver';
import { languageOf } from '../../../../shared/languages';
import type { Workspace } from '../service';
import type { Source } from './source';

/** A comment, a string, a character or two, an escaped operator, or a name with any `:` or `=`. */
const PIECE =
  /\/.*|<(?:\\.|[^>\\\r\n])*>|'\\?.|"(?:\\?.){0,2}|\\.|(\.comm\s+)?([\w.~\u00c0-\uffff]+)(\s*[:=])?/g;

export interface AssemblyMention {
  /** Without the underscore. */
  location: lsp.Location;
  isDefinition: boolean;
}

function find(text: string, name: string): { offset: number; isDefinition: boolean }[] {
  if (!text.includes(`_${name}`)) return [];
  return [...text.matchAll(PIECE)]
    .filter((match) => match[2] === `_${name}`)
    .map(({ index, 1: common = '', 3: mark }) => ({
      offset: index + common.length + 1,
      isDefinition: !!(common || mark),
    }));
}

/** In the project's assembly sources. */
export function assemblyMentions(workspace: Workspace, name: string): AssemblyMention[] {
  return workspace
    .files()
    .filter((path) => languageOf(path) === 'assembly')
    .flatMap((path) => workspace.document(path) ?? [])
    .flatMap((document) =>
      find(document.getText(), name).map(({ offset, isDefinition }) => {
        const [start, end] = [offset, offset + name.length].map((at) => document.positionAt(at));
        return { location: { uri: document.uri, range: { start, end } }, isDefinition };
      }),
    );
}

/** In the text of a C file's `asm` statements. */
export function inlineMentions(source: Source, name: string): AssemblyMention[] {
  if (!source.text.includes(`_${name}`)) return [];
  const mentions: AssemblyMention[] = [];
  let isInAsm = false;
  for (const { kind, text, offset } of source.tokens) {
    if (kind !== 'string') {
      isInAsm = /^(__)?asm(__)?$/.test(text) || (isInAsm && /^(\(|(__)?volatile(__)?)$/.test(text));
    } else if (isInAsm && source.text.startsWith(text, offset)) {
      // Each escape becomes two characters, so that offsets stay as they are.
      const inside = text
        .slice(1, -1)
        .replace(/\\./g, (escape) => (escape === '\\n' ? ' \n' : '  '));
      for (const { offset: at, isDefinition } of find(inside, name)) {
        const range = source.range(offset + 1 + at, offset + 1 + at + name.length);
        mentions.push({ location: { uri: source.uri, range }, isDefinition });
      }
    }
  }
  return mentions;
}
