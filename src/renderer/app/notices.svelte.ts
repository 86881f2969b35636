import { messageOf } from '../../shared/errors';
import { inWindowWords, remedyIn } from '../../shared/remedies';
import { workspace } from './workspace.svelte';

const SHOWN_MS = { news: 5000, error: 15000 };

interface Notice {
  text: string;
  kind: keyof typeof SHOWN_MS;
  /** For one with a button: the lab's own words, and the satellite that they are about. */
  remedial?: { message: string; satellite?: string };
}

class Notices {
  shown = $state.raw<Notice[]>([]);

  tell(text: string, kind: Notice['kind'] = 'news', remedial?: Notice['remedial']): void {
    const notice = { text, kind, remedial };
    this.shown = [...this.shown.filter((other) => other.text !== text).slice(-2), notice];
    // A button must not go while the user reaches for it.
    if (!remedial) setTimeout(() => this.dismiss(notice), SHOWN_MS[kind]);
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }
}

export const notices = new Notices();

/** The lab words its errors for a command line, where they follow "sps: " and name flags. */
export function sentenceOf(error: unknown): string {
  return inWindowWords(messageOf(error)).replace(
    /^[a-z]+ /,
    (word) => word[0].toUpperCase() + word.slice(1),
  );
}

export function report(
  error: unknown,
  satellite: string | undefined = workspace.satellite?.name,
): void {
  const message = messageOf(error);
  notices.tell(sentenceOf(error), 'error', remedyIn(message) && { message, satellite });
}

/** Lets `work` go on by itself, and tells the user if it fails. */
export function attempt(work: unknown): void {
  Promise.resolve(work).catch(report);
}
