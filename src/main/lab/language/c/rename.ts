import type * as lsp from 'vscode-languageserver';
import { UserError } from '../../../../shared/errors';
import { pathWithin } from '../../../host/paths';
import { isReserved } from '../../../toolchain/cc/parse/keywords';
import { scanToken } from '../../../toolchain/cc/tokenize/tokenize';
import { isTakenInAssembly, type AssemblyMention } from './assembly-names';
import type { Library } from './library';
import { findMentions, groupBy, Search, type Found, type Mention } from './mentions';
import type { Program } from './program';
import { isExternal } from './read/entity';
import { mentionsInAssembly } from './references';
import { requireSameMeaning } from './rename-check';
import { rangeOf, Source, type WrittenToken } from './source';

const LONGEST_NAME = 200;

interface Target extends Found {
  token: WrittenToken;
  inAssembly: AssemblyMention[];
}

function isKeyword(name: string): boolean {
  return isReserved(name) || /^(defined|_Pragma|__VA_\w+__|__builtin_\w*)$/.test(name);
}

/** The reason why it must keep its name, if there is one. */
function obstacle(program: Program, library: Library, target: Target): string | undefined {
  const { token, mentions, inAssembly } = target;
  const { text: name } = token;
  const { workspace } = program;
  const externals = mentions.filter(({ entity }) => isExternal(entity));
  const isOwn =
    externals.some(
      ({ entity: { binding } }) =>
        binding?.kind === 'variable' && (binding.definition || binding.image),
    ) || inAssembly.some(({ isDefinition }) => isDefinition);
  const mayBeLibrarys = (externals.length > 0 && !isOwn) || !mentions.length;
  if (
    mentions.some(({ written }) => written?.file.isLibrary) ||
    (mayBeLibrarys && library.names.has(name))
  ) {
    return 'it belongs to the C library';
  }
  if (externals.length && name === 'main') return 'the program starts there';
  // The compiler's own macros, and those of flags, are defined in no file.
  const inFiles = mentions.filter((each) => each.token.file instanceof Source);
  if (inFiles.some(({ written }) => !written)) return 'a macro makes the name with ##';
  const outside = inFiles.find(
    ({ written }) =>
      written!.file !== token.file &&
      pathWithin(workspace.folder, written!.file.path) === undefined,
  );
  if (outside) return `it is in ${outside.written!.file.path}, outside the project`;
  const isFromFlags = ({ entity, reading }: Mention): boolean => {
    const { defines, undefines } = workspace.settingsOf(reading.root.path);
    return (
      entity.kind === 'macro' &&
      [...defines, ...undefines].some((flag) => flag.split(/[=(]/)[0] === name)
    );
  };
  if (mentions.some(isFromFlags)) return "the project's flags name it";
  const isDefined = externals.length
    ? isOwn || externals.some(({ role }) => role === 'definition')
    : mentions.some(({ role, written }) => role !== 'use' && written);
  return isDefined ? undefined : 'the project does not define it';
}

function targetAt(program: Program, library: Library, source: Source, offset: number): Target {
  const token = source.nameAt(offset);
  if (!token || isKeyword(token.text)) throw new UserError('There is no name here to rename.');
  const found = findMentions(program, token, 'rename');
  const target = { ...found, token, inAssembly: mentionsInAssembly(program, found.mentions) };
  const reason = obstacle(program, library, target);
  if (reason) throw new UserError(`'${token.text}' cannot be renamed: ${reason}.`);
  return target;
}

function requireIdentifier(name: string): void {
  if (name.length > LONGEST_NAME)
    throw new UserError(`A name may have ${LONGEST_NAME} characters at most.`);
  const [kind, end] = name ? scanToken(name, 0) : [];
  if (kind !== 'name' || end !== name.length) {
    throw new UserError(
      `'${name}' is no name in C: use letters, digits and _, and start with no digit.`,
    );
  }
  if (isKeyword(name)) {
    throw new UserError(`'${name}' is a keyword of C.`);
  }
}

/** The linker knows one space of names, whatever each source declares. */
function requireFreeAtLink(program: Program, library: Library, target: Target, name: string): void {
  const own = target.mentions.filter(({ entity }) => isExternal(entity));
  if (!own.length) return;
  const inLibrary = library.names.get(name);
  if (inLibrary && isExternal(inLibrary.declaration.entity)) {
    throw new UserError(`The C library already has '${name}', in <${inLibrary.header}>.`);
  }
  const isInOwnProgram = ({ reading }: Mention): boolean =>
    !reading.definesMain ||
    own.some((each) => !each.reading.definesMain || each.reading.root === reading.root);
  const others = new Search(program, name, program.files()).mentions;
  const isTaken = others.some((each) => isExternal(each.entity) && isInOwnProgram(each));
  if (isTaken || isTakenInAssembly(program.workspace, name)) {
    throw new UserError(
      `The project already has a function or an external variable named '${name}'.`,
    );
  }
}

export function prepareRename(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): lsp.Range {
  return rangeOf(targetAt(program, library, source, offset).token);
}

export function rename(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
  name: string,
): lsp.WorkspaceEdit {
  requireIdentifier(name);
  const target = targetAt(program, library, source, offset);
  if (name === target.token.text) return { changes: {} };
  const tokens = [...new Set(target.mentions.map(({ written }) => written!))].sort(
    (a, b) => a.offset - b.offset,
  );
  requireFreeAtLink(program, library, target, name);
  requireSameMeaning(
    program,
    target.readings,
    groupBy(tokens, ({ file }) => file),
    name,
  );
  const changes: Record<string, lsp.TextEdit[]> = {};
  const places = [
    ...tokens.map((token) => ({ uri: token.file.uri, range: rangeOf(token) })),
    ...target.inAssembly.map(({ location }) => location),
  ];
  for (const { uri, range } of places) (changes[uri] ??= []).push({ range, newText: name });
  return { changes };
}
