/** What the editor knows of C. docs/compiler.md says how it uses the compiler's front end. */
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { LanguageService, Workspace } from '../service';
import { complete } from './complete/complete';
import { definition } from './definition';
import { hover } from './hover';
import { Library } from './library';
import { outline } from './outline';
import { Program } from './program';
import { references } from './references';
import { prepareRename, rename } from './rename';
import { signature } from './signature';
import type { Source } from './source';

export function cService(workspace: Workspace): LanguageService {
  const program = new Program(workspace);
  let library: Library | undefined;

  function at<Rest extends unknown[], Result>(
    answer: (
      program: Program,
      library: Library,
      source: Source,
      offset: number,
      ...rest: Rest
    ) => Result,
  ): (document: TextDocument, position: lsp.Position, ...rest: Rest) => Result {
    return (document, position, ...rest) => {
      const source = program.sourceOf(document);
      library ??= new Library(program);
      return answer(program, library, source, source.offsetAt(position), ...rest);
    };
  }

  return {
    complete: at(complete),
    hover: at(hover),
    signature: at(signature),
    definition: at(definition),
    references: at((_, __, source, offset, withDeclarations: boolean) =>
      references(program, source, offset, withDeclarations),
    ),
    prepareRename: at(prepareRename),
    rename: at(rename),
    outline: (document) => outline(program, program.sourceOf(document)),
  };
}
