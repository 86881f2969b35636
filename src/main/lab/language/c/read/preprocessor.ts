import type { Macro } from '../../../../toolchain/cc/preprocess/macro';
import { Preprocessor } from '../../../../toolchain/cc/preprocess/preprocessor';
import type { Token } from '../../../../toolchain/cc/tokenize/token';
import type { SourceSettings } from '../../service';
import type { Source } from '../source';
import type { ErrorCounter } from './errors';
import { TolerantExpander } from './expander';
import { PROBE, type Focus } from './focus';
import type { Names } from './names';

const NAMING_DIRECTIVES = new Set(['if', 'elif', 'ifdef', 'ifndef', 'undef']);

export interface Inputs {
  settings: SourceSettings;
  cwd: string;
  open(path: string): Source | undefined;
}

/** What each `#if` and `#elif` around the offset must answer, for the text there to be read. */
function answersLeadingTo(tokens: readonly Token[], offset: number): Map<Token, boolean> {
  const open: Token[][] = [];
  for (let at = 0; tokens[at].kind !== 'end' && tokens[at].offset < offset; at++) {
    if (tokens[at].text !== '#' || !tokens[at].startsLine || tokens[at + 1].startsLine) continue;
    const name = tokens[at + 1];
    if (/^if(n?def)?$/.test(name.text)) open.push([name]);
    else if (name.text === 'elif' || name.text === 'else') open.at(-1)?.push(name);
    else if (name.text === 'endif') open.pop();
  }
  return new Map(open.flatMap((chain) => chain.map((name) => [name, name === chain.at(-1)])));
}

/** The compiler's preprocessor, reading the editor's texts and going on past every error. */
export class TolerantPreprocessor extends Preprocessor {
  readonly sources = new Set<Source>();
  /** The header that each `#include` found, by the word `include`. */
  readonly included = new Map<Token, Source>();
  /** The `#if` groups that were left out. */
  readonly skipped: { first: Token; next: Token }[] = [];
  /** Those defined at the probe, or at the first wanted use of a macro. */
  macrosAtFocus?: Map<string, Macro>;
  private steering?: Map<Token, boolean>;

  constructor(
    private readonly inputs: Inputs,
    private readonly focus: Focus,
    private readonly names: Names,
    protected override readonly report: ErrorCounter,
  ) {
    const { settings, cwd } = inputs;
    const options = { ...settings, cwd, eis: settings.hasEis, fpp: settings.hasFloatingPoint };
    super(
      options,
      report,
      (source) => new TolerantExpander(source, report, focus, (name) => this.noteUse(name)),
    );
  }

  read(root: Source): Token[] {
    try {
      return this.runOn(root.path, () => {
        const compute = (at: Token): Token => {
          this.macrosAtFocus ??= new Map(this.macros);
          return at;
        };
        this.macros.set(PROBE, { name: PROBE, variadic: false, body: [], active: false, compute });
        return this.tokensFor(root);
      });
    } catch (error) {
      this.report.recover(error);
      return [...this.output, root.tokens[root.tokens.length - 1]];
    }
  }

  protected override exists(path: string): boolean {
    return !!this.inputs.open(path);
  }

  protected override tokensOf(path: string): readonly Token[] {
    return this.tokensFor(this.inputs.open(path)!);
  }

  protected override locate(at: Token, line: Token[]): { name: string; path?: string } {
    const found = super.locate(at, line);
    if (found.path) this.included.set(at, this.inputs.open(found.path)!);
    return found;
  }

  protected override directive(name: Token, line: Token[]): void {
    if (NAMING_DIRECTIVES.has(name.text)) {
      for (const token of line) {
        if (token.kind === 'name' && token.text !== 'defined') this.noteUse(token);
      }
    }
    this.tolerating(() => super.directive(name, line));
  }

  protected override define(macro: Macro, at: Token): void {
    this.macros.set(macro.name, macro);
    this.names.macroDefined(at, macro);
  }

  protected override holds(directive: Token, line: Token[]): boolean {
    const holds = this.tolerating(() => super.holds(directive, line));
    return this.steer(directive) ?? holds ?? false;
  }

  protected override skipGroup(): void {
    const { file } = this;
    const first = file.tokens[file.next];
    super.skipGroup();
    this.skipped.push({ first, next: file.tokens[file.next] });
  }

  protected override pragmaOperator(at: Token): void {
    this.tolerating(() => super.pragmaOperator(at));
  }

  protected override unclosedConditional(): void {
    this.report.error();
  }

  /** `#line` would change a `Source`, which outlives this reading. */
  protected override renumber(): void {}

  private tokensFor(source: Source): readonly Token[] {
    const { place, tokens } = this.focus;
    this.sources.add(source);
    return (source === place?.source && tokens) || source.tokens;
  }

  private noteUse(name: Token): void {
    this.names.macroUsed(name, this.macros.get(name.text));
    if (this.focus.wants(name)) this.macrosAtFocus ??= new Map(this.macros);
  }

  /** Each answer is given only once, or an include guard would never hold. */
  private steer(directive: Token): boolean | undefined {
    const { place } = this.focus;
    if (directive.file !== place?.source) return undefined;
    this.steering ??= answersLeadingTo(this.file.tokens, place.offset);
    const answer = this.steering.get(directive);
    this.steering.delete(directive);
    return answer;
  }

  private tolerating<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.report.recover(error);
      if (this.report.isHopeless) throw error;
      return undefined;
    }
  }
}
