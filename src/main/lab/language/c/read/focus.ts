import type { Token } from '../../../../toolchain/cc/tokenize/token';
import type { Source } from '../source';

/** The text of the name that stands in for the word being typed. No program has it. */
export const PROBE = '__$cursor$';

/** What a reading is for, so that it can leave out the rest. */
export interface Focus {
  /** A function's body is parsed only if it has such a token. */
  wants(token: Token): boolean;
  /** The `#if` groups around this place are read, whatever their conditions say. */
  place?: { source: Source; offset: number };
  /** Stand in for the tokens of `place.source`. */
  tokens?: readonly Token[];
  /** A wanted argument that its macro would drop is kept, as an expression. */
  keepsArguments?: boolean;
  /** Initialisers with no wanted token are skipped too, so the lengths of arrays may be wrong. */
  skipsInitialisers?: boolean;
}
