import { expect, test } from 'vitest';
import { debug } from './support';

const OPTIMISED = { build: { optimise: true } };

test('a crash in the middle of a statement shows its variables, and those of the caller', async () => {
  const { say } = await debug(
    `struct node { int value; struct node *next; } first = { 5 };
    int total(struct node *head)
    {
        int sum = 0;
        for (struct node *n = head; n; n = (struct node *)n->value)
            sum += n->value;
        return sum;
    }
    int main(int count)
    {
        long tries = count + 70000L;
        for (int i = 3; i < 9; i += count)
            tries += total(&first) * i;
        return tries >> 8;
    }`,
    OPTIMISED,
  );
  expect(await say('run')).toMatch(/bus error/);
  expect(await say('info locals', 'up', 'info locals')).toMatch(
    /^n = 05\nsum = 5\n[^]*\ni = 3\ntries = 70001$/,
  );
  expect(await say('set var i = 4')).toBe('That cannot be assigned to.');
});

test('a struct shows the members that are left', async () => {
  const { say } = await debug(
    `int source(void) { static int next; while (next < 4) next++; return next; }
    int main(void)
    {
        struct { int kept, lost; } pair;
        pair.kept = source();
        pair.lost = source();
        source();
        return source() + pair.kept;
    }`,
    OPTIMISED,
  );
  await say('break 8', 'run');
  expect(await say('info locals')).toBe('pair = {kept = 4, lost = <optimised away>}');
  expect(await say('output pair')).toBe('{kept = 4, lost = <optimised away>}');
});

const UNUSED = `#include <stdio.h>
int plain = 7, zero;
static long hidden = 70000;
char *greeting = "hello";
int table[30000] = { 1, 2, 3 };
static char buffer[40000];
int (*printer)() = printf;
extern int nowhere;
int *dangling = &nowhere;
int main(void)
{
    static int calls = 9;
    return 0;
}`;

test.each([false, true])('unused variables can be printed (-O: %s)', async (optimise) => {
  const { say, executable } = await debug(UNUSED, { build: { optimise } });
  await say('break main', 'run', 'set var zero = 4');
  const names = ['plain', 'zero', 'hidden', 'greeting[1]', 'calls', 'table[2]', 'buffer[39999]'];
  const values = [];
  for (const name of names) values.push(await say(`output ${name}`));
  expect(values).toEqual(['7', '4', '70000', "101 'e'", '9', '3', "0 '\\000'"]);
  expect(await say('output printer')).toBe('<optimised away>');
  expect(executable.addressOf('_printf')).toBeUndefined();
  expect(executable.header.dataSize + executable.header.bssSize).toBeLessThan(200);
});
