import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/main/cli/commands';
import { PACKAGE_ROOT } from '../../src/main/host/installation';
import { advice, inWindowWords, REMEDIES, remedyIn } from '../../src/shared/remedies';

/** A flag among words, or a command to type. */
const SHELL_TALK = new RegExp(
  String.raw`[ \`'"]--?[a-zA-Z]|^--[a-z][\w-]* | --$|\bsps (${Object.keys(COMMANDS).join('|')})\b|\`sps\`|\bnpm run\b`,
);
/** A long flag alone, from which a message may be put together. In the renderer it is a colour. */
const LONE_FLAG = /^--[a-z][\w-]*$/;

/** What may name a flag outside the table of remedies: a file, words of the text, and why. */
const EXEMPT: [file: string, words: RegExp, why: string][] = [
  ['main/lab/run/options.ts', /./, "it checks a command's own options"],
  ['main/lab/run/settings.ts', /^--root/, 'only a command has that option'],
  ['main/server/server.ts', /--port/, 'there is no window yet'],
  ['main/debug/console/info.ts', /-g/, 'only `sps db` has that console'],
  ['main/cp/v6/profile.ts', /cc -p/, 'only `sps prof` reads a profile'],
  ['main/toolchain/ld/program.ts', /use -m/, 'the window always links a trap handler'],
  ['main/toolchain/cc/parse/library.ts', /minus \? -m/, 'it is C'],
  ['main/lab/build/cc-flags.ts', /^--/, "it defines the compiler's flags"],
  ['main/lab/build/make/build-by-make.ts', /^--always-make$/, 'it is passed to make'],
  ['shared/lab-file.ts', /-DNAME/, 'the setting holds flags'],
  ['renderer/panels/files/ProjectForm.svelte', /-DNAME/, 'that field holds flags'],
];

const SOURCES = readdirSync(join(PACKAGE_ROOT, 'src'), { recursive: true })
  .map((name) => String(name).replaceAll('\\', '/'))
  .filter((name) => /\.(ts|svelte)$/.test(name))
  .map((name) => ({ name, text: readFileSync(join(PACKAGE_ROOT, 'src', name), 'utf8') }));

function stringsOf(script: string): string[] {
  const strings: string[] = [];
  function visit(node: ts.Node): void {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) strings.push(node.text);
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile('a.ts', script, ts.ScriptTarget.Latest));
  return strings;
}

/** The strings of its code, and in a component what stands between tags or in quotes. */
function textsOf(name: string, text: string): string[] {
  if (name.endsWith('.ts')) return /--|[ `'"]-[a-zA-Z]|sps|npm/.test(text) ? stringsOf(text) : [];
  const [, script = '', markup = text] = /<script[^>]*>([^]*)<\/script>([^]*)/.exec(text) ?? [];
  const shown = markup.replace(/<style>[^]*<\/style>|<!--[^]*?-->/g, '');
  const pieces = [...shown.matchAll(/(?<=[>}])[^<>{}]+(?=[<{])|(?<==")[^"]*|(?<=[ ({]')[^']*/g)];
  return [...stringsOf(script), ...pieces.map(([piece]) => piece)];
}

test('no message that can reach the window names a flag or a command, but through a remedy', () => {
  const found = SOURCES.filter(
    ({ name }) => !name.startsWith('main/cli/') && name !== 'shared/remedies.ts',
  ).flatMap(({ name, text }) =>
    textsOf(name, text)
      .filter((each) => SHELL_TALK.test(each) || (name.startsWith('main/') && LONE_FLAG.test(each)))
      .map((each) => ({ name, text: each })),
  );
  const isExempt = ([file, words]: (typeof EXEMPT)[number], { name, text }): boolean =>
    file === name && words.test(text);
  expect(
    found.filter((each) => !EXEMPT.some((exemption) => isExempt(exemption, each))),
    'Add a row to src/shared/remedies.ts, and word the message with advice().',
  ).toEqual([]);
  expect(EXEMPT.filter((exemption) => !found.some((each) => isExempt(exemption, each)))).toEqual(
    [],
  );
});

test.each(Object.keys(REMEDIES) as (keyof typeof REMEDIES)[])(
  'the remedy %s is in use, and is found again inside another message',
  (name) => {
    expect(SOURCES.some(({ text }) => text.includes(`advice('${name}'`))).toBe(true);
    const row: { window: string; remedy?(value: string): unknown } = REMEDIES[name];
    const message = `a.out: it failed. ${advice(name, 2400)} More.`;
    const shown = inWindowWords(message);
    expect(shown).toBe(`a.out: it failed. ${row.window.replace('{}', '2400')} More.`);
    expect(remedyIn(message)).toEqual(row.remedy?.('2400'));
    expect(`${shown} ${remedyIn(message)?.label}`).not.toMatch(SHELL_TALK);
  },
);

test('other text stays as it is, and a page of the manual gets a button', () => {
  const text = "expected ';' before `--count` in $& -x";
  expect([inWindowWords(text), remedyIn(text)]).toEqual([text, undefined]);
  expect(inWindowWords(advice('testLine', 'serial:/a b/$&'))).not.toContain('sps');
  expect(remedyIn('See docs/tasks.md.').action).toEqual({ kind: 'manual', page: 'tasks' });
});
