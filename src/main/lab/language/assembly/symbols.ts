/**
 * Finds all the words that mean one symbol. A unit is a source with the files that it includes. A
 * name that a unit defines and does not declare global is its own; any other is the linker's, and
 * is the same in every unit that leaves it to the linker too.
 */
import { dirname, resolve } from 'node:path';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { sourceLanguageOf } from '../../../../shared/languages';
import type { Workspace } from '../service';
import { isDefinition, isSymbol, wordsOf, type Word } from './read-source';

export interface Occurrence {
  document: TextDocument;
  word: Word;
}

export interface Found {
  occurrences: Occurrence[];
  /** The linker knows it, so other languages may use it too. */
  isGlobal: boolean;
}

type Unit = TextDocument[];

export function occurrenceAt(document: TextDocument, at: lsp.Position): Occurrence | undefined {
  const offset = document.offsetAt(at);
  const word = wordsOf(document).findLast(({ start, end }) => start <= offset && offset <= end);
  return word && { document, word };
}

export function locationOf({ document, word }: Occurrence): lsp.Location {
  const range = { start: document.positionAt(word.start), end: document.positionAt(word.end) };
  return { uri: document.uri, range };
}

export function includedBy(
  workspace: Workspace,
  { document, word }: Occurrence,
): TextDocument | undefined {
  return workspace.document(resolve(dirname(workspace.pathOf(document)), word.text));
}

function unitOf(workspace: Workspace, source: TextDocument): Unit {
  const files = new Set([source]);
  for (const document of files) {
    for (const word of wordsOf(document)) {
      const included = word.role === 'include' && includedBy(workspace, { document, word });
      if (included) files.add(included);
    }
  }
  return [...files];
}

/** The project's units; with `own` among their files, even if nothing includes it. */
export function unitsOf(workspace: Workspace, own?: TextDocument): Unit[] {
  const units = workspace
    .files()
    .filter((path) => sourceLanguageOf(path) === 'assembly')
    .flatMap((path) => workspace.document(path) ?? [])
    .map((source) => unitOf(workspace, source));
  return !own || units.some((unit) => unit.includes(own))
    ? units
    : [...units, unitOf(workspace, own)];
}

export function symbolsIn(unit: Unit, name?: string): Occurrence[] {
  return unit.flatMap((document) =>
    wordsOf(document)
      .filter((word) => (name === undefined || word.text === name) && isSymbol(word))
      .map((word) => ({ document, word })),
  );
}

function isLinkers(occurrences: Occurrence[]): boolean {
  const words = occurrences.map(({ word }) => word);
  return (
    words.some(({ role }) => role === 'declaration' || role === 'common') ||
    !words.some(isDefinition)
  );
}

/** A file that several units include has its words in each. */
const distinct = (occurrences: Occurrence[]): Occurrence[] => [
  ...new Map(occurrences.map((each) => [each.word, each])).values(),
];

export function findGlobal(units: Unit[], name: string): Occurrence[] {
  return distinct(
    units
      .map((unit) => symbolsIn(unit, name))
      .filter(isLinkers)
      .flat(),
  );
}

/** `1f` means the next `1:` and `1b` the last, so each label has the words between its neighbours. */
function findTemporary({ document, word }: Occurrence): Occurrence[] {
  const number = parseInt(word.text);
  const labels: Word[][] = [[], []];
  for (const each of wordsOf(document)) {
    if (each.role !== 'temporary' || parseInt(each.text) !== number) continue;
    labels.at(each.text.endsWith('b') ? -2 : -1)!.push(each);
    if (/\d$/.test(each.text)) labels.push([]);
  }
  return labels.find((words) => words.includes(word))!.map((each) => ({ document, word: each }));
}

export function findSymbol(workspace: Workspace, occurrence: Occurrence): Found {
  const { document, word } = occurrence;
  if (word.role === 'temporary') return { occurrences: findTemporary(occurrence), isGlobal: false };
  const units = unitsOf(workspace, document);
  const inOwn = units
    .filter((unit) => unit.includes(document))
    .flatMap((unit) => symbolsIn(unit, word.text));
  if (isLinkers(inOwn)) {
    return { occurrences: distinct([...inOwn, ...findGlobal(units, word.text)]), isGlobal: true };
  }
  const homes = inOwn.filter((each) => isDefinition(each.word)).map((each) => each.document);
  const users = units.filter((unit) => homes.some((home) => unit.includes(home)));
  const occurrences = distinct(users.flatMap((unit) => symbolsIn(unit, word.text)));
  return { occurrences, isGlobal: false };
}
