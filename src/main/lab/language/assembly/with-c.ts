/** Assembly's `_name` is C's `name`. C's service knows both, so it answers for a name that C has. */
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { UserError } from '../../../../shared/errors';
import { languageOf } from '../../../../shared/languages';
import type { LanguageService, Workspace } from '../service';
import { isSymbol } from './read-source';
import type { AssemblyService } from './service';
import { occurrenceAt } from './symbols';

/** Comments, locals and members may have the same spelling, and each try reads a file. */
const MOST_TRIES = 40;

type PlaceInC = [document: TextDocument, at: lsp.Position];

function* spellingsOf(name: string, workspace: Workspace): Generator<PlaceInC> {
  const word = new RegExp(`\\b${name}\\b`, 'g');
  for (const path of workspace.files().filter((each) => languageOf(each) === 'c')) {
    const document = workspace.document(path);
    for (const { index } of document?.getText().matchAll(word) ?? [])
      yield [document!, document!.positionAt(index)];
  }
}

export function withC(
  assembly: AssemblyService,
  c: LanguageService,
  workspace: Workspace,
): LanguageService {
  /** A place in C among whose references is this one in assembly. */
  async function placeInC(document: TextDocument, at: lsp.Position): Promise<PlaceInC | undefined> {
    const word = occurrenceAt(document, at)?.word;
    if (!word || !isSymbol(word) || !/^_\w+$/.test(word.text)) return undefined;
    const isHere = ({ uri, range }: lsp.Location): boolean =>
      uri === document.uri && document.offsetAt(range.end) === word.end;
    let tries = 0;
    for (const place of spellingsOf(word.text.slice(1), workspace)) {
      if ((await c.references?.(...place, true))?.some(isHere)) return place;
      if (++tries === MOST_TRIES) break;
    }
    return undefined;
  }

  return {
    ...assembly,
    async definition(document, at) {
      const own = await assembly.definition(document, at);
      const place = own?.length ? undefined : await placeInC(document, at);
      return place ? c.definition?.(...place) : own;
    },
    async hover(document, at) {
      const own = await assembly.hover(document, at);
      const isDefined = !own || (await assembly.definition(document, at))?.length;
      const place = isDefined ? undefined : await placeInC(document, at);
      const inC = place && (await c.hover?.(...place));
      return inC ? { ...own, contents: inC.contents } : own;
    },
    async references(document, at, withDeclarations) {
      const place = await placeInC(document, at);
      if (place) return c.references?.(...place, withDeclarations);
      return assembly.references(document, at, withDeclarations);
    },
    async prepareRename(document, at) {
      const place = await placeInC(document, at);
      if (!place) return assembly.prepareRename(document, at);
      await c.prepareRename?.(...place);
      return (await assembly.hover(document, at))?.range;
    },
    async rename(document, at, name) {
      const place = await placeInC(document, at);
      if (!place) return assembly.rename(document, at, name);
      if (name.startsWith('_')) return c.rename?.(...place, name.slice(1));
      throw new UserError(`C uses this name too, so it must begin with an underscore: _${name}.`);
    },
  };
}
