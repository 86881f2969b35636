/**
 * A quick guess at what a source includes, mentions and defines, a hundred times cheaper than
 * compiling it. It knows nothing of macros or of which side of an `#if` counts, so it only says
 * which files are worth compiling.
 *
 * For C, comments, literals and directives are blanked out. What is left outside all braces is cut
 * into declarations. Unless one is `static`, `extern` or a `typedef`, each name in it that stands
 * where a declarator would is taken for a definition, but for a function with no body.
 */
import { readFileSync } from 'node:fs';
import { languageOf, type LanguageName } from '../../../shared/languages';
import { statusOf } from '../../host/paths';
import { decodeSource } from '../../host/source-text';
import type { HeaderName } from '../../toolchain/cc/preprocess/includes';

const LARGEST_SOURCE = 2 << 20;
const MOST_REMEMBERED = 20_000;

export interface Skim {
  includes: HeaderName[];
  /** Its identifiers, as C spells them: with no leading underscore from assembly. */
  mentions: Set<string>;
  defines: Set<string>;
  /** It seems to be where a program starts. `perhaps` if that is under an `#if`. */
  isProgram: 'yes' | 'perhaps' | 'no';
}

const NOTHING: Skim = { includes: [], mentions: new Set(), defines: new Set(), isProgram: 'no' };

const COMMENT_OR_LITERAL = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>)/gm;
const C_TOKEN = /^[ \t]*#[ \t]*(\w*).*|\w+|[^\s\w]/gm;
const NOT_EXPORTED = new Set(['static', 'extern', 'typedef']);
const isName = (token: string | undefined): boolean => /^[A-Za-z_]/.test(token ?? '');

/** The tokens outside braces, with `{` for each body, and whether an `#if` is around `main`. */
function topLevelOf(code: string): { tokens: string[]; isMainConditional: boolean } {
  const tokens: string[] = [];
  const depthsAtIf: number[] = [];
  let [depth, isMainConditional] = [0, true];
  for (const [token, directive] of code.matchAll(C_TOKEN)) {
    if (directive?.startsWith('if')) depthsAtIf.push(depth);
    // Each side of an #if may open the same function.
    else if (directive?.startsWith('el')) depth = depthsAtIf.at(-1) ?? depth;
    else if (directive === 'endif') depthsAtIf.pop();
    if (directive !== undefined) continue;
    if (depth === 0 && token !== '}') tokens.push(token);
    if (depth === 0 && token === 'main' && depthsAtIf.length === 0) isMainConditional = false;
    if (token === '{') depth++;
    if (token === '}') depth = Math.max(0, depth - 1);
  }
  return { tokens, isMainConditional };
}

function afterBrackets(tokens: string[], open: number): number {
  let [at, depth] = [open, 0];
  do {
    if (tokens[at] === '(' || tokens[at] === '[') depth++;
    if (tokens[at] === ')' || tokens[at] === ']') depth--;
    // An unclosed bracket must not hide the rest of a file that is half typed.
    if (tokens[at] === '{') return at;
  } while (++at < tokens.length && depth > 0);
  return at;
}

/** Old C lists a function's parameters by name, and declares them between that and its body. */
function isOldStyleHead(tokens: string[], open: number, end: number): boolean {
  const parameters = tokens.slice(open + 1, end - 1);
  const areNames = parameters.every((token, index) => (index % 2 ? token === ',' : isName(token)));
  if (!areNames || !isName(tokens[end])) return false;
  const declaration = tokens.slice(end, tokens.indexOf(';', end));
  return (
    !declaration.includes('{') &&
    declaration.some((token) => isName(token) && parameters.includes(token))
  );
}

