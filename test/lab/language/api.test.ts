import { expect, onTestFinished, test } from 'vitest';
import { openLab } from '../../../src/main/lab';
import { eventually, isolateUser } from '../../support/lab';
import { scratchFolder } from '../../support/scratch';

test("a script reaches a language server, and the library's headers but no other file", async () => {
  isolateUser();
  const lab = await openLab(scratchFolder({}));
  onTestFinished(() => lab.close());
  const heard = [];
  const session = 'mine';
  const stop = lab.watch('language', { session }, (text) => void heard.push(JSON.parse(text)));
  const send = (message: object) =>
    lab.call('language.send', { session, message: JSON.stringify({ jsonrpc: '2.0', ...message }) });

  const { project, library } = await lab.call('language.roots', {});
  const textDocument = { uri: `${project}a.c`, version: 0, languageId: 'c', text: 'f() { puts; }' };
  await send({ id: 1, method: 'initialize', params: { rootUri: project, capabilities: {} } });
  await send({ method: 'textDocument/didOpen', params: { textDocument } });
  const params = { textDocument, position: { line: 0, character: 7 } };
  await send({ id: 2, method: 'textDocument/definition', params });
  await eventually(() => expect(heard).toHaveLength(2));
  const [{ uri, range }] = heard[1].result;
  expect(uri).toBe(`${library}stdio.h`);
  const { text } = await lab.call('language.header', { path: 'stdio.h' });
  expect(text.split('\n')[range.start.line]).toContain('int puts(');

  await expect(lab.call('language.header', { path: '../../package.json' })).rejects.toThrow(
    'outside',
  );
  await expect(lab.call('language.send', { session, message: '{' })).rejects.toThrow('not JSON');
  stop();
  await eventually(() => expect(send({ method: 'none' })).rejects.toThrow('has stopped'));
});
