/** Where assembly names something of C's, which has an underscore before it there. */
import type * as lsp from 'vscode-languageserver';
import { isDefinition, isSymbol, wordsIn } from '../assembly/read-source';
import { findGlobal, locationOf, symbolsIn, unitsOf } from '../assembly/symbols';
import type { Workspace } from '../service';
import type { Source } from './source';

export interface AssemblyMention {
  /** Without the underscore. */
  location: lsp.Location;
  isDefinition: boolean;
}

/** In the project's assembly sources, where they share it with the linker. */
export function assemblyMentions(workspace: Workspace, name: string): AssemblyMention[] {
  return findGlobal(unitsOf(workspace), `_${name}`).map(({ document, word }) => ({
    location: locationOf({ document, word: { ...word, start: word.start + 1 } }),
    isDefinition: isDefinition(word),
  }));
}

/** Even a source's own label would capture that source's uses of a name that was renamed to it. */
export function isTakenInAssembly(workspace: Workspace, name: string): boolean {
  return unitsOf(workspace).some((unit) => symbolsIn(unit, `_${name}`).length > 0);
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
      for (const word of wordsIn(inside)) {
        if (!isSymbol(word) || word.text !== `_${name}`) continue;
        const range = source.range(offset + 2 + word.start, offset + 1 + word.end);
        mentions.push({ location: { uri: source.uri, range }, isDefinition: isDefinition(word) });
      }
    }
  }
  return mentions;
}
