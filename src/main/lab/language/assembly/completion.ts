import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { KEYWORDS } from '../../../toolchain/as/keywords';
import { markdown } from '../markdown';
import type { Workspace } from '../service';
import { factsOf, instructionHelp } from './instruction-help';
import { isDefinition } from './read-source';
import { symbolsIn, unitsOf } from './symbols';
import { CALL_NAMES, callHelp, DIRECTIVE_HELP, registerHelp } from './words';

const { CompletionItemKind: Kind } = lsp;

/** Strings, character constants and escaped operators, in which `/`, `<` and `;` are not marks. */
const QUOTED = /<(\\.|[^\\>])*>|'\\?.|"\\?.\\?.|\\./g;
const NAME_SO_FAR = /[\w.~\u00c0-\uffff]*$/;

const keywordsWhere = (isRegister: boolean): string[] =>
  [...KEYWORDS].flatMap(([name, { syntax }]) =>
    (syntax === 'registerName') === isRegister ? name : [],
  );

function statementItems(): lsp.CompletionItem[] {
  return [
    ...keywordsWhere(false).map((label) => ({
      label,
      kind: Kind.Keyword,
      detail: factsOf(label).does.split(/[.:]/)[0],
      documentation: markdown(instructionHelp(label)),
    })),
    ...Object.entries(DIRECTIVE_HELP).map(([label, help]) => ({
      label,
      kind: Kind.Keyword,
      documentation: markdown(help),
    })),
  ];
}

const callItems = (): lsp.CompletionItem[] =>
  CALL_NAMES.map((label) => ({
    label,
    kind: Kind.Function,
    documentation: markdown(callHelp(label)),
  }));

/** Registers, the names of the document's own units, and the other units' global ones. */
function operandItems(workspace: Workspace, document: TextDocument): lsp.CompletionItem[] {
  const items = new Map<string, lsp.CompletionItem>();
  for (const unit of unitsOf(workspace, document)) {
    const isOwn = unit.includes(document);
    for (const { word } of symbolsIn(unit)) {
      const isShared = word.role === 'declaration' || word.role === 'common';
      if (!isShared && !(isOwn && isDefinition(word))) continue;
      const kind = word.role === 'assignment' ? Kind.Constant : Kind.Variable;
      items.set(word.text, { label: word.text, kind });
    }
  }
  const registers = keywordsWhere(true).map((label) => ({
    label,
    kind: Kind.Keyword,
    documentation: markdown(registerHelp(label)),
  }));
  return [...registers, ...items.values()];
}

export function complete(
  workspace: Workspace,
  document: TextDocument,
  at: lsp.Position,
): lsp.CompletionList | undefined {
  const line = document.getText({ start: { line: at.line, character: 0 }, end: at });
  const code = line.replace(QUOTED, '0');
  const [typed] = NAME_SO_FAR.exec(code)!;
  if (/[/<'"]/.test(code) || /^\d/.test(typed)) return undefined;
  const before = code
    .slice(0, code.length - typed.length)
    .replace(/^.*[;:]/, '')
    .trim();
  // A lone dot among operands is the current address, and complete as it stands.
  if (before && typed === '.') return undefined;
  const followsSemicolon = !before && code.includes(';');
  const items = [
    ...(before ? [] : statementItems()),
    // The words after a system call are statements too.
    ...(before === 'sys'
      ? callItems()
      : before || followsSemicolon
        ? operandItems(workspace, document)
        : []),
  ];
  const range = { start: { ...at, character: at.character - typed.length }, end: at };
  return {
    isIncomplete: false,
    items: items.map((item) => ({ ...item, textEdit: { range, newText: item.label } })),
  };
}
