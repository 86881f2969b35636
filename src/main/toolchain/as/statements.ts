import { DIRECTIVES } from './directives';
import { evaluateNumber, isUnclaimed, keywordOf, type Expression } from './expression';
import type { FragmentBuilder } from './fragment-builder';
import { KEYWORDS, type Keyword } from './keywords';
import { gapBefore } from './layout';
import {
  atOperator,
  atTerm,
  continueExpression,
  parseExpression,
  type Context,
} from './parse-expression';
import { assembleInstruction, emitWord } from './parse-instruction';
import { AssemblyFault, Scanner, type Position, type Source } from './scanner';
import type { SymbolTable } from './symbol-table';
import type { Unit } from './unit';

export interface ReaderOptions {
  lineRecords: boolean;
  /** Reads the statements of the file that `.include` names. */
  include(name: string): void;
}

interface Conditional {
  position: Position;
  /** `dead` lies within a part that is skipped, so neither of its own parts is taken. */
  state: 'taking' | 'skipping' | 'dead';
  hasElse: boolean;
}

/** Reads the statements of one file into a unit. */
export class StatementReader implements Context {
  readonly scanner: Scanner;
  readonly symbols: SymbolTable;
  private readonly conditionals: Conditional[] = [];
  private readonly fileIndex: number;
  private recordedLine = 0;

  constructor(
    source: Source,
    private readonly unit: Unit,
    private readonly options: ReaderOptions,
  ) {
    this.scanner = new Scanner(source);
    this.symbols = unit.symbols;
    this.fileIndex = options.lineRecords ? unit.sourceFiles.push(source.file) - 1 : 0;
  }

  get fragment(): FragmentBuilder {
    return this.unit.fragment;
  }

  private get skipping(): boolean {
    return this.conditionals.length > 0 && this.conditionals.at(-1)?.state !== 'taking';
  }

  readAll(): void {
    const { scanner, unit } = this;
    do {
      let position: Position | undefined;
      try {
        scanner.advance();
        if (scanner.at('end')) continue;
        position = scanner.position;
        if (this.skipping) this.skipStatement();
        else this.statement();
        if (!scanner.at('end')) throw scanner.fault('expected the end of the statement');
        this.fragment.checkSize();
      } catch (error) {
        if (!this.skipping) unit.report(error, position);
        scanner.restOfLine();
      }
    } while (!scanner.finished);
    for (const { position } of this.conditionals) {
      unit.report(new AssemblyFault('this .if has no .endif'), position);
    }
  }

  private skipStatement(): void {
    const { scanner } = this;
    while (!scanner.at('end') && !(scanner.at('name') && this.conditional(scanner.text))) {
      scanner.advance();
    }
    while (this.skipping && !scanner.at('end')) scanner.advance();
  }

  private statement(): void {
    const { scanner } = this;
    while (scanner.peek() === ':' && !scanner.at('end')) this.label();
    if (scanner.at('end')) return;
    if (scanner.at('name')) return this.namedStatement(scanner.text);
    if (scanner.at('string')) {
      for (const byte of Buffer.from(scanner.text)) this.fragment.byte(byte);
      return scanner.advance();
    }
    const { position } = scanner;
    emitWord(this, parseExpression(this), position);
  }

  private label(): void {
    const { scanner, symbols } = this;
    const location = this.fragment.here();
    if (scanner.at('name')) symbols.defineLabel(scanner.text, location, scanner.position);
    else if (scanner.at('number') && /^\d+$/.test(scanner.text)) {
      symbols.defineTemporary(parseInt(scanner.text), location);
    } else throw scanner.fault('a label is a name or a number');
    scanner.advance();
    scanner.advance();
  }

  private namedStatement(name: string): void {
    const { scanner } = this;
    if (scanner.peek() === '=') return this.assignment(name);
    if (name.startsWith('.')) {
      if (this.conditional(name)) return;
      if (name === '.include') return this.options.include(scanner.quotedName());
      const directive = DIRECTIVES.get(name);
      if (directive) return directive(this, this.unit);
    }
    const { position } = scanner;
    const keyword = this.mnemonic(name);
    scanner.advance();
    const alone = scanner.at('end');
    if (keyword && (keyword.syntax === 'none' ? !atOperator(scanner) : !alone)) {
      this.recordLine();
      return assembleInstruction(this, keyword);
    }
    const first = name === '.' ? this.fragment.here() : this.symbols.meaning(name);
    if (keyword && alone) this.requireClaimed(first, name, position);
    this.wordStatement(first, name, position);
  }

