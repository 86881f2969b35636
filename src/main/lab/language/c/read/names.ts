import type { Declarator, ParameterList } from '../../../../toolchain/cc/parse/declarators';
import type { Listener, Span } from '../../../../toolchain/cc/parse/listener';
import type { Specifiers } from '../../../../toolchain/cc/parse/specifiers';
import type { Macro } from '../../../../toolchain/cc/preprocess/macro';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import type { Binding, Expression, Label } from '../../../../toolchain/cc/tree';
import type { FunctionType, RecordBody, Type } from '../../../../toolchain/cc/types/type';
import { Source } from '../source';
import type { Entity, EntityKind, Occurrence, Wording } from './entity';
import { PROBE } from './focus';
import type { TolerantParser } from './parser';

export interface Parameters {
  tokens: readonly Token[];
  span: Span;
  list: ParameterList;
}

export interface Call {
  open: Token;
  callee: Expression;
  /** The name just before the parenthesis, if there is one. */
  named?: Occurrence;
}

/** The struct or union that `.` or `->` would look into, whichever of the two is right. */
export function recordBehind(operand: Type): RecordBody | undefined {
  const type =
    operand.kind === 'pointer' ? operand.to : operand.kind === 'array' ? operand.of : operand;
  return type.kind === 'record' ? type.body : undefined;
}

/** Listens to the preprocessor and the parser, and keeps what each name that they met stands for. */
export class Names implements Listener {
  /** The macros' first, and then the rest in the order of the text. */
  readonly occurrences: Occurrence[] = [];
  readonly calls: Call[] = [];
  readonly parameterLists = new Map<FunctionType, Parameters>();
  /** Arrays and records that an error may have given the wrong size. */
  readonly doubtful = new Set<Type | RecordBody>();
  /** What stands before the probe, if that follows `.` or `->`. */
  probeOperand?: Type;
  /** The specifiers, if the probe is the name in a declarator. It may yet become one of them. */
  probeSpecifiers?: readonly Token[];
  probeIsEnumerator = false;
  parser!: TolerantParser;
  private readonly entities = new Map<Binding | Type | Label | string, Entity>();
  private readonly fields = new Map<RecordBody, Map<string, Entity>>();
  private readonly wordings = new Map<Token, Wording>();
  /** The latest declaration by each token. */
  private readonly declared = new Map<Token, Occurrence>();

  /** A macro is found by its name, and a tag by its type. */
  entityOf(key: Binding | Type | string): Entity | undefined {
    return this.entities.get(key);
  }

  memberOf(body: RecordBody, name: string): Entity | undefined {
    const holder = body.paths.get(name)?.at(-2)?.type;
    return this.fields.get(holder?.kind === 'record' ? holder.body : body)?.get(name);
  }

  allMembers(): Entity[] {
    return [...this.fields.values()].flatMap((members) => [...members.values()]);
  }

  macroDefined(name: Token, macro: Macro): void {
    this.add(name, this.entity(name.text, 'macro', name, false), 'definition').macro = macro;
    const { file } = name;
    if (!macro.parameters?.length || !(file instanceof Source)) return;
    const line = file.directiveAround(file.indexBefore(name.offset + 1)) ?? [];
    const parameters = new Map<string, Entity>();
    for (const token of line.slice(3)) {
      if (!macro.parameters.includes(token.text)) continue;
      const known = parameters.get(token.text);
      const entity = known ?? newEntity('macro parameter', token, true);
      parameters.set(token.text, entity);
      this.add(token, entity, known ? 'use' : 'definition');
    }
  }

  macroUsed(name: Token, macro: Macro | undefined): void {
    this.add(name, this.entity(name.text, 'macro', name, false), 'use').macro = macro;
  }

  declarator({ name, type, parameters }: Declarator, base: Specifiers, span: Span): void {
    const { parser } = this;
    const tokens = parser.stream;
    if (parameters && parser.scope === parser.unit.scope) parser.lastParameters = parameters.scope;
    if (type.kind === 'array' && parser.lastErrorAt > span.from) this.doubtful.add(type);
    if (!name) return;
    this.wordings.set(name, { tokens, specifiers: base.span, declarator: span, type });
    if (name.text === PROBE) this.probeSpecifiers = tokens.slice(base.span.from, base.span.to);
  }

  parameters(type: FunctionType, list: ParameterList, span: Span): void {
    this.parameterLists.set(type, { tokens: this.parser.stream, span, list });
    if (list.names.some(({ text }) => text === PROBE)) this.probeSpecifiers = [];
    for (const variable of list.variables) {
      const entity = this.entities.get(variable);
      if (entity) entity.kind = 'parameter';
    }
  }

