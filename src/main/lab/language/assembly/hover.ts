import { basename } from 'node:path';
import { BUILT_IN_NUMBERS, KEYWORDS } from '../../../toolchain/as/keywords';
import type { Workspace } from '../service';
import { instructionHelp } from './instruction-help';
import { codeBlock, plain } from '../markdown';
import { isDefinition } from './read-source';
import { findSymbol, type Occurrence } from './symbols';
import { callHelp, DIRECTIVE_HELP, numberHelp, registerHelp } from './words';

const MOST_COMMENT_LINES = 12;

export const defines = ({ word }: Occurrence): boolean =>
  isDefinition(word) || (word.role === 'temporary' && /\d$/.test(word.text));

/** A definition's line, under the comment that heads it. */
function definitionText({ document, word }: Occurrence): string {
  const textOf = (line: number): string =>
    document
      .getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } })
      .trimEnd();
  const { line } = document.positionAt(word.start);
  const lines = [textOf(line)];
  for (let above = line - 1; above >= 0 && lines.length <= MOST_COMMENT_LINES; above--) {
    if (/^\s*\//.test(textOf(above))) lines.unshift(textOf(above));
    else if (!/^\s*\.(globl|weak|fragment)\b/.test(textOf(above))) break;
  }
  return codeBlock(lines.join('\n'), 'asm');
}

function symbolHelp(workspace: Workspace, occurrence: Occurrence): string | undefined {
  const { text } = occurrence.word;
  const { occurrences, isGlobal } = findSymbol(workspace, occurrence);
  const definition = defines(occurrence) ? occurrence : occurrences.find(defines);
  if (!definition) {
    if (BUILT_IN_NUMBERS.has(text)) return callHelp(text);
    if (KEYWORDS.has(text)) return instructionHelp(text);
    return isGlobal ? 'No assembly source defines this, so it is left to the linker.' : undefined;
  }
  const { role, section } = definition.word;
  const kinds: Record<string, string> = { assignment: 'value', common: 'common block' };
  const kind = `${isGlobal ? 'Global' : 'Local'} ${kinds[role] ?? 'label'}`;
  const file = plain(basename(workspace.pathOf(definition.document)));
  return `${definitionText(definition)}\n\n${kind}${section ? ` in ${section}` : ''}, from ${file}.`;
}

/** Markdown. */
export function helpFor(workspace: Workspace, occurrence: Occurrence): string | undefined {
  const { role, text, value, operands } = occurrence.word;
  switch (role) {
    case 'instruction':
      return instructionHelp(text, operands);
    case 'directive':
      return DIRECTIVE_HELP[text];
    case 'register':
      return registerHelp(text);
    case 'call':
      return callHelp(text);
    case 'number':
      return numberHelp(value!);
    case 'include':
      return undefined;
    default:
      return symbolHelp(workspace, occurrence);
  }
}
