/**
 * Plain assignability will not do to compare two versions of a type: it misses an optional field
 * or a choice that has gone, and objects to a choice that is new.
 */
import ts from 'typescript';

/** Whether a script hands such a value to the lab, or gets it from the lab. */
export type Way = 'taken' | 'given';

const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
const isOptional = ({ flags }: ts.Symbol): boolean => (flags & ts.SymbolFlags.Optional) !== 0;

/** What a script could do with `old`, and cannot with `now`. */
export function typeLosses(
  checker: ts.TypeChecker,
  old: ts.Type,
  now: ts.Type,
  way: Way,
  path: string,
): string[] {
  const spell = (type: ts.Type): string => checker.typeToString(type);
  const isRecord = (type: ts.Type): boolean =>
    (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0 &&
    type.symbol?.name !== 'Uint8Array' &&
    !checker.isArrayType(type);
  const open = new Set<ts.Type>();

  function* ofFields(old: ts.Type, now: ts.Type, path: string): Generator<string> {
    for (const before of old.getProperties()) {
      const [after, name] = [now.getProperty(before.name), `${path}.${before.name}`];
      if (!after) yield `${name} is gone`;
      else yield* compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), name);
    }
    for (const after of way === 'taken' ? now.getProperties() : []) {
      const before = old.getProperty(after.name);
      if (!isOptional(after) && (!before || isOptional(before)))
        yield `${path}.${after.name} is now required`;
    }
    const [others, othersNow] = [old.getStringIndexType(), now.getStringIndexType()];
    if (others) yield* othersNow ? compare(others, othersNow, `${path}.*`) : [`${path}.* is gone`];
  }

  /** Gives nothing if the two are not even of one kind. */
  function ofMember(old: ts.Type, now: ts.Type, path: string): string[] | undefined {
    if (isRecord(old) && isRecord(now)) return [...ofFields(old, now, path)];
    if (checker.isArrayType(old) && checker.isArrayType(now))
      return compare(old.getNumberIndexType()!, now.getNumberIndexType()!, `${path}[]`);
    return checker.isTypeAssignableTo(old, now) ? [] : undefined;
  }

  /** One more model, state or kind of event is an addition. A new `undefined` is not. */
  const isExpected = (now: ts.Type, old: ts.Type): boolean =>
    checker.isTypeAssignableTo(now, old) ||
    (now.isStringLiteral() && old.isStringLiteral()) ||
    (isRecord(now) && isRecord(old)) ||
    (checker.isArrayType(now) && checker.isArrayType(old));

  function compare(old: ts.Type, now: ts.Type, path: string): string[] {
    // No script uses a `void`, and a type that holds itself is compared once.
    if (old.flags & ts.TypeFlags.Void || open.has(old)) return [];
    open.add(old);
    const lost = membersOf(old).flatMap((before) => {
      const tries = membersOf(now).map((after) => ofMember(before, after, path));
      const [nearest] = tries.filter((each) => !!each).sort((a, b) => a.length - b.length);
      // A script loses nothing when a field that might be absent is always there.
      const isHarmless = way === 'given' && before.flags & ts.TypeFlags.Undefined;
      return nearest ?? (isHarmless ? [] : `${path} can no longer be ${spell(before)}`);
    });
    const surprises = (way === 'given' ? membersOf(now) : [])
      .filter((after) => !membersOf(old).some((before) => isExpected(after, before)))
      .map((after) => `${path} can now be ${spell(after)}`);
    open.delete(old);
    return [...lost, ...surprises];
  }

  return compare(old, now, path);
}
