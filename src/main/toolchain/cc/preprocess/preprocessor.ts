import { resolve } from 'node:path';
import { BuildError } from '../../../../shared/diagnostic';
import { resourcePath } from '../../../host/installation';
import { canonicalPath } from '../../../host/paths';
import { readSource } from '../../../host/source-text';
import type { CompileOptions } from '../compile';
import { LIMITS } from '../limits';
import { fail, refuse, type Reporter } from '../report';
import { readText } from '../tokenize/literals';
import { SourceFile } from '../tokenize/source-file';
import { spell, Token, type TokenKind } from '../tokenize/token';
import { tokenize } from '../tokenize/tokenize';
import { evaluateCondition } from './condition';
import { Expander } from './expander';
import { findHeader, headerName, isFile, missingHeader } from './includes';
import { macroName, readMacro, sameMacro, type Macro } from './macro';
import { machineDefinitions, optionDefinitions } from './predefined';

interface Conditional {
  at: Token;
  taken: boolean;
  inElse: boolean;
}

interface OpenFile {
  tokens: readonly Token[];
  next: number;
  conditionals: Conditional[];
}

const OPENERS = new Set(['if', 'ifdef', 'ifndef']);
const CONTINUERS = new Set(['elif', 'else', 'endif']);
const REFUSED_PRAGMAS = new Set(['weak', 'redefine_extname', 'scalar_storage_order']);

let machineMacros: Macro[] | undefined;

function made(kind: TokenKind, text: string | number, at: Token): Token {
  return new Token(kind, String(text), at.file, at.offset, at.spaced);
}

/** Carries out directives and expands macros. Its first error ends the compilation. */
export class Preprocessor {
  /** Each file that has been read. */
  readonly paths = new Set<string>();
  readonly macros: Map<string, Macro>;
  protected readonly expander: Expander;
  private readonly open: OpenFile[] = [];
  protected readonly output: Token[] = [];
  private readonly includedOnce = new Set<string>();
  /** Each header's include guard, by path. While that macro is defined, the header is not read. */
  private readonly guards = new Map<string, string>();
  private readonly pushedMacros = new Map<string, (Macro | undefined)[]>();
  private readonly folders: string[];
  private readonly cwd: string;
  private includes = 0;

  constructor(
    private readonly options: CompileOptions,
    protected readonly report: Reporter,
    newExpander = (source: () => Token): Expander => new Expander(source),
  ) {
    this.expander = newExpander(() => this.nextFromFiles());
    this.macros = this.expander.macros;
    this.cwd = options.cwd ?? '.';
    this.folders = [...(options.includeFolders ?? []), resourcePath('include')];
  }

  /** The tokens that the parser is to see, closed by an `end`. */
  run(name: string): Token[] {
    const path = resolve(this.cwd, name);
    return this.runOn(path, () =>
      tokenize(new SourceFile(name, this.options.source ?? readSource(path, name).text)),
    );
  }

  protected runOn(path: string, read: () => readonly Token[]): Token[] {
    this.predefine();
    this.paths.add(path);
    this.process(read());
    return this.output;
  }

  private predefine(): void {
    if (!machineMacros) {
      this.process(tokenize(new SourceFile('<built-in>', machineDefinitions())));
      machineMacros = [...this.macros.values()];
    }
    for (const macro of machineMacros) this.macros.set(macro.name, { ...macro });
    let counter = 0;
    const computed: Record<string, Macro['compute']> = {
      __FILE__: (at) => made('string', JSON.stringify(at.file.lineOf(at.offset).file), at),
      __LINE__: (at) => made('number', at.file.lineOf(at.offset).line, at),
      __COUNTER__: (at) => made('number', counter++, at),
      __has_include: (at) => at,
    };
    for (const [name, compute] of Object.entries(computed)) {
      this.macros.set(name, { name, variadic: false, body: [], active: false, compute });
    }
    this.process(tokenize(new SourceFile('<command line>', optionDefinitions(this.options))));
    this.output.length = 0;
  }

  private process(tokens: readonly Token[]): void {
    this.open.splice(0, Infinity, { tokens, next: 0, conditionals: [] });
    for (;;) {
      const token = this.expander.next();
      if (token.text === '_Pragma') this.pragmaOperator(token);
      else this.output.push(token);
      if (token.kind === 'end') return;
    }
  }

  protected get file(): OpenFile {
    return this.open[this.open.length - 1];
  }

