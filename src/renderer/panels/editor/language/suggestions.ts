import {
  CompletionContext,
  insertCompletionText,
  type Completion,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { serverCompletionSource } from '@codemirror/lsp-client';

/** What may be typed of a quoted name or value before the server is asked again. */
const QUOTED_SO_FAR = /^"[\w/.-]*$/;
const BEFORE_VALUE = /": $/;

/** As `option`, but it also replaces so many characters after the cursor. */
function reaching(option: Completion, more: number): Completion {
  const { apply = option.label } = option;
  return {
    ...option,
    apply(view, completion, from, to) {
      if (typeof apply !== 'string') apply(view, completion, from, to + more);
      else view.dispatch(insertCompletionText(view.state, apply, from, to + more));
    },
  };
}

/**
 * The server's completions for the lab file. They replace a whole string, but must be filtered by
 * its part before the cursor, and not by the closing quote that the editor has added.
 */
export async function labFileSuggestions(
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos, explicit, view } = context;
  const isAsked = explicit || context.matchBefore(BEFORE_VALUE) !== null;
  const result = await serverCompletionSource(new CompletionContext(state, pos, isAsked, view));
  const more = (result?.to ?? pos) - pos;
  if (!result || more <= 0) return result && { ...result, validFor: /^\w*$/ };
  const options = result.options.map((option) => reaching(option, more));
  return { ...result, to: pos, options, validFor: QUOTED_SO_FAR };
}
