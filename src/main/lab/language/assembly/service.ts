/** What the editor knows of assembly in the syntax of UNIX `as`. */
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { UserError } from '../../../../shared/errors';
import { KEYWORDS } from '../../../toolchain/as/keywords';
import type { LanguageService, Workspace } from '../service';
import { complete } from './completion';
import { defines, helpFor } from './hover';
import { isDefinition, isSymbol, wordsOf } from './read-source';
import {
  findSymbol,
  includedBy,
  locationOf,
  occurrenceAt,
  symbolsIn,
  unitsOf,
  type Occurrence,
} from './symbols';
import { DIRECTIVE_HELP } from './words';

const NAME = /^[A-Za-z_.\u00c0-\uffff][\w.~\u00c0-\uffff]*$/;
const FIRST_LINE = lsp.Range.create(0, 0, 0, 0);

function outlineOf(document: TextDocument): lsp.DocumentSymbol[] {
  const { Function, Variable, Constant } = lsp.SymbolKind;
  return wordsOf(document)
    .filter(isDefinition)
    .map((word) => {
      const { range } = locationOf({ document, word });
      const isCode = word.section === '.text';
      const kind = word.role === 'assignment' ? Constant : isCode ? Function : Variable;
      return { name: word.text, kind, detail: word.section, range, selectionRange: range };
    });
}

export type AssemblyService = Required<Omit<LanguageService, 'signature' | 'format'>>;

export function assemblyService(workspace: Workspace): AssemblyService {
  function occurrencesAt(document: TextDocument, at: lsp.Position): Occurrence[] {
    const here = occurrenceAt(document, at);
    const isName = here && (isSymbol(here.word) || here.word.role === 'temporary');
    return isName ? findSymbol(workspace, here).occurrences : [];
  }

  function renamedAt(document: TextDocument, at: lsp.Position): Occurrence[] {
    const here = occurrenceAt(document, at);
    if (!here || !isSymbol(here.word))
      throw new UserError('Put the cursor on a label or a name that has been given a value.');
    const { occurrences } = findSymbol(workspace, here);
    if (occurrences.some(defines)) return occurrences;
    throw new UserError(`'${here.word.text}' is not defined in the project's assembly.`);
  }

  function checkNewName(name: string, renamed: Occurrence[]): void {
    if (!NAME.test(name) || /^\.\.?$/.test(name))
      throw new UserError('A name is letters, digits, _ and dots, and starts with no digit.');
    if (KEYWORDS.has(name) || Object.hasOwn(DIRECTIVE_HELP, name))
      throw new UserError(`'${name}' is one of the assembler's own words. Choose another name.`);
    const isTaken = unitsOf(workspace, renamed[0].document)
      .filter((unit) => renamed.some(({ document }) => unit.includes(document)))
      .some((unit) => symbolsIn(unit, name).length > 0);
    if (isTaken && name !== renamed[0].word.text)
      throw new UserError(`'${name}' is in use already. Choose another name.`);
  }

  return {
    complete: (document, at) => complete(workspace, document, at),
    outline: outlineOf,
    hover(document, at) {
      const here = occurrenceAt(document, at);
      const value = here && helpFor(workspace, here);
      if (!value) return undefined;
      return { contents: { kind: 'markdown', value }, range: locationOf(here).range };
    },
    definition(document, at) {
      const here = occurrenceAt(document, at);
      const included = here?.word.role === 'include' && includedBy(workspace, here);
      if (included) return [{ uri: included.uri, range: FIRST_LINE }];
      return occurrencesAt(document, at).filter(defines).map(locationOf);
    },
    references: (document, at, withDeclarations) =>
      occurrencesAt(document, at)
        .filter((each) => withDeclarations || !defines(each))
        .map(locationOf),
    prepareRename(document, at) {
      renamedAt(document, at);
      return locationOf(occurrenceAt(document, at)!).range;
    },
    rename(document, at, newText) {
      const renamed = renamedAt(document, at);
      checkNewName(newText, renamed);
      const changes: Record<string, lsp.TextEdit[]> = {};
      for (const { uri, range } of renamed.map(locationOf))
        (changes[uri] ??= []).push({ range, newText });
      return { changes };
    },
  };
}
