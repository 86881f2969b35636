/**
 * Proves a rename harmless by trying it. Each source is read before and after the change, and the
 * names that it meets must fall into the same groups, in the same order, with no new error. That one
 * test finds a clash in a scope, a name that hides another or is hidden, a macro that captures the
 * new name, and a name that `##` builds from the old one.
 */
import { basename } from 'node:path';
import { UserError } from '../../../../shared/errors';
import type { Token } from '../../../toolchain/cc/tokenize/token';
import type { Program } from './program';
import { isExternal, type Entity, type Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import { endOf, Source } from './source';

/** The tokens to be renamed in each file, in order. */
type Edits = ReadonlyMap<Source, Token[]>;

/** The text up to `end`, after the rename. */
function renamed(source: Source, edits: Edits, name: string, end = source.text.length): string {
  let [text, at] = ['', 0];
  for (const token of edits.get(source) ?? []) {
    if (token.offset >= end) break;
    text += source.text.slice(at, token.offset) + name;
    at = endOf(token);
  }
  return text + source.text.slice(at, end);
}

/** The first name of `before` that has another meaning in `after`. */
function firstChanged(
  before: Occurrence[],
  after: Occurrence[],
  old: string,
): Occurrence | undefined {
  const partners = new Map<Entity, Entity>();
  return before.find(({ entity, role }, index) => {
    if (after[index]?.role !== role) return true;
    const other = after[index].entity;
    if (!partners.has(entity) && !partners.has(other))
      partners.set(entity, other).set(other, entity);
    const isRelinked = isExternal(entity) && entity.name !== old && entity.name !== other.name;
    return partners.get(entity) !== other || entity.kind !== other.kind || isRelinked;
  });
}

function where({ file, offset }: Token): string {
  return `line ${file.lineOf(offset).line} of ${basename(file.path)}`;
}

export function requireSameMeaning(
  program: Program,
  readings: Reading[],
  edits: Edits,
  name: string,
): void {
  const old = [...edits.values()][0][0].text;
  const changed = new Map<Source, Source>();
  for (const source of edits.keys()) {
    changed.set(source, new Source(source.path, renamed(source, edits, name), source.uri, false));
  }
  for (const { root, focus, preprocessor } of readings) {
    if (![...preprocessor.sources].some((source) => edits.has(source))) continue;
    const { place, keepsArguments } = focus;
    const wants = ({ text }: Token): boolean => !place || text === old || text === name;
    const movedPlace = place && {
      source: changed.get(place.source) ?? place.source,
      offset: renamed(place.source, edits, name, place.offset).length,
    };
    const before = program.read(root, { wants, place, keepsArguments });
    const after = program.read(root, { wants, place: movedPlace, keepsArguments }, changed);
    const [was, is] = [before, after].map(({ names }) => names.occurrences);
    const culprit = firstChanged(was, is, old) ?? is[was.length];
    if (!culprit && after.report.errors <= before.report.errors) continue;

    const rival =
      was.find(
        ({ token, entity, role }) =>
          token.text === name && role !== 'use' && entity === culprit?.entity,
      ) ??
      was.find(({ token, role }) => token.text === name && role !== 'use') ??
      was.find(({ token }) => token.text === name);
    if (rival)
      throw new UserError(
        `'${name}' would clash with the ${rival.entity.kind} of that name on ${where(rival.token)}.`,
      );
    const at = culprit ? where(culprit.token) : basename(root.path);
    throw new UserError(`Renaming '${old}' to '${name}' would change the meaning of ${at}.`);
  }
}