  private mnemonic(name: string): Keyword | undefined {
    const symbol = this.symbols.find(name);
    const assigned = symbol?.role === 'assigned' ? symbol.definition : undefined;
    const keyword = assigned === undefined ? KEYWORDS.get(name) : keywordOf(assigned);
    return keyword?.syntax === 'registerName' ? undefined : keyword;
  }

  /**
   * A mnemonic with no operand must prove to be a label. V6's `as` has no `trap` or `emt`, so its
   * sources use such names as labels, and list them in tables.
   */
  private requireClaimed(expression: Expression, name: string, position: Position): void {
    const check = (): void => {
      if (keywordOf(expression)) throw new AssemblyFault(`'${name}' needs an operand`);
    };
    this.unit.finalChecks.push({ position, check });
  }

  /** Emits a data word that begins with a name, or reports an unknown instruction. */
  private wordStatement(first: Expression, name: string, position: Position): void {
    const { scanner } = this;
    const unknown = typeof first === 'object' && first.kind === 'symbol' && isUnclaimed(first);
    const hasOperand = atTerm(scanner) || (scanner.at('-') && scanner.peek() === '(');
    const expression = unknown && hasOperand ? undefined : continueExpression(this, first);
    if (expression !== undefined && (scanner.at('end') || !unknown)) {
      return emitWord(this, expression, position);
    }
    const lowerCase = name.toLowerCase();
    const known = lowerCase !== name && (KEYWORDS.has(lowerCase) || DIRECTIVES.has(lowerCase));
    const hint = known ? `; write it in lower case` : '';
    const what = name.startsWith('.') ? 'directive' : 'instruction';
    throw new AssemblyFault(`unknown ${what} '${name}'${hint}`, position);
  }

  private assignment(name: string): void {
    const { scanner, fragment } = this;
    const { position } = scanner;
    scanner.advance();
    scanner.advance();
    const expression = parseExpression(this);
    if (name === '.') {
      const size = gapBefore(expression, fragment, fragment.size);
      fragment.stretch({ branch: undefined, target: expression, size, position });
    } else if (name === '..' && expression !== 0) {
      throw new AssemblyFault("'..' is always 0; the linker chooses addresses", position);
    } else this.symbols.assign(name, expression, position);
  }

  private recordLine(): void {
    const { line } = this.scanner;
    if (!this.options.lineRecords || line === this.recordedLine) return;
    this.recordedLine = line;
    this.fragment.lines.push({ location: this.fragment.here(), line, file: this.fileIndex });
  }

  /** Handles `.if`, `.else` or `.endif`; false for any other name. */
  private conditional(name: string): boolean {
    if (name === '.if') this.openConditional();
    else if (name === '.else' || name === '.endif') {
      const innermost = this.conditionals.at(-1);
      if (!innermost || (name === '.else' && innermost.hasElse)) {
        throw this.scanner.fault(`this ${name} has no .if`);
      }
      if (name === '.endif') this.conditionals.pop();
      else if (innermost.state !== 'dead') {
        innermost.state = innermost.state === 'taking' ? 'skipping' : 'taking';
      }
      innermost.hasElse = true;
      this.scanner.advance();
    } else return false;
    return true;
  }

  private openConditional(): void {
    const { position } = this.scanner;
    const state = this.skipping ? 'dead' : 'taking';
    const conditional: Conditional = { position, state, hasElse: false };
    this.conditionals.push(conditional);
    this.scanner.advance();
    if (state === 'dead') return;
    const expression = parseExpression(this);
    const holds = evaluateNumber(expression) !== 0;
    if (!holds) conditional.state = 'skipping';
    const check = (): void => {
      if (holds === (evaluateNumber(expression) !== 0)) return;
      throw new AssemblyFault('this condition depends on the length of a jump, or on a later name');
    };
    this.unit.finalChecks.push({ position, check });
  }
}
