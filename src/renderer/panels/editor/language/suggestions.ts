import {
  CompletionContext,
  insertCompletionText,
  type Completion,
  type CompletionResult,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { serverCompletionSource } from '@codemirror/lsp-client';
import { languageClient } from './client';

/** What may be typed of a quoted name or value before the server is asked again. */
const QUOTED_SO_FAR = /^"[\w/.-]*$/;
const NAME_WITH_DIGIT = /\b[A-Za-z_]\w*\d$/;
const BEFORE_VALUE = /": $/;

/** By itself the library asks only after a letter or one of the server's marks. */
async function askAfter(pattern: RegExp, context: CompletionContext): Promise<CompletionResult> {
  const { state, pos, explicit, view } = context;
  // After a `null` that comes late, CodeMirror would not ask about what was typed meanwhile.
  const nothing = { from: pos, options: [] };
  // It learns those marks as the server starts, which a quick typist may be ahead of.
  languageClient().sync();
  await languageClient().initializing;
  if (view?.state.doc !== state.doc) return nothing;
  const isAlso = !explicit && context.matchBefore(pattern) !== null;
  const asked = isAlso ? new CompletionContext(state, pos, true, view) : context;
  return (await serverCompletionSource(asked)) ?? nothing;
}

export const sourceSuggestions: CompletionSource = (context) => askAfter(NAME_WITH_DIGIT, context);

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
export async function labFileSuggestions(context: CompletionContext): Promise<CompletionResult> {
  const { pos } = context;
  const result = await askAfter(BEFORE_VALUE, context);
  const more = (result.to ?? pos) - pos;
  if (more <= 0) return { ...result, validFor: result.validFor && /^\w*$/ };
  const options = result.options.map((option) => reaching(option, more));
  return { ...result, to: pos, options, validFor: QUOTED_SO_FAR };
}