  private nextFromFiles(): Token {
    for (;;) {
      const { file } = this;
      const token = file.tokens[file.next];
      if (token.kind === 'end') {
        const unclosed = file.conditionals.pop()?.at;
        if (unclosed) this.unclosedConditional(unclosed);
        if (this.open.length === 1) return token;
        this.open.pop();
        continue;
      }
      file.next++;
      if (!token.startsLine || token.text !== '#') return token;
      const [name, ...line] = this.restOfLine();
      if (name) this.directive(name, line);
    }
  }

  protected unclosedConditional(at: Token): void {
    fail(at, `this #${at.text} has no #endif`);
  }

  private restOfLine(): Token[] {
    const { file } = this;
    const start = file.next;
    while (!file.tokens[file.next].startsLine) file.next++;
    return file.tokens.slice(start, file.next);
  }

  protected directive(name: Token, line: Token[]): void {
    if (name.kind === 'number') return this.renumber(name, [name, ...line]);
    if (CONTINUERS.has(name.text)) return this.continueConditional(name, line);
    if (OPENERS.has(name.text)) {
      const taken = this.holds(name, line);
      this.file.conditionals.push({ at: name, taken, inElse: false });
      return taken ? undefined : this.skipGroup();
    }
    switch (name.text) {
      case 'define':
        return this.define(readMacro(name, line), line[0]);
      case 'undef':
        return void this.macros.delete(macroName(name, line[0]));
      case 'include':
        return this.include(name, line);
      case 'line':
        return this.renumber(name, this.expander.expandAll(line, name));
      case 'pragma':
        return this.pragma(name, line);
      case 'warning':
        return this.report.warn(name, `#warning ${spell(line)}`);
      case 'error':
        return fail(name, `#error ${spell(line)}`);
      case 'ident':
        return;
      default:
        refuse(name, `the directive #${name.text}`);
    }
  }

  protected define(macro: Macro, at: Token): void {
    const earlier = this.macros.get(macro.name);
    if (earlier && !sameMacro(earlier, macro)) {
      this.report.warn(at, `the macro '${macro.name}' is redefined`);
    }
    this.macros.set(macro.name, macro);
  }

  protected holds(directive: Token, line: Token[]): boolean {
    if (directive.text === 'ifdef') return this.macros.has(macroName(directive, line[0]));
    if (directive.text === 'ifndef') return !this.macros.has(macroName(directive, line[0]));
    const tokens: Token[] = [];
    this.expander.within(line, directive, () => {
      while (tokens.at(-1)?.kind !== 'end') tokens.push(this.answer(this.expander.next()));
    });
    return evaluateCondition(tokens);
  }

  /** Turns `defined X` and `__has_include(X)` into 1 or 0. */
  private answer(question: Token): Token {
    if (question.text !== 'defined' && question.text !== '__has_include') return question;
    const operand = [this.expander.nextUnexpanded()];
    if (operand[0].text === '(') {
      operand.pop();
      for (let token; (token = this.expander.nextUnexpanded()).text !== ')'; operand.push(token)) {
        if (token.kind === 'end') fail(token, `'${question.text}' has no closing ')'`);
      }
    }
    if (question.text === '__has_include') {
      return made('number', this.locate(question, operand).path ? 1 : 0, question);
    }
    if (operand.length !== 1 || operand[0].kind !== 'name') {
      fail(question, "'defined' needs a macro name");
    }
    return made('number', this.macros.has(operand[0].text) ? 1 : 0, question);
  }

  private continueConditional(name: Token, line: Token[]): void {
    const { conditionals } = this.file;
    const conditional = conditionals.at(-1) ?? fail(name, `#${name.text} has no #if before it`);
    if (name.text === 'endif') return void conditionals.pop();
    if (conditional.inElse) fail(name, `#${name.text} comes after #else`);
    conditional.inElse = name.text === 'else';
    if (!conditional.taken && (conditional.inElse || this.holds(name, line))) {
      conditional.taken = true;
    } else {
      this.skipGroup();
    }
  }

  protected skipGroup(): void {
    this.file.next = groupEnd(this.file.tokens, this.file.next);
  }

  protected locate(at: Token, line: Token[]): { name: string; path?: string } {
    const header =
      headerName(line) ??
      headerName(this.expander.expandAll(line, at)) ??
      fail(line[0] ?? at, 'expected the name of a header, as "name" or <name>');
    const path = findHeader(header, at.file.path, this.folders, this.cwd, (each) =>
      this.exists(each),
    );
    return { name: header.name, path };
  }

