import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { CONTENTS, find, PAGES, PICTURES } from '../../src/renderer/panels/manual/book';
import { pageOf } from '../../src/renderer/panels/manual/page';

const filesUnder = (folder: string): string[] =>
  readdirSync(join(PACKAGE_ROOT, folder), { recursive: true }).map(
    (name) => `${folder}/${String(name).replaceAll('\\', '/')}`,
  );

const isThere = (path: string, anchor = ''): boolean =>
  path in PICTURES || !!PAGES.get(path)?.sections.some((section) => section.anchor === anchor);

test('every page of docs/ is in the contents, with a title', () => {
  const pages = filesUnder('docs').filter((path) => path.endsWith('.md'));
  expect(CONTENTS.map(({ path }) => path).sort()).toEqual(['README.md', ...pages].sort());
  expect(CONTENTS.slice(0, 2).map(({ path }) => path)).toEqual(['README.md', 'docs/tutorial.md']);
  expect(CONTENTS.filter(({ path, title }) => title === path)).toEqual([]);
});

test('every link leads to a page and a heading that the window has', () => {
  const links = CONTENTS.flatMap((page) => page.links.map((link) => ({ on: page.path, ...link })));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(({ path, anchor }) => !isThere(path, anchor))).toEqual([]);
});

test('so does every place that the window opens the manual at', () => {
  const calls = filesUnder('src')
    .filter((path) => /\.(ts|svelte)$/.test(path))
    .flatMap((path) => [
      ...readFileSync(join(PACKAGE_ROOT, path), 'utf8').matchAll(
        /(?:openManual\(|page: )'([\w-]+)'(?:,\s+(?:anchor: )?'([\w-]+)')?/g,
      ),
    ]);
  expect(calls.length).toBeGreaterThan(3);
  const lost = calls.filter(([, page, anchor]) => !isThere(`docs/${page}.md`, anchor));
  expect(lost.map(([call]) => call)).toEqual([]);
});

test('a page keeps HTML as text, opens the web apart, and tells like headings apart', () => {
  const source = '# T\n<img src=x> [web](https://example.org/)\n## `a.out` files\n## a.out files\n';
  const { html, sections, links } = pageOf('docs/t.md', source, {});
  expect(html).toContain('&lt;img src=x&gt;');
  expect(html).toContain('href="https://example.org/" target="_blank" rel="noopener noreferrer"');
  expect(sections.map(({ anchor }) => anchor)).toEqual(['', 'aout-files', 'aout-files-1']);
  expect(links).toEqual([]);
});

test('a search finds sections by the beginnings of words, in tables too, and through a slip', () => {
  expect(find('terminal serv')[0]).toMatchObject({ anchor: 'terminal-servers' });
  expect(find('dialout')[0]).toMatchObject({
    path: 'docs/real-hardware.md',
    excerpt: { found: 'dialout' },
  });
  expect(find('dialoutt')[0].excerpt.found).toBe('dialout');
  expect(find('(*[')).toEqual([]);
});
