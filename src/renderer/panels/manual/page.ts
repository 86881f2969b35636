/** Turns one file of the manual into HTML, and into sections of plain text to search. */
import MarkdownIt from 'markdown-it';
import { hrefOf, resolveLink, type Bookmark } from './bookmark';

export interface Section {
  /** Empty for the text under the page's title. */
  anchor: string;
  heading: string;
  /** 1 for the title, 2 for a section, and so on. */
  level: number;
  text: string;
}

export interface Page {
  /** From the package's folder, as in `docs/window.md`. */
  path: string;
  title: string;
  html: string;
  sections: Section[];
  /** Where its links and pictures lead, but for those to the web. */
  links: Bookmark[];
}

// HTML in a page stays text, so nothing in the manual can run.
const markdown = new MarkdownIt({ html: false });
// What scrolls sideways must take the focus, or the keyboard could not scroll it.
markdown.renderer.rules.table_open = () => '<div class="wide" tabindex="0"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';
markdown.renderer.rules.fence = markdown.renderer.rules.code_block = (tokens, index) =>
  `<pre class="wide" tabindex="0">${markdown.utils.escapeHtml(tokens[index].content)}</pre>`;

type Token = ReturnType<typeof markdown.parse>[number];

function textOf({ children, content, type }: Token): string {
  if (type === 'softbreak') return ' ';
  return children ? children.map(textOf).join('') : content;
}

/** As GitHub makes it, since the same links must work there. */
function anchorOf(heading: string, taken: Section[]): string {
  const plain = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
  let anchor = plain;
  for (let count = 1; taken.some((each) => each.anchor === anchor); count++) {
    anchor = `${plain}-${count}`;
  }
  return anchor;
}

/** Marks each heading with its anchor. An `id` could clash with one of the window's. */
function sectionsOf(tokens: Token[], path: string): Section[] {
  const sections: Section[] = [{ anchor: '', heading: path, level: 1, text: '' }];
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'heading_open') {
      const heading = textOf(tokens[index + 1]);
      if (token.tag === 'h1' && sections.length === 1) {
        sections[0].heading = heading;
        continue;
      }
      const anchor = anchorOf(heading, sections);
      token.attrSet('data-anchor', anchor);
      sections.push({ anchor, heading, level: Number(token.tag[1]), text: '' });
    } else if (token.content && tokens[index - 1]?.type !== 'heading_open') {
      sections.at(-1)!.text += `${textOf(token)} `;
    }
  }
  return sections;
}

/** Points links and pictures at what the window has, and gives where they lead. */
function redirect(tokens: Token[], path: string, pictures: Record<string, string>): Bookmark[] {
  const links: Bookmark[] = [];
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    const attribute = { link_open: 'href', image: 'src' }[token.type];
    if (!attribute) continue;
    const target = resolveLink(String(token.attrGet(attribute)), path);
    if (target) {
      links.push(target);
      token.attrSet(
        attribute,
        attribute === 'src' ? (pictures[target.path] ?? '') : hrefOf(target),
      );
    } else {
      token.attrSet('target', '_blank');
      token.attrSet('rel', 'noopener noreferrer');
    }
  }
  return links;
}

/** `pictures` has the address of each by its path. A file that is not Markdown is shown as code. */
export function pageOf(path: string, source: string, pictures: Record<string, string>): Page {
  const asMarkdown = path.endsWith('.md')
    ? source
    : `# ${path}\n\n${source.replace(/^/gm, '    ')}`;
  const tokens = markdown.parse(asMarkdown, {});
  const sections = sectionsOf(tokens, path);
  const links = redirect(tokens, path, pictures);
  const html = markdown.renderer.render(tokens, markdown.options, {});
  return { path, title: sections[0].heading, html, sections, links };
}
