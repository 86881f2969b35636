import type { ChangeSpec } from '@codemirror/state';
import { sharedEnds } from '../../../shared/shared-ends';

/** The one change that makes `old` into `text`. The cursor and breakpoints outside it stay put. */
export function changeBetween(old: string, text: string): ChangeSpec {
  const [from, kept] = sharedEnds(old, text);
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}
