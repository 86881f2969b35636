import MiniSearch from 'minisearch';
import type { Bookmark } from './bookmark';
import type { Page, Section } from './page';

const MOST_HITS = 40;
/** Characters of an excerpt before and after the word that was found. */
const BEFORE = 30;
const AFTER = 70;

export interface Hit extends Bookmark {
  pageTitle: string;
  heading: string;
  excerpt: { before: string; found: string; after: string };
}

type Entry = Section & { id: number; path: string; pageTitle: string };

function excerptOf(text: string, terms: string[]): Hit['excerpt'] {
  // A term has only letters and digits.
  const match = new RegExp(`(?<![\\p{L}\\p{N}])(${terms.join('|')})`, 'iu').exec(text);
  const start = match?.index ?? 0;
  const end = start + (match?.[0].length ?? 0);
  const before = text.slice(Math.max(0, start - BEFORE), start);
  return {
    before: start > BEFORE ? `…${before.replace(/^\S*\s/, '')}` : before,
    found: text.slice(start, end),
    after: text.slice(end, end + AFTER) + (end + AFTER < text.length ? '…' : ''),
  };
}

/** Finds the sections that have every word of a query, or a word that begins so. */
export class ManualSearch {
  private readonly entries: Entry[];
  private readonly index = new MiniSearch<Entry>({
    fields: ['heading', 'pageTitle', 'text'],
    tokenize: (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [],
    searchOptions: { combineWith: 'AND', prefix: true, boost: { heading: 4, pageTitle: 2 } },
  });

  constructor(pages: Page[]) {
    this.entries = pages
      .flatMap(({ path, title, sections }) =>
        sections.map((section) => ({ ...section, path, pageTitle: title })),
      )
      .map((entry, id) => ({ ...entry, id }));
    this.index.addAll(this.entries);
  }

  find(query: string): Hit[] {
    const exact = this.index.search(query);
    const results = exact.length > 0 ? exact : this.index.search(query, { fuzzy: 0.2 });
    return results.slice(0, MOST_HITS).map(({ id, terms }) => {
      const { path, anchor, pageTitle, heading, text } = this.entries[id];
      const longestFirst = terms.toSorted((a, b) => b.length - a.length);
      return { path, anchor, pageTitle, heading, excerpt: excerptOf(text, longestFirst) };
    });
  }
}
