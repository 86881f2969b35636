/**
 * The C parser: recursive descent, which checks types and folds constants as it builds the tree.
 * The main functions are headed by their grammar rules, in which `?` means optional, `*` any
 * number, `+` at least one, and quoted text is a token. Most rules leave out where attributes may
 * stand.
 */
import type { Reporter } from '../report';
import type { Token } from '../tokenize/token';
import type { Unit } from '../tree';
import { externalDeclaration } from './declarations';
import { prepareTokens } from './keywords';
import { completeLinked } from './linkage';
import { Parser } from './parser';

/** Parses and checks a translation unit. It is fit to compile only if `report` has no errors. */
export function parse(tokens: readonly Token[], report: Reporter): Unit {
  const p = new Parser(prepareTokens(tokens), report);
  while (p.token.kind !== 'end') p.recovering(() => externalDeclaration(p));
  for (const variable of p.linked.values()) completeLinked(p, variable);
  return p.unit;
}
