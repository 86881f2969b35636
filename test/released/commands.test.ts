import { expect, test, vi } from 'vitest';
import { sps } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { v1Lines, v1Programs } from './support/fixtures';
import { commandForms, debuggerWords } from './support/help';
import { testSources } from './support/test-sources';

// One test starts every command.
vi.setConfig({ testTimeout: 180_000 });

let forms: Promise<string[]> | undefined;

function todaysForms(): Promise<string[]> {
  const folder = scratchFolder();
  return (forms ??= commandForms(
    async (words) => (await sps(folder, [...words, '--help'])).stdout,
  ));
}

test('each command of version 1 is there, with its operands, options and choices', async () => {
  const today = await todaysForms();
  expect(v1Lines('names/commands.txt').filter((form) => !today.includes(form))).toEqual([]);
});

test("each of its debugger's commands is there", async () => {
  const today = debuggerWords((await sps(v1Programs(), ['db', 'ledger', 'core'], 'help\n')).stdout);
  expect(v1Lines('names/debugger.txt').filter((word) => !today.includes(word))).toEqual([]);
});

// This finds one that was forgotten. It cannot tell how well one is tested, or with which command.
test('each option is named in a test', async () => {
  const sources = testSources();
  const options = new Set(
    (await todaysForms()).flatMap((form) => / (--?[\w-]+)/.exec(form)?.[1] ?? []),
  );
  const isNamed = (option: string) => new RegExp(`['\`" ]${option}(?![\\w-])`).test(sources);
  expect([...options].filter((option) => !isNamed(option))).toEqual([]);
});
