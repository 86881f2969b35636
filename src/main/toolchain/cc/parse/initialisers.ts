/**
 * Reads an initialiser into a flat list of entries, each a value with its offset in the object.
 *
 * C lets inner braces be left out, so each pair of braces keeps a stack of levels: the aggregates
 * that are being filled, each with the index of its next part. A value that cannot fill the next
 * part whole pushes a level for that part, and a level that is full is popped. A designator cuts
 * the stack back to the braces' own aggregate and descends from there. A later initialiser of a
 * whole aggregate cancels the earlier entries inside it (entry-list.ts).
 */
import { assignable } from '../check/conversions';
import * as fold from '../check/fold';
import { endOf, imageOf } from '../check/image';
import { LIMITS } from '../limits';
import { fail, refuse } from '../report';
import type { Position } from '../tokenize/source-file';
import type { Token } from '../tokenize/token';
import {
  newVariable,
  type Expression,
  type Initialiser,
  type Subobject,
  type Variable,
} from '../tree';
import { compatibleUnqualified } from '../types/compatibility';
import { quote } from '../types/spelling';
import {
  arrayOf,
  isAggregate,
  isComplete,
  qualified,
  sizeHolderOf,
  sizeOf,
  UNALIGNED,
  type RecordBody,
  type Type,
} from '../types/type';
import { isIdentifier } from './cursor';
import { EntryList } from './entry-list';
import { assignment, constantInteger } from './expressions';
import type { Parser } from './parser';

/** An aggregate that is being filled, and which of its parts comes next. */
interface Level extends Subobject {
  index: number;
}

/** GNU's `[first ... last]`: what the first element gets is repeated for `count` more. */
interface Repetition {
  count: number;
  stride: number;
}

/** A part that has been read, and the index of its first entry in the list. */
interface Filled {
  part: Subobject;
  first: number;
}

function isUnion(type: Type): boolean {
  return type.kind === 'record' && type.body.keyword === 'union';
}

/** A scalar in braces counts as its own only part. */
function partCount({ type }: Level): number {
  if (type.kind === 'array') return type.length ?? Infinity;
  return type.kind === 'record' ? type.body.members!.length : 1;
}

function advance(level: Level): void {
  level.index = isUnion(level.type) ? partCount(level) : level.index + 1;
}

function stringFor(type: Type, value: Expression): number[] | undefined {
  if (type.kind !== 'array' || type.of.kind !== 'integer' || value.kind !== 'variable')
    return undefined;
  return value.type.kind === 'array' && sizeOf(value.type.of) === type.of.size
    ? value.variable.characters
    : undefined;
}

function fillsWhole(type: Type, value: Expression): boolean {
  if (!isAggregate(type) || stringFor(type, value)) return true;
  return (
    (type.kind === 'record' || value.kind === 'literal') && compatibleUnqualified(type, value.type)
  );
}

class InitialiserReader {
  /** Of the outermost array. */
  length = 0;
  private readonly written = new EntryList();
  /** For the union at each offset, the index of the member that has been given a value. */
  private readonly unionChoices = new Map<RecordBody, Map<number, number>>();

  constructor(private readonly p: Parser) {}

  get entries(): Initialiser {
    return this.written.since(0);
  }

  read(type: Type): void {
    const whole = { type, offset: 0 };
    if (this.p.is('{')) return this.braced(whole, true);
    const value = assignment(this.p);
    if (type.kind === 'array' && !fillsWhole(type, value))
      fail(value.at, "an array's initialiser needs braces");
    this.add(whole, value, true);
  }

  private part(level: Level, at: Position): Subobject {
    const { type, offset, index } = level;
    if (type.kind === 'array') {
      const size = sizeOf(type.of);
      if (offset + (index + 1) * size > LIMITS.objectBytes)
        fail(at, 'this array has more bytes than a 16-bit address reaches');
      return { type: type.of, offset: offset + index * size };
    }
    if (type.kind !== 'record') return { type, offset, bits: level.bits };
    const member = type.body.members![index];
    if (isUnion(type)) this.chooseMember(level, type.body);
    const memberType = qualified(member.type, type.qualifiers & UNALIGNED);
    return { type: memberType, offset: offset + member.offset, bits: member.bits };
  }

