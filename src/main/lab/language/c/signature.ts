import type * as lsp from 'vscode-languageserver';
import { calledType } from '../../../toolchain/cc/check/calls';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import { spellType } from '../../../toolchain/cc/types/spelling';
import { declarationText, macroHead, macroParameters, parameterTexts } from './declaration-text';
import { bestKnown, documentationOf } from './elsewhere';
import type { Library } from './library';
import { markdown } from '../markdown';
import type { Program } from './program';
import { mainDeclaration, typeOf, type Occurrence } from './read/entity';
import type { Call } from './read/names';
import type { Reading } from './read/reading';
import { punctuator } from './read/repair';
import type { Source } from './source';
import { surroundingsOf } from './surroundings';

/** How far back from the cursor a call may open, in tokens. */
const LONGEST_CALL = 2_000;

/** A parenthesis that is open at the cursor. */
interface Opening {
  open: Token;
  before?: Token;
  commas: number;
}

interface Signature {
  label: string;
  parameters: string[];
  documentation?: string;
}

/** From the innermost out, within the statement or directive. */
function openingsAt(source: Source, offset: number): Opening[] {
  const { tokens } = source;
  const { directive, isInComment } = surroundingsOf(source, offset);
  const openings: Opening[] = [];
  const last = isInComment ? -1 : source.indexBefore(offset);
  for (let at = last, depth = 0, commas = 0; at >= 0 && at > last - LONGEST_CALL; at--) {
    const { text } = tokens[at];
    if (tokens[at] === directive?.[0] || (text === ';' && depth === 0)) break;
    if (text === ',' && depth === 0) commas++;
    else if (/^[)\]}]$/.test(text)) depth++;
    else if (!/^[([{]$/.test(text)) continue;
    else if (depth > 0) depth--;
    else {
      if (text === '(') openings.push({ open: tokens[at], before: tokens[at - 1], commas });
      commas = 0;
    }
  }
  return openings;
}

function macroSignature(
  program: Program,
  reading: Reading,
  occurrence: Occurrence,
): Signature | undefined {
  const { macro } = occurrence;
  if (!macro?.parameters) return undefined;
  const documentation = documentationOf(program, reading, occurrence);
  return { label: macroHead(macro), parameters: macroParameters(macro), documentation };
}

function callSignature(
  program: Program,
  library: Library,
  own: Reading,
  { callee, named }: Call,
): Signature | undefined {
  const known = named && bestKnown(program, library, { reading: own, occurrence: named });
  const { reading = own, occurrence } = known ?? {};
  if (occurrence?.macro) return macroSignature(program, reading, occurrence);
  const declaration = occurrence && mainDeclaration(occurrence.entity);
  const declared = declaration?.wording?.type ?? (occurrence && typeOf(occurrence.entity));
  const type = calledType(declared ?? callee.type);
  if (!type) return undefined;
  const parameters = parameterTexts(reading.names, type);
  const list = `(${parameters.join(', ') || (type.parameters ? 'void' : '')})`;
  const written = declaration && declarationText(reading.names, declaration);
  return {
    // A typedef may hide the parameters.
    label: written?.includes(list)
      ? written
      : spellType(type.returns, `${occurrence?.entity.name ?? '(*)'}${list}`),
    parameters,
    documentation: occurrence && documentationOf(program, reading, occurrence),
  };
}

function helpFor(
  { label, parameters, documentation }: Signature,
  commas: number,
): lsp.SignatureHelp {
  let at = label.indexOf(`(${parameters.join(', ')})`) + 1;
  const ranges = parameters.map(({ length }): lsp.ParameterInformation => {
    at += length + 2;
    return { label: [at - length - 2, at - 2] };
  });
  const isVariadic = parameters.at(-1)?.endsWith('...');
  return {
    signatures: [
      { label, parameters: ranges, documentation: documentation && markdown(documentation) },
    ],
    activeSignature: 0,
    activeParameter: isVariadic ? Math.min(commas, parameters.length - 1) : commas,
  };
}

export function signature(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): lsp.SignatureHelp | undefined {
  const openings = openingsAt(source, offset);
  if (!openings.length) return undefined;
  const wanted = new Set(openings.map(({ open }) => open));
  const reading = program.readFor(source, {
    wants: (token) => token.text === '(' && wanted.has(token.original ?? token),
    place: { source, offset },
    keepsArguments: true,
    skipsInitialisers: true,
  });
  const { directive } = surroundingsOf(source, offset);
  if (directive?.[1]?.text === 'define' && !reading.names.calls.length) {
    reading.readStatements(
      directive.slice(2).map((token, index) => (index ? token : punctuator(';', token))),
    );
  }
  for (const { open, before, commas } of openings) {
    const use = before && reading.occurrencesOf(before).find(({ role }) => role === 'use');
    const call = reading.names.calls.find((each) => (each.open.original ?? each.open) === open);
    const found =
      (use && macroSignature(program, reading, use)) ??
      (call && callSignature(program, library, reading, call));
    if (found) return helpFor(found, commas);
  }
  return undefined;
}