  protected exists(path: string): boolean {
    return isFile(path);
  }

  protected tokensOf(path: string, at: Token): readonly Token[] {
    return tokenize(new SourceFile(path, readHeader(resolve(this.cwd, path), at)));
  }

  private include(directive: Token, line: Token[]): void {
    const { name, path } = this.locate(directive, line);
    const [at] = line;
    if (!path) fail(at, missingHeader(name));
    const full = resolve(this.cwd, path);
    const isSeen = this.includedOnce.size > 0 && this.includedOnce.has(canonicalPath(full));
    if (isSeen || this.macros.has(this.guards.get(path) ?? '')) return;
    if (this.open.length > LIMITS.includeDepth) {
      fail(
        at,
        `includes are nested more than ${LIMITS.includeDepth} deep; does '${name}' include itself?`,
      );
    }
    if (++this.includes > LIMITS.includes)
      fail(at, `more than ${LIMITS.includes} files are included`);
    const tokens = this.tokensOf(path, at);
    this.expander.spend(tokens.length, at);
    this.paths.add(full);
    const guard = guardOf(tokens);
    if (guard) this.guards.set(path, guard);
    this.open.push({ tokens, next: 0, conditionals: [] });
  }

  protected renumber(directive: Token, [number, name]: Token[]): void {
    if (!/^\d{1,10}$/.test(number?.text ?? '') || (name && name.kind !== 'string')) {
      fail(directive, '#line needs a line number, and may have a file name in quotes');
    }
    const last = this.file.tokens[this.file.next - 1];
    last.file.renumber(last.offset, Number(number.text), name && readText([name]));
  }

  protected pragmaOperator(at: Token): void {
    const [open, string, close] = [0, 1, 2].map(() => this.expander.next());
    if (open.text !== '(' || string.kind !== 'string' || close.text !== ')') {
      fail(at, '_Pragma needs a string in parentheses');
    }
    const text = string.text.slice(string.text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
    const tokens = tokenize(new SourceFile(at.file.path, text)).slice(0, -1);
    this.pragma(
      at,
      tokens.map((token) => token.copyTo(at)),
    );
  }

  /** Obeys a pragma. As C requires, an unknown one is ignored. */
  private pragma(at: Token, line: Token[]): void {
    const word = line[0]?.text;
    if (REFUSED_PRAGMAS.has(word)) refuse(at, `#pragma ${word}`);
    if (word === 'once') {
      this.includedOnce.add(canonicalPath(resolve(this.cwd, at.file.path)));
    } else if (word === 'pack') {
      // This one is the parser's, and has to survive -E.
      this.output.push(made('name', '_Pragma', at), made('punctuator', '(', at));
      this.output.push(
        made('string', JSON.stringify(spell(line)), at),
        made('punctuator', ')', at),
      );
    } else if ((word === 'push_macro' || word === 'pop_macro') && line[2]?.kind === 'string') {
      const name = readText([line[2]]);
      const stack = this.pushedMacros.get(name) ?? [];
      this.pushedMacros.set(name, stack);
      if (word === 'push_macro') return void stack.push(this.macros.get(name));
      const macro = stack.length ? stack.pop() : this.macros.get(name);
      if (macro) this.macros.set(name, macro);
      else this.macros.delete(name);
    }
  }
}

function readHeader(path: string, at: Token): string {
  try {
    return readSource(path).text;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    fail(at, `${path}: ${error.diagnostics[0].message}`);
  }
}

/** The index of the `#` that ends the conditional group which holds `start`, or of the end. */
function groupEnd(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let at = start; ; at++) {
    const token = tokens[at];
    if (token.kind === 'end') return at;
    if (!token.startsLine || token.text !== '#' || tokens[at + 1].startsLine) continue;
    const { text } = tokens[at + 1];
    if (OPENERS.has(text)) depth++;
    else if (depth === 0 && CONTINUERS.has(text)) return at;
    else if (text === 'endif') depth--;
  }
}

function guardOf(tokens: readonly Token[]): string | undefined {
  if (tokens[0].text !== '#' || tokens[1].text !== 'ifndef') return undefined;
  const end = groupEnd(tokens, 2);
  const isWhole = tokens[end + 1]?.text === 'endif' && tokens[end + 2].kind === 'end';
  return isWhole ? tokens[2].text : undefined;
}
