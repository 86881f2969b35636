import { expect, test } from 'vitest';
import { CompletionItemKind } from 'vscode-languageserver';
import { compile } from '../../../../src/main/toolchain/cc/compile';
import { offers } from './project';

const offered = (text: string) => offers(text).filter((item) => item.additionalTextEdits);

test("each of the library's functions and types has a comment", () => {
  const { Function, Class, Struct } = CompletionItemKind;
  const items = [...offered('f() { ‸'), ...offered('struct ‸')].filter(({ kind }) =>
    [Function, Class, Struct].some((each) => each === kind),
  );
  expect(items.length).toBeGreaterThan(400);
  const bare = items.filter(({ documentation, label }) => !documentation && !label.endsWith('_C'));
  expect(bare.map(({ label }) => label)).toEqual([]);
});

test('the header that is offered with a function declares it', () => {
  const uses = new Map<string, string>();
  for (const { label, detail, kind, additionalTextEdits } of offered('f() { ‸')) {
    if (kind !== CompletionItemKind.Function || detail!.startsWith('#')) continue;
    const { newText } = additionalTextEdits![0];
    uses.set(newText, `${uses.get(newText) ?? newText}void *${label}_address = ${label};\n`);
  }
  expect(uses.size).toBeGreaterThan(15);
  for (const source of uses.values()) expect(compile('a.c', { source }).diagnostics).toEqual([]);
});
