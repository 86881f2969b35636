import { prepareTokens } from '../../../../toolchain/cc/parse/keywords';
import type { Macro } from '../../../../toolchain/cc/preprocess/macro';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import type { Expression } from '../../../../toolchain/cc/tree';
import { writtenAs, type Source, type WrittenToken } from '../source';
import type { Entity, Occurrence } from './entity';
import { ErrorCounter } from './errors';
import { TolerantExpander } from './expander';
import type { Focus } from './focus';
import { Names } from './names';
import { TolerantParser } from './parser';
import { TolerantPreprocessor, type Inputs } from './preprocessor';
import { balanceBraces, punctuator } from './repair';

/**
 * One pass of the compiler's front end over a source and its headers. Each request makes its own,
 * which is quick since it skips the bodies of functions that the request is not about. Only tokens
 * are kept from one to the next, so nothing can be out of date.
 */
export class Reading {
  readonly names = new Names();
  readonly report = new ErrorCounter();
  readonly preprocessor: TolerantPreprocessor;
  readonly parser: TolerantParser;

  constructor(
    readonly root: Source,
    readonly focus: Focus,
    inputs: Inputs,
  ) {
    const { names, report } = this;
    this.preprocessor = new TolerantPreprocessor(inputs, focus, names, report);
    const prepared = prepareTokens(this.preprocessor.read(root), (error) => report.recover(error));
    const tokens = balanceBraces(prepared.tokens);
    this.parser = names.parser = new TolerantParser({ ...prepared, tokens }, report, focus);
    this.parser.listener = names;
    this.parser.readAll();
  }

  /** The macros that are defined at the focus. */
  get macros(): Map<string, Macro> {
    return this.preprocessor.macrosAtFocus ?? this.preprocessor.macros;
  }

  get definesMain(): boolean {
    return !!this.parser.linked.get('main')?.definition;
  }

  /** A name in a macro's definition occurs once for each use of the macro. */
  occurrencesOf(written: Token): Occurrence[] {
    return this.names.occurrences.filter(
      ({ token }) => token.text === written.text && writtenAs(token) === written,
    );
  }

  isSkipped({ file, offset }: Token): boolean {
    return this.preprocessor.skipped.some(
      ({ first, next }) =>
        first.file === file &&
        first.offset <= offset &&
        (offset < next.offset || next.kind === 'end'),
    );
  }

  /** What a macro with no parameters comes to at file scope, if that is an expression. */
  evaluate(macro: Macro): Expression | undefined {
    if (!macro.at || macro.parameters) return undefined;
    const { errors } = this.report;
    const expanded = this.expand([macro.at], new Map(this.macros).set(macro.name, macro));
    return this.report.errors === errors ? this.parser.evaluate(expanded) : undefined;
  }

  /** Reads some tokens as if they were a function's body, for what `names` makes of them. */
  readStatements(tokens: readonly Token[]): void {
    const braced = [punctuator('{', tokens[0]), ...tokens, punctuator('}', tokens[0])];
    this.parser.readAside(balanceBraces(this.expand(braced)));
  }

  /**
   * What a name most likely means in the definition of a macro that is never used: a name at file
   * scope, or the only member that is so called.
   */
  guessInMacro(token: WrittenToken): Entity | undefined {
    const { file, offset, text } = token;
    const line = file.directiveAround(file.indexBefore(offset + 1));
    if (line?.[1]?.text !== 'define') return undefined;
    const index = line.indexOf(token);
    const [before, after] = [line[index - 1].text, line[index + 1]?.text];
    if (before === '##' || after === '##' || before === 'goto') return undefined;
    const { names, parser } = this;
    const macro = names.entityOf(text);
    if (macro?.declarations.length) return macro;
    if (before === '.' || before === '->') {
      const members = names.allMembers().filter(({ name }) => name === text);
      return members.length === 1 ? members[0] : undefined;
    }
    const { scope } = parser.unit;
    const key = /^(struct|union|enum)$/.test(before)
      ? scope.tags?.get(text)
      : (scope.names.get(text) ?? parser.linked.get(text));
    return key && names.entityOf(key);
  }

  private expand(tokens: Token[], macros = this.macros): Token[] {
    const end = this.root.tokens[this.root.tokens.length - 1];
    const expander = new TolerantExpander(() => end, this.report);
    for (const [name, macro] of macros) expander.macros.set(name, { ...macro, active: false });
    try {
      const expanded = expander.expandAll(tokens, end).filter(({ text }) => text !== '_Pragma');
      return prepareTokens([...expanded, end], (error) => this.report.recover(error)).tokens;
    } catch (error) {
      this.report.recover(error);
      return [end];
    }
  }
}