function definitionsIn(tokens: string[]): Set<string> {
  const names = new Set<string>();
  let [isExported, isInitialiser, isOldHead] = [true, false, false];
  for (let at = 0; at < tokens.length; at++) {
    const [token, next] = [tokens[at], tokens[at + 1]];
    const endsFunction = token === '{' && (tokens[at - 1] === ')' || isOldHead);
    if (endsFunction || (token === ';' && !isOldHead))
      [isExported, isInitialiser, isOldHead] = [true, false, false];
    else if (token === '=' || token === ',') isInitialiser = token === '=';
    else if (token === '[') at = afterBrackets(tokens, at) - 1;
    else if (NOT_EXPORTED.has(token)) isExported = false;
    else if (isInitialiser || isOldHead) continue;
    else if (token === '(' && next !== '*') at = afterBrackets(tokens, at) - 1;
    else if (isName(token) && next === '(' && tokens[at + 2] !== '*') {
      const end = afterBrackets(tokens, at + 1);
      isOldHead = isOldStyleHead(tokens, at + 1, end);
      if (isExported && (isName(tokens[end]) || tokens[end] === '{' || tokens[end] === ')'))
        names.add(token);
      at = end - 1;
    } else if (isName(token) && isExported && /^[=,;[)]$/.test(next ?? ';')) names.add(token);
  }
  return names;
}

function skimC(text: string): Skim {
  const uncommented = text
    .replaceAll('\\\n', '')
    .replace(COMMENT_OR_LITERAL, (found) => (found.startsWith('/') ? ' ' : found));
  const includes = [...uncommented.matchAll(INCLUDE)].map(([, quoted, angled]) => ({
    name: (quoted ?? angled).replaceAll('\\', '/'),
    quoted: quoted !== undefined,
  }));
  const code = uncommented.replace(COMMENT_OR_LITERAL, '0');
  const { tokens, isMainConditional } = topLevelOf(code);
  const defines = definitionsIn(tokens);
  const isProgram = !defines.has('main') ? 'no' : isMainConditional ? 'perhaps' : 'yes';
  return { includes, mentions: new Set(code.match(/[A-Za-z_]\w*/g)), defines, isProgram };
}

/** The linker's `_main` is C's `main`. */
export const spelledAsInC = (symbol: string): string => symbol.replace(/^_/, '');

function skimAssembly(text: string): Skim {
  const code = text.replace(/\/.*/g, '');
  const namesIn = (some: string): string[] => some.match(/[A-Za-z_.~][\w.~]*/g) ?? [];
  const globals = new Set((code.match(/\.(globl|comm)\b[^;\n]*/g) ?? []).flatMap(namesIn));
  const labels = (code.match(/[\w.~]+[ \t]*[:=]|\.comm\s+[\w.~]+/g) ?? []).flatMap(namesIn);
  const exported = labels.filter((name) => globals.has(name) && name !== '.comm');
  const starts = exported.includes('_main') || exported.includes('start');
  const isOnItsOwn = exported.length === 0 && code.trim() !== '';
  return {
    includes: [],
    mentions: new Set(namesIn(code).map(spelledAsInC)),
    defines: new Set(exported.map(spelledAsInC)),
    // With nothing to offer another file, it starts at its first word.
    isProgram: starts || isOnItsOwn ? 'yes' : 'no',
  };
}

const SKIMMERS: Record<LanguageName, (text: string) => Skim> = { c: skimC, assembly: skimAssembly };

/** What has no known extension is taken for C, as an `#include` takes it. */
export const skimText = (path: string, text: string): Skim =>
  SKIMMERS[languageOf(path) ?? 'c'](text);

const remembered = new Map<string, { stamp: string; skim: Skim }>();

/** A file that cannot be read has nothing. */
export function skimFile(path: string): Skim {
  const status = statusOf(path);
  if (!status?.isFile() || status.size > LARGEST_SOURCE) return NOTHING;
  const stamp = `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
  const known = remembered.get(path);
  if (known?.stamp === stamp) return known.skim;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  try {
    const skim = skimText(path, decodeSource(readFileSync(path)).text);
    remembered.set(path, { stamp, skim });
    return skim;
  } catch {
    return NOTHING;
  }
}