  private chooseMember(union: Level, body: RecordBody): void {
    const choices = this.unionChoices.get(body) ?? new Map<number, number>();
    if ((choices.get(union.offset) ?? union.index) !== union.index) this.written.forget(union);
    this.unionChoices.set(body, choices.set(union.offset, union.index));
  }

  private add(place: Subobject, value: Expression, isOutermost: boolean): void {
    const { type, offset } = place;
    const characters = stringFor(type, value);
    const parts =
      value.kind === 'variable'
        ? value.variable.initialiser
        : value.kind === 'literal' && value.initialiser;
    this.written.forget(place);
    if (type.kind === 'array' && characters) {
      const room = type.length ?? Infinity;
      if (characters.length > room)
        this.p.report.warn(value.at, `this string is too long for ${quote(type)}`);
      if (isOutermost) this.length = characters.length + 1;
      this.written.push({
        type: arrayOf(type.of, Math.min(room, characters.length + 1)),
        offset,
        value,
      });
    } else if (parts && isAggregate(type) && fillsWhole(type, value)) {
      if (isOutermost && value.type.kind === 'array') this.length = value.type.length ?? 0;
      for (const entry of parts)
        this.written.push({
          ...entry,
          type: qualified(entry.type, type.qualifiers & UNALIGNED),
          offset: offset + entry.offset,
        });
    } else {
      this.written.push({
        ...place,
        value: assignable(this.p.report, value, type, 'the initialiser'),
      });
    }
  }

  private braced(whole: Subobject, isOutermost = false): void {
    const { p } = this;
    p.expect('{');
    this.written.forget(whole);
    const levels: Level[] = [{ ...whole, index: 0 }];
    while (!p.is('}')) {
      const repetitions = p.dispensable(() => this.designation(levels));
      if (!repetitions) p.accept('=');
      const filled = p.dispensable(() => this.item(levels, isOutermost));
      if (filled && repetitions) this.repeat(filled, repetitions);
      if (isOutermost) {
        const reached = levels[0].index + Number(levels.length > 1);
        this.length = Math.max(this.length, reached);
      }
      if (!p.accept(',')) break;
    }
    p.expect('}');
  }

  /** Reads one value or one list into the next part. */
  private item(levels: Level[], isOutermost: boolean): Filled | undefined {
    const { p } = this;
    const at = p.token;
    const value = p.is('{') ? undefined : assignment(p);
    const [root] = levels;
    if (value && levels.length === 1 && root.index === 0 && stringFor(root.type, value)) {
      this.add(root, value, isOutermost);
      root.index = root.type.kind === 'array' ? (root.type.length ?? this.length) : 0;
      return undefined;
    }
    for (;;) {
      const level = levels[levels.length - 1];
      if (level.index >= partCount(level)) {
        if (level === root) return this.excess(root, at, value);
        levels.pop();
        advance(levels[levels.length - 1]);
        continue;
      }
      const part = this.part(level, at);
      if (value && !fillsWhole(part.type, value)) {
        if (!sizeOf(part.type) && isComplete(part.type))
          fail(at, `${quote(part.type)} has no room for a value`);
        levels.push({ ...part, index: 0 });
        continue;
      }
      const first = this.written.count;
      if (value) this.add(part, value, false);
      else p.nested(() => this.braced(part));
      advance(level);
      return { part, first };
    }
  }

  private excess(root: Level, at: Token, value: Expression | undefined): undefined {
    const { p } = this;
    p.report.warn(at, `there are more initialisers than ${quote(root.type)} has room for`);
    for (let depth = 0; !value && p.token.kind !== 'end';) {
      const { text } = p.next();
      depth += Number(text === '{') - Number(text === '}');
      if (!depth) break;
    }
  }

  private repeat({ part, first }: Filled, repetitions: Repetition[]): void {
    let distances = [0];
    for (const { count, stride } of repetitions) {
      const steps = Array.from({ length: stride ? count + 1 : 1 }, (_, step) => step * stride);
      distances = distances.flatMap((distance) => steps.map((step) => distance + step));
    }
    if (distances.length === 1) return;
    const original = this.written.since(first);
    const changing = original.find(({ value }) => fold.hasEffects(value));
    if (changing) refuse(changing.value.at, 'side effects in the initialiser of a range');
    for (const distance of distances.slice(1)) {
      this.written.forget({ ...part, offset: part.offset - distance });
      for (const entry of original)
        this.written.push({ ...entry, offset: entry.offset - distance });
    }
  }

