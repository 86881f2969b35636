/**
 * Completion. A made-up name, the probe, takes the place of the word that is being typed, and the
 * file is read as usual. The probe passes through macros like any other name. Where the parser meets
 * it says what may stand there: the scopes at that moment, or the type of the operand before `.`.
 */
import {
  CompletionItemKind as Kind,
  type CompletionItem,
  type CompletionList,
} from 'vscode-languageserver';
import {
  BASIC_TYPES,
  DECLARATION_STARTERS,
  KEYWORDS,
  TYPE_STARTERS,
} from '../../../../toolchain/cc/parse/keywords';
import { Token } from '../../../../toolchain/cc/tokenize/token';
import type { Type } from '../../../../toolchain/cc/types/type';
import { isInternal, type Library, type LibraryName } from '../library';
import type { Program } from '../program';
import { mainDeclaration, typeOf, type Entity, type Occurrence } from '../read/entity';
import { PROBE } from '../read/focus';
import { recordBehind } from '../read/names';
import type { ProbeState } from '../read/parser';
import type { Reading } from '../read/reading';
import { endOf, Source } from '../source';
import { surroundingsOf, type Surroundings } from '../surroundings';
import { completeHeader, includer } from './headers';
import { Offers, type Rank } from './items';
import { withProbe } from './probe';

const DIRECTIVES =
  'include define undef if ifdef ifndef elif else endif error warning pragma line'.split(' ');
