import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { editsBetween } from '../../../src/main/lab/language/format-c';
import { eventually } from '../../support/lab';
import { LanguageClient } from '../../support/language-client';
import { scratchFolder } from '../../support/scratch';

const documentOf = (text: string) => TextDocument.create('file:///a.c', 'c', 0, text);
const labelsOf = (list) => list.items.map(({ label }) => label);

test('an editor gets errors as it types, by the flags of the project, and ends the server', async () => {
  const folder = scratchFolder({ 'sps.json': '{"version":1,"project":{"flags":["-DLEVEL=2"]}}' });
  const client = new LanguageClient(folder, ['--stdio', '--clientProcessId', `${process.pid}`]);
  const { serverInfo } = await client.initialize({ publishDiagnostics: {} });
  expect(serverInfo?.name).toBe('sps');
  const said = (name: string) => client.diagnostics.get(name);

  await client.show('café 1.c', 'int main(void)\r\n{\r\n\treturn LEVEL + levels;\r\n}\r\n');
  await client.show('a.s', 'mov r0,r1\nmove r0,r1\n');
  await client.show('sps.json', '{"version": 1,\n "satelites": {}}');
  await eventually(() => {
    const range = { start: { line: 2, character: 16 }, end: { line: 2, character: 22 } };
    expect(said('café 1.c')).toMatchObject([{ severity: 1, range }]);
    expect(said('a.s')).toMatchObject([{ message: "unknown instruction 'move'" }]);
    expect(said('sps.json')).toMatchObject([{ range: { start: { line: 1 } } }]);
  });
  await client.show('café 1.c', 'int main(void) { return LEVEL; }\n');
  await eventually(() => expect(said('café 1.c')).toEqual([]));

  await client.connection.sendRequest('shutdown');
  await client.connection.sendNotification('exit');
  expect(await client.result).toMatchObject({ status: 0, stderr: '' });
});

test('sps.json is completed and explained from its schema', async () => {
  const client = new LanguageClient(scratchFolder({}));
  await client.initialize();
  const complete = async (text: string) =>
    client.ask('completion', await client.show('sps.json', text));

  const keys = await complete('{"version": 1, // mine\n "satellites": {"a": {‸}}}');
  expect(labelsOf(keys)).toEqual(expect.arrayContaining(['model', 'baud', 'devices']));
  // This editor has not said that it takes snippets.
  expect(JSON.stringify(keys)).not.toContain('$');
  const models = await complete('{"$schema": "elsewhere.json", "satellites": {"a": {"model": ‸}}}');
  expect(labelsOf(models)).toEqual(['"11/20"', '"11/40"', '"11/45"', '"lsi-11"']);
  const at = await client.show('sps.json', '{"satellites": {"a": {"po‸ol": true}}}');
  expect(String((await client.ask('hover', at)).contents)).toContain('fork may use');
});

test('C is formatted in its own manner, or by .clang-format', async () => {
  const client = new LanguageClient(
    scratchFolder({ 'two/.clang-format': 'BasedOnStyle: LLVM\n', 'bad/.clang-format': 'No: 1\n' }),
  );
  await client.initialize();
  async function format(name: string, text: string, insertSpaces = true, range?: object) {
    const params = { ...(await client.show(name, text)), options: { tabSize: 4, insertSpaces } };
    const edits = await client.ask(range ? 'rangeFormatting' : 'formatting', { ...params, range });
    return TextDocument.applyEdits(documentOf(text), edits);
  }
  const messy = '#include <z.h>\n#include <a.h>\nint f(int a)\n{\nif(a){\nreturn "é"[a];}\n}\n';
  const neat =
    '#include <z.h>\n#include <a.h>\nint f(int a)\n{\n    if (a) {\n        return "é"[a];\n    }\n}\n';
  expect(await format('a.c', messy)).toBe(neat);
  expect(await format('a.c', messy.replaceAll('\n', '\r\n'))).toBe(neat.replaceAll('\n', '\r\n'));
  expect(await format('a.c', messy, false)).toBe(neat.replaceAll('    ', '\t'));
  expect(await format('a.c', 'int f() {\nreturn 1;}\n')).toBe('int f() {\n    return 1;\n}\n');
  const line2 = { start: { line: 1, character: 0 }, end: { line: 1, character: 3 } };
  expect(await format('a.c', 'int  a;\nint  b;\n', true, line2)).toBe('int  a;\nint b;\n');
  expect(await format('two/a.c', 'int f()\n{\nint a;return 1;}\n')).toBe(
    'int f() {\n  int a;\n  return 1;\n}\n',
  );
  await expect(format('bad/a.c', 'int a;\n')).rejects.toThrow(/Check .clang-format/);
});

test('the edits between any two texts make the one into the other', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '\n', '\t', 'é') });
  const property = fc.property(text, text, (old, wanted) => {
    const document = documentOf(old);
    expect(TextDocument.applyEdits(document, editsBetween(document, wanted))).toBe(wanted);
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
});