  bound(name: Token, binding: Binding): void {
    const entity = this.bindingEntity(name, binding);
    const wording = this.wordings.get(name);
    if (name.text === PROBE && binding.kind === 'enumerator') this.probeIsEnumerator = true;
    // The names of an old-style list are bound last, just before the body, and have no declarator.
    const isListed = !wording && binding.kind === 'variable' && this.parser.is('{');
    if (isListed) entity.kind = 'parameter';
    const specifiers = wording?.tokens.slice(wording.specifiers.from, wording.specifiers.to);
    const isExtern = specifiers?.some(({ text }) => text === 'extern') && !this.parser.is('=');
    const isRepeated = isListed && entity.declarations.length > 0;
    const onlyDeclares = entity.kind === 'function' || isExtern || isRepeated;
    this.declare(name, entity, onlyDeclares ? 'declaration' : 'definition', wording);
  }

  used(name: Token, binding: Binding): void {
    if (binding.kind === 'typedef' && this.parser.unknownTypes.get(name.text) === binding.type)
      return;
    this.add(name, this.bindingEntity(name, binding), 'use');
  }

  tag(name: Token, type: Type, isDeclaration: boolean): void {
    const { parser } = this;
    const entity = this.entity(type, 'tag', name, parser.scope !== parser.unit.scope);
    entity.type = type;
    if (!isDeclaration) this.add(name, entity, 'use');
    else this.declare(name, entity, parser.is('{') ? 'definition' : 'declaration');
  }

  field(name: Token, owner: RecordBody): void {
    const wording = this.wordings.get(name);
    const { parser } = this;
    const entity = newEntity('member', name, parser.scope !== parser.unit.scope);
    Object.assign(entity, { owner, type: wording?.type });
    this.fields.set(owner, (this.fields.get(owner) ?? new Map()).set(name.text, entity));
    this.declare(name, entity, 'definition', wording);
  }

  typeDefined(type: Type, { from, to }: Span): void {
    const { stream, lastErrorAt } = this.parser;
    if (type.kind === 'record') {
      const isDoubtful =
        lastErrorAt >= from || type.body.members?.some((each) => !this.isSized(each.type));
      if (isDoubtful) this.doubtful.add(type.body);
    }
    const definition = this.entities.get(type)?.declarations.at(-1);
    if (definition) definition.extent = [stream[from], stream[to - 1]];
  }

  functionDefined(name: Token): void {
    const definition = this.declared.get(name);
    if (!definition?.extent) return;
    definition.role = 'definition';
    definition.extent[1] = this.parser.peek(-1);
  }

  member(name: Token, operand: Type): void {
    const within = recordBehind(operand);
    if (name.text === PROBE && (within || !this.probeOperand)) this.probeOperand = operand;
    const entity = within && this.memberOf(within, name.text);
    if (entity) this.add(name, entity, 'use').within = within;
  }

  label(name: Token, label: Label, isDefinition: boolean): void {
    this.add(name, this.entity(label, 'label', name, true), isDefinition ? 'definition' : 'use');
  }

  call(open: Token, callee: Expression): void {
    const last = this.occurrences.at(-1);
    this.calls.push({
      open,
      callee,
      named: last?.token === this.parser.peek(-2) ? last : undefined,
    });
  }

  /** Whether the size that the compiler has for a type is its true one. */
  isSized(type: Type): boolean {
    if (type.kind === 'array') return !this.doubtful.has(type) && this.isSized(type.of);
    if (type.kind === 'record') return !this.doubtful.has(type.body);
    return type.kind !== 'integer' || !this.parser.unknownTypes.has(type.name);
  }

  private bindingEntity(name: Token, binding: Binding): Entity {
    const { parser } = this;
    const isVariable = binding.kind === 'variable';
    const kind = isVariable && binding.type.kind === 'function' ? 'function' : binding.kind;
    const isLinked = isVariable && (binding.linkage ?? 'none') !== 'none';
    const entity = this.entity(
      binding,
      kind,
      name,
      !isLinked && parser.scope !== parser.unit.scope,
    );
    entity.binding = binding;
    return entity;
  }

  private entity(
    key: Binding | Type | Label | string,
    kind: EntityKind,
    name: Token,
    isLocal: boolean,
  ): Entity {
    let entity = this.entities.get(key);
    if (!entity) this.entities.set(key, (entity = newEntity(kind, name, isLocal)));
    return entity;
  }

  private declare(name: Token, entity: Entity, role: Occurrence['role'], wording?: Wording): void {
    const occurrence = this.add(name, entity, role);
    this.declared.set(name, occurrence);
    if (!wording) return;
    const { tokens, specifiers, declarator } = wording;
    occurrence.wording = wording;
    occurrence.extent = [tokens[specifiers.from], tokens[declarator.to - 1]];
  }

  private add(token: Token, entity: Entity, role: Occurrence['role']): Occurrence {
    const occurrence: Occurrence = { token, entity, role };
    this.occurrences.push(occurrence);
    if (role !== 'use') entity.declarations.push(occurrence);
    return occurrence;
  }
}

function newEntity(kind: EntityKind, { text }: Token, isLocal: boolean): Entity {
  return { kind, name: text, declarations: [], isLocal };
}