const MACRO_DIRECTIVES = new Set(['if', 'elif', 'ifdef', 'ifndef', 'undef']);
const TAG_KEYWORDS = new Set(['struct', 'union', 'enum']);
const BEFORE_STATEMENTS = new Set([';', '{', '}', ':', ')', 'else', 'do']);
/** The editor asks after each of these, for the sake of `->` and `#include`. */
const IDLE_TRIGGERS = /(?:[<>"/#]|\.\.)$/;

export function complete(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): CompletionList {
  const around = surroundingsOf(source, offset);
  const items = around.isInComment
    ? []
    : (completeHeader(program, library, source, offset) ??
      new Completion(program, library, source, offset, around).items());
  return { isIncomplete: false, items };
}

class Completion {
  private readonly offers: Offers;
  private readonly probe: Token;
  /** In the file, where a macro may yet change it. */
  private readonly previous?: Token;
  private reading!: Reading;

  constructor(
    private readonly program: Program,
    private readonly library: Library,
    private readonly source: Source,
    private readonly offset: number,
    private readonly around: Surroundings,
  ) {
    this.offers = new Offers(around.prefix);
    this.previous = source.tokens[around.before];
    this.probe = new Token('name', PROBE, source, around.word?.offset ?? offset, true);
    this.probe.startsLine = around.startsLine;
  }

  items(): CompletionItem[] {
    const { directive, isInLiteral } = this.around;
    if (isInLiteral) return [];
    if (directive && this.previous === directive[0]) {
      for (const name of DIRECTIVES) this.offers.addWord(name, Kind.Keyword, 'keyword');
    } else if (!this.isIdleTrigger()) {
      if (directive) this.inDirective(directive);
      else this.inCode();
    }
    return this.offers.all;
  }

  private isIdleTrigger(): boolean {
    const { previous, offset } = this;
    if (!previous || previous.text === '->' || endOf(previous) !== offset) return false;
    return IDLE_TRIGGERS.test(previous.text);
  }

  private read(tokens?: readonly Token[]): void {
    const { source, probe } = this;
    this.reading = this.program.readFor(source, {
      wants: ({ text }) => text === PROBE,
      place: { source, offset: probe.offset },
      tokens,
      keepsArguments: true,
      skipsInitialisers: true,
    });
  }

  private inCode(): void {
    this.read(withProbe(this.source.tokens, this.probe, this.around));
    this.atProbe();
  }

  private inDirective(line: readonly Token[]): void {
    const { previous, offers } = this;
    const name = line[1].text;
    if (MACRO_DIRECTIVES.has(name)) {
      this.read();
      if (name.endsWith('if')) offers.addWord('defined', Kind.Keyword, 'keyword');
      this.macros();
    } else if (name === 'define' && previous !== line[1]) {
      const hasParameters = line[3]?.text === '(' && !line[3].spaced;
      const start = hasParameters ? line.findIndex(({ text }) => text === ')') + 1 : 3;
      const end = line.indexOf(previous!) + 1;
      if (start === 0 || end < start) return;
      this.read();
      this.reading.readStatements([...line.slice(start, end), this.probe]);
      if (!/^(\.|->)$/.test(previous!.text)) {
        for (const { kind, text } of line.slice(3, start)) {
          if (kind === 'name') offers.addWord(text, Kind.Variable, 'local');
        }
      }
      this.atProbe();
    }
  }

  private atProbe(): void {
    const { names, parser } = this.reading;
    const before = (parser.atProbe ? parser.atProbe.previous : this.previous)?.text ?? ';';
    const typeWords = names.probeSpecifiers?.filter(
      (token) => !DECLARATION_STARTERS.has(token.text) || BASIC_TYPES.has(token.text),
    );
    if (names.probeOperand || before === '.' || before === '->') {
      this.members(names.probeOperand);
    } else if (TAG_KEYWORDS.has(before)) {
      this.tags(before);
    } else if (before === 'goto') {
      this.labels();
    } else if (typeWords?.length || names.probeIsEnumerator) {
      // A new name is being made up, unless the type goes on, as in `unsigned long`.
      if (/^(short|long|(un)?signed)$/.test(before)) this.keywords(BASIC_TYPES);
    } else if (typeWords || (before === ';' && parser.atProbe?.isInFunction === false)) {
      this.declarationStarts();
    } else {
      this.anyName(before);
    }
  }

  private members(operand: Type | undefined): void {
    const { names } = this.reading;
    const body = operand && recordBehind(operand);
    if (!body) {
      // A macro's parameter has no type, so any struct may be meant.
      if (this.around.directive) for (const member of names.allMembers()) this.offer(member);
      return;
    }
    const { previous, source } = this;
    const right = operand.kind === 'record' ? '.' : '->';
    const isDesignator = /^[{,]$/.test(source.tokens[this.around.before - 1]?.text ?? '');
    const isWrong = !isDesignator && previous?.text === (right === '.' ? '->' : '.');
    [...body.paths.keys()].forEach((name, index) => {
      const item = this.offer(names.memberOf(body, name));
      if (!item) return;
      item.sortText = String(index).padStart(5, '0');
      if (!isWrong) return;
      item.additionalTextEdits = [
        { range: source.range(previous.offset, endOf(previous)), newText: right },
      ];
    });
  }

  private tags(keyword: string): void {
    const { names } = this.reading;
    const suits = (type: Type | undefined): boolean =>
      (type?.kind === 'record' ? type.body.keyword : 'enum') === keyword;
    for (const { tags } of this.scopes) {
      for (const type of tags?.values() ?? []) if (suits(type)) this.offer(names.entityOf(type));
    }
    this.notIncluded(this.library.tags, (entity) => suits(typeOf(entity)));
  }

  /** Only the body that holds the probe has been read. */
  private labels(): void {
    for (const { entity, role } of this.reading.names.occurrences) {
      if (entity.kind === 'label' && role === 'definition') this.offer(entity);
    }
  }

  private declarationStarts(): void {
    const { names } = this.reading;
    this.macros();
    for (const scope of this.scopes) {
      for (const binding of scope.names.values()) {
        if (binding.kind === 'typedef') this.offer(names.entityOf(binding));
      }
    }
    this.keywords(DECLARATION_STARTERS);
    const isType = ({ kind, name }: Entity): boolean => kind === 'typedef' || name === 'bool';
    this.notIncluded(this.library.names, isType);
  }

  private anyName(before: string): void {
    const { names, parser } = this.reading;
    this.macros();
    for (const scope of this.scopes) {
      for (const binding of scope.names.values()) this.offer(names.entityOf(binding));
    }
    // C89 lets a function be called before it is declared.
    for (const binding of parser.unit.scope.names.values()) {
      if (binding.kind === 'variable' && binding.definition) this.offer(names.entityOf(binding));
    }
    if (BEFORE_STATEMENTS.has(before) || DECLARATION_STARTERS.has(before)) this.keywords(KEYWORDS);
    else if (before === '(' || before === ',') this.keywords(TYPE_STARTERS);
    this.keywords(['sizeof']);
    this.notIncluded(this.library.names, () => true);
  }

  private get scopes(): ProbeState['scopes'] {
    const { atProbe, unit } = this.reading.parser;
    return atProbe?.scopes ?? [unit.scope];
  }

  private macros(): void {
    const { macros, names } = this.reading;
    for (const [name, macro] of macros) {
      if (name === PROBE || !this.offers.takes(name)) continue;
      const definition = names.entityOf(name)?.declarations.find((each) => each.macro === macro);
      if (definition) this.offerDeclaration(definition);
      else if (!this.hides(name)) this.offers.addWord(name, Kind.Constant, 'included');
    }
  }

  private keywords(words: Iterable<string>): void {
    for (const word of words) {
      if (word[0] !== '_' || this.around.prefix) this.offers.addWord(word, Kind.Keyword, 'keyword');
    }
  }

  private notIncluded(table: Map<string, LibraryName>, suits: (entity: Entity) => boolean): void {
    const { library, offers, source } = this;
    const include = includer(source, this.probe.offset);
    const included = new Set([...this.reading.preprocessor.sources].map(({ path }) => path));
    for (const { declaration, header } of table.values()) {
      if (!suits(declaration.entity) || included.has(declaration.token.file.path)) continue;
      const item = offers.addDeclared(library.reading.names, declaration, 'not included');
      if (!item) continue;
      item.detail += ` <${header}>`;
      item.additionalTextEdits = [include(header)];
    }
  }

  private offer(entity: Entity | undefined): CompletionItem | undefined {
    const declaration = entity && entity.name !== PROBE && mainDeclaration(entity);
    return declaration ? this.offerDeclaration(declaration) : undefined;
  }

  private offerDeclaration(declaration: Occurrence): CompletionItem | undefined {
    const { entity, token } = declaration;
    const isOwn = token.file instanceof Source && !token.file.isLibrary;
    if (!isOwn && this.hides(entity.name)) return undefined;
    const rank: Rank = entity.isLocal ? 'local' : isOwn ? 'project' : 'included';
    return this.offers.addDeclared(this.reading.names, declaration, rank);
  }

  /** The names of the library's workings are offered only to someone who has begun one. */
  private hides(name: string): boolean {
    return isInternal(name) && !this.around.prefix;
  }
}
