/** A place in the manual. */
export interface Bookmark {
  /** From the package's folder, as in `docs/window.md`. */
  path: string;
  /** Empty for the top of the page. */
  anchor: string;
}

export const FRONT_PAGE = 'README.md';

const PACKAGE = 'package://sps/';

/** Where a link on the page at `from` leads; nowhere in the manual if it leads to the web. */
export function resolveLink(link: string, from: string): Bookmark | undefined {
  const { href, pathname, hash } = new URL(link, PACKAGE + from);
  if (!href.startsWith(PACKAGE)) return undefined;
  return { path: decodeURI(pathname.slice(1)), anchor: decodeURIComponent(hash.slice(1)) };
}

/** Only a fragment, so that a link cannot take the window away however it is followed. */
export function hrefOf({ path, anchor }: Bookmark): string {
  return `#${path}#${anchor}`;
}

export function bookmarkOf(href: string): Bookmark | undefined {
  const [before, path, anchor] = href.split('#');
  return before === '' && path ? { path, anchor } : undefined;
}
