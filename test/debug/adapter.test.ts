import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sps } from '../support/command';
import { Editor } from '../support/editor';
import { scratchFolder } from '../support/scratch';
import { programText } from './support';

const THREAD = { threadId: 1 };
const placesOf = (frames) => frames.map(({ name, line }) => `${name}:${line}`);

test('the scripted session, from an editor', async () => {
  const cwd = scratchFolder({ 'my prog.c': programText('session.c') });
  const source = { path: join(cwd, 'my prog.c') };
  const editor = new Editor(cwd);
  let output = '';
  editor.on('output', ({ body }) => (output += body.output));
  await editor.launched({ program: source.path, model: '11/20' });

  const breakpoints = [{ line: 16, condition: 'n == 7' }, { line: 999 }];
  expect(
    (await editor.setBreakpointsRequest({ source, breakpoints })).body.breakpoints,
  ).toMatchObject([
    { verified: true, line: 17 },
    { verified: false, message: expect.stringMatching(/no code at line 999/) },
  ]);
  const frames = await editor.after(editor.configurationDoneRequest(), 'breakpoint');
  expect(placesOf(frames)).toEqual(['factorial:17', 'factorial:19', 'factorial:19', 'main:26']);
  expect(frames[0].source.path).toBe(source.path);

  const frameId = frames[0].id;
  const tally = (await editor.evaluateRequest({ expression: 'tally', frameId, context: 'hover' }))
    .body;
  expect(
    (await editor.listed(tally.variablesReference)).map(({ name, value }) => `${name}=${value}`),
  ).toEqual(['calls=2', 'last=0', 'name="factor"', 'weight=1.5']);
  const [{ variablesReference }] = (await editor.scopesRequest({ frameId })).body.scopes;
  expect(await editor.listed(variablesReference)).toMatchObject([
    { name: 'n', value: '7' },
    { name: 'scale', value: '1' },
    { name: 'below' },
  ]);
  expect(
    (await editor.setVariableRequest({ variablesReference, name: 'scale', value: '1 + 1' })).body
      .value,
  ).toBe('2');

  const pc = frames[0].instructionPointerReference;
  const { instructions } = (
    await editor.disassembleRequest({
      memoryReference: pc,
      instructionOffset: -2,
      instructionCount: 4,
    })
  ).body;
  expect(instructions[2]).toMatchObject({ address: pc, instruction: 'inc\ttally', line: 17 });

  await editor.after(editor.nextRequest(THREAD), 'step');
  await editor.after(editor.nextRequest(THREAD), 'step');
  expect(placesOf(await editor.after(editor.stepInRequest(THREAD), 'step'))[0]).toBe(
    'factorial:14',
  );
  expect(await editor.after(editor.stepOutRequest(THREAD), 'step')).toHaveLength(4);

  const { dataId } = (await editor.dataBreakpointInfoRequest({ name: 'tally.last' })).body;
  await editor.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  expect(
    placesOf(await editor.after(editor.continueRequest(THREAD), 'data breakpoint'))[0],
  ).toMatch(/factorial:2[01]/);
  await editor.setDataBreakpointsRequest({ breakpoints: [] });

  const [{ body }] = await Promise.all([
    editor.waitForEvent('exited', 50_000),
    editor.continueRequest(THREAD),
  ]);
  expect(body.exitCode).toBe(0);
  expect(output).toMatch(/Value returned is 720\n[^]*725760\n/);
  await editor.disconnectRequest();
});

test('a bad launch is explained, and a core file opens at its fault', async () => {
  const cwd = scratchFolder({
    'bad.c': 'int main( {',
    'crash.c': 'int main(void) {\n  return *(int *)1;\n}\n',
  });
  await sps(cwd, ['run', '-g', '-o', 'a.out', 'crash.c']);
  const editor = new Editor(cwd);
  await expect(editor.launchRequest({})).rejects.toThrow(/Check "program"/);
  await expect(editor.launchRequest({ program: 'bad.c' })).rejects.toThrow(/bad.c:1:11: error/);
  await expect(editor.launchRequest({ program: 'a.out', model: 'vax' })).rejects.toThrow(
    /Choose from 11\/20/,
  );
  await editor.launched({ program: 'a.out', core: 'core' });
  expect(placesOf(await editor.after(editor.configurationDoneRequest(), 'exception'))).toEqual([
    'main:2',
  ]);
  await expect(editor.continueRequest(THREAD)).rejects.toThrow(/cannot be run on/);
});
