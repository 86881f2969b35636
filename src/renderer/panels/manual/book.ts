/** The whole manual. The build takes in every page of docs/; the window loads it on first use. */
import { FRONT_PAGE } from './bookmark';
import { pageOf, type Page } from './page';
import { ManualSearch, type Hit } from './search';

const TO_PACKAGE = '../../../../';

function byPath(files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(files).map(([name, value]) => [name.slice(TO_PACKAGE.length), value]),
  );
}

const SOURCES = byPath(
  import.meta.glob<string>(
    ['../../../../{README.md,LICENSE}', '../../../../docs/**/*.md', '../../../../resources/*.json'],
    { query: '?raw', import: 'default', eager: true },
  ),
);

export const PICTURES = byPath(
  import.meta.glob<string>('../../../../docs/**/*.{png,svg}', {
    query: '?url',
    import: 'default',
    eager: true,
  }),
);

export const PAGES = new Map(
  Object.entries(SOURCES).map(([path, source]) => [path, pageOf(path, source, PICTURES)]),
);

/** In the order of the front page's table, which is its last word on each; then any that it lacks. */
function contents(): Page[] {
  const listed = PAGES.get(FRONT_PAGE)!.links.map(({ path }) => path);
  const rankOf = ({ path }: Page): number =>
    path === FRONT_PAGE ? -1 : listed.includes(path) ? listed.lastIndexOf(path) : listed.length;
  return [...PAGES.values()]
    .filter(({ path }) => path.endsWith('.md'))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

export const CONTENTS = contents();

let search: ManualSearch | undefined;

export function find(query: string): Hit[] {
  return (search ??= new ManualSearch(CONTENTS)).find(query);
}