  /**
   * designation = ("[" constant ("..." constant)? "]" | "." name)+ "="? | name ":"
   *
   * Moves `levels` to the part that the designators name, if there are any.
   */
  private designation(levels: Level[]): Repetition[] {
    const { p } = this;
    const repetitions: Repetition[] = [];
    const isOldStyle = isIdentifier(p.token) && p.peek().text === ':';
    if (!isOldStyle && !p.is('.') && !p.is('[')) return repetitions;
    levels.length = 1;
    for (;;) {
      if (p.is('[')) repetitions.push(this.designateElement(levels[levels.length - 1]));
      else this.designateMember(levels);
      if (isOldStyle || (!p.is('.') && !p.is('['))) break;
      this.descend(levels);
    }
    p.accept(isOldStyle ? ':' : '=');
    return repetitions;
  }

  private descend(levels: Level[]): void {
    levels.push({ ...this.part(levels[levels.length - 1], this.p.token), index: 0 });
  }

  /** A range is read into its last element, from which the list goes on. */
  private designateElement(level: Level): Repetition {
    const { p } = this;
    const { type } = level;
    const open = p.expect('[');
    if (type.kind !== 'array') fail(open, `${quote(type)} is not an array, so it has no elements`);
    const first = Number(constantInteger(p, 'an index'));
    const last = p.accept('...') ? Number(constantInteger(p, 'an index')) : first;
    p.expect(']');
    if (first < 0 || last < first || last >= Math.min(partCount(level), LIMITS.objectBytes)) {
      fail(open, `this index is outside ${quote(type)}`);
    }
    level.index = last;
    return { count: last - first, stride: sizeOf(type.of) };
  }

  private designateMember(levels: Level[]): void {
    this.p.accept('.');
    const { type } = levels[levels.length - 1];
    this.p.listener?.member(this.p.token, type);
    const name = this.p.identifier("a member's name");
    const path = type.kind === 'record' && type.body.paths.get(name.text);
    if (!path) fail(name, `${quote(type)} has no member '${name.text}'`);
    path.forEach((member, depth) => {
      if (depth) this.descend(levels);
      const level = levels[levels.length - 1];
      if (level.type.kind === 'record') level.index = level.type.body.members!.indexOf(member);
    });
  }
}

/**
 * initialiser = assignment | "{" (item ("," item)* ","?)? "}"
 * item = designation? initialiser
 *
 * Also completes the type `declared`, if it is an array with no length.
 */
export function initialiser(p: Parser, declared: Type): { type: Type; entries: Initialiser } {
  if (sizeHolderOf(declared)) fail(p.token, 'a variable-length array cannot have an initialiser');
  if (declared.kind === 'function' || (declared.kind !== 'array' && !isComplete(declared))) {
    fail(p.token, `${quote(declared)} cannot be initialised, since its size is not known`);
  }
  const reader = new InitialiserReader(p);
  if (!p.skips?.('initialiser')) p.nested(() => reader.read(declared));
  const isOpen = declared.kind === 'array' && declared.length === undefined;
  return {
    type: isOpen ? { ...declared, length: reader.length } : declared,
    entries: reader.entries,
  };
}

export function initialiseStatic(variable: Variable, entries: Initialiser): void {
  const image = imageOf(entries, sizeOf(variable.type));
  if ('kind' in image)
    fail(image.at, 'a static object must be initialised by constants, and this is not one');
  variable.image = image;
}

/** A local has no room for the elements of a flexible member. */
export function requireWithin(type: Type, entries: Initialiser): void {
  const beyond = entries.find((entry) => endOf(entry) > sizeOf(type));
  if (beyond)
    fail(beyond.value.at, 'only a static object can have its flexible member initialised');
}

export function literalOf(p: Parser, type: Type, entries: Initialiser, at: Token): Expression {
  if (p.function) {
    requireWithin(type, entries);
    return { kind: 'literal', type, at, variable: newVariable('', type, at), initialiser: entries };
  }
  const variable = p.newStatic('', type, at, 'none');
  initialiseStatic(variable, entries);
  variable.initialiser = entries;
  return fold.reference(variable, at);
}

export function compoundLiteral(p: Parser, declared: Type): Expression {
  const at = p.token;
  const { type, entries } = initialiser(p, declared);
  return literalOf(p, type, entries, at);
}
