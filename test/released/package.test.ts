import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { programOf } from './support/declarations';
import { REPOSITORY, v1Bytes } from './support/fixtures';
import { openLab, sps } from './support/script';
import { typeLosses } from './support/type-losses';

const [OLD, NOW] = ['test/released/old.d.ts', 'src/main/lab/now.d.ts'];

/** Uses all that is generic or is called, and spells out the rest for `typeLosses`. */
const script = (entry: string) => `
import { openLab, UserError } from '${entry}';
import type * as api from '${entry}';

// Optional, or a new method would look like a new parameter that must be given.
export type taken = {
  call: { [Name in api.MethodName]?: api.Params<Name> };
  watch: { [Name in api.FeedName]?: api.FeedParams<Name> };
};
export type given = {
  call: { [Name in api.MethodName]: api.Result<Name> };
  watch: { [Name in api.FeedName]: api.FeedValue<Name> };
};

const labs: api.OpenLab[] = [openLab(), openLab('folder')];
const lab: api.LabApi = labs[0];
const file: Promise<api.FileContent> = lab.call('files.read', { path: 'a.c' });
const slowly: api.FeedListener<api.LabState> = async (state) => void state.folder.length;
const stop: () => void = lab.watch('lab', {}, slowly, (error) => void error.message);
lab.watch('terminal', { satellite: 'sp1' }, (bytes) => void bytes.subarray(1))();
const closed: Promise<void> = labs[0].close();
const errors: Error[] = [new UserError('why'), new UserError('why', 2)];
const status: number = new UserError('why').exitStatus;
// @ts-expect-error The types have not become \`any\`.
lab.call('files.read', { path: 1 });
`;

// Only its declarations, which spares the compiler all of the lab behind them.
const entry = readFileSync(join(REPOSITORY, 'src/main/lab/index.ts'), 'utf8');
const { checker, exportsOf, bundledExportsOf, errorsIn } = programOf({
  [OLD]: v1Bytes('index.d.ts.txt').toString(),
  [NOW]: ts.transpileDeclaration(entry, {}).outputText,
  'old-script.ts': script('./test/released/old'),
  'now-script.ts': script('./src/main/lab/now'),
});
const declared = (symbol?: ts.Symbol): ts.Type => checker.getDeclaredTypeOfSymbol(symbol!);

test('a script that compiled with version 1 compiles', () => {
  expect(errorsIn('old-script.ts')).toEqual([]);
  expect(errorsIn('now-script.ts')).toEqual([]);
});

test.each(['taken', 'given'] as const)('what was %s by each method and feed still is', (way) => {
  const [old, now] = ['old-script.ts', 'now-script.ts'].map((name) =>
    declared(exportsOf(name).get(way)),
  );
  expect(typeLosses(checker, old, now, way, 'lab')).toEqual([]);
});

test('each type that version 1 exported is exported, with all that it had', () => {
  const today = bundledExportsOf(NOW);
  const losses = [...exportsOf(OLD)].flatMap(([name, symbol]) => {
    if (!today.has(name)) return `${name} is gone`;
    const [declaration] = symbol.declarations!;
    const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
    if (!isType || declaration.typeParameters) return [];
    return typeLosses(checker, declared(symbol), declared(today.get(name)), 'given', name);
  });
  expect(losses).toEqual([]);
});

test('the built package has its two values, and a refusal is a UserError', async () => {
  const refusal = await openLab(scratchFolder())
    .call('memory.map', { satellite: 'absent' })
    .catch((error) => error);
  expect(refusal).toBeInstanceOf(sps.UserError);
  expect(refusal).toMatchObject({ exitStatus: 2, message: expect.stringContaining('absent') });
});
