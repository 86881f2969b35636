import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatFloat } from '../../src/main/debug/values/format';
import { floatFromText } from '../../src/main/pdp11/float';
import { debug, lineOf, programText } from './support';

const SOURCE = programText('values.c');

async function stopped(options = {}) {
  const session = await debug(SOURCE, options);
  await session.say(`break ${lineOf(SOURCE, 'stop')}`, 'run one');
  const print = async (expression: string) =>
    (await session.say(`print ${expression}`)).replace(/^\$\d+ = /, '');
  return { ...session, print };
}

test('prints each kind of value', async () => {
  const { print, say } = await stopped();
  const expected = {
    grid: '{{1, 2, 3}, {4, 5, 6}}',
    zeros: '{0 <repeats 200 times>...}',
    flags: expect.stringMatching(/^{low = 5, wide = -300, word = 4660, bytes = "4\\022"}$/),
    'first.next->key': '2',
    first: expect.stringMatching(/^{key = 1, next = 0[0-7]+ <last>}$/),
    '*(Node *) &last': '{key = 2, next = 0}',
    colour: 'GREEN',
    'colour == GREEN': '1',
    third: '0.33333334',
    tenth: '0.1',
    huge: '1234567890123',
    letter: "-3 '\\375'",
    text: expect.stringMatching(/^0[0-7]+ "a \\"b\\"\\n"$/),
    action: expect.stringMatching(/^0[0-7]+ <twice>$/),
    'argv[1]': expect.stringMatching(/"one"$/),
    '*row@4': '{0, 1, 4, 9}',
    length: '99',
    kept: '7',
    '&grid[1][2] - &grid[0][0]': '5',
    'sizeof(struct node) + sizeof big': '8',
    '/x big': '0xfffe7960',
    '/t flags.low': '101',
    '$1[1][0] + 1': '5',
  };
  for (const [expression, value] of Object.entries(expected)) {
    expect({ [expression]: await print(expression) }).toEqual({ [expression]: value });
  }
  expect(await say('whatis action', 'whatis &grid[0]', 'x/3dw grid')).toMatch(
    /^type = int \(\*\)\(int\)\ntype = int \(\*\)\[3\]\n0\d+ <grid>:\t1\t2\t3$/,
  );
});

test('what is assigned is what the program finds', async () => {
  const { say } = await stopped({ spec: { model: 'lsi-11' } });
  const changes = [
    'flags.wide = 1000',
    'flags.low++',
    'flags.bytes[1] = 0xab',
    'big *= -3',
    'tenth = 1e10 / 4',
    'last = first',
  ];
  expect(await say(...changes.map((change) => `set var ${change}`), 'continue')).toMatch(
    /^6 1000 ab34 300000 2.5e\+09 1\n/,
  );
});

test('a mistake in an expression is named, and changes nothing', async () => {
  const { print } = await stopped();
  const mistakes = {
    'big +': /not complete/,
    'big ) 2': /goes wrong at "\)"/,
    nothing: /Nothing here is named "nothing"/,
    'first.colour': /struct node has no member "colour"/,
    'big / 0': /division by zero/,
    '*(int *) 0170000': /No device answers at 0170000/,
    'grid = 1': /cannot be/,
    '*(char *) 0157000 = 1': /communication package/,
    '09': /In the expression/,
    ['('.repeat(5000)]: /at most 1000 characters/,
  };
  for (const [expression, message] of Object.entries(mistakes))
    expect(await print(expression)).toMatch(message);
  expect(await print('big')).toBe('-100000');
});

test('evaluates as the compiled program does', async () => {
  const leaf = fc.constantFrom(
    'big',
    'small',
    'huge',
    'letter',
    'flags.wide',
    'flags.low',
    'grid[1][2]',
    'yes',
    '40000',
    '0177777',
    '3u',
    "'a'",
  );
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc
        .tuple(
          tie('expression'),
          fc.constantFrom('+', '-', '*', '&', '|', '^', '<', '>=', '==', '&&', '||'),
          tie('expression'),
        )
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(tie('expression'), fc.constantFrom('/ 7', '% 100u', '>> 3', '<< 2', '? big : huge'))
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(
          fc.constantFrom('-', '~', '!', '(unsigned char)', '(int)', '(unsigned long)'),
          tie('expression'),
        )
        .map(([operator, operand]) => `(${operator}${operand})`),
    ),
  }));
  const expressions = fc
    .sample(expression, { seed: 7, numRuns: 150 })
    .map((each) => `(long long) ${each}`);
  const statements = expressions.map((each) => `printf("%lld\\n", ${each});`).join(' ');
  const { print, say } = await stopped({ build: { defines: [`EXPRESSIONS=${statements}`] } });
  const ours = [];
  for (const each of expressions) ours.push(await print(each));
  expect(ours).toEqual((await say('continue')).split('\n').slice(0, expressions.length));
});

test('a float is printed with just the digits that it was written with', () => {
  const decimal = fc.tuple(
    fc.integer({ min: -999_999, max: 999_999 }),
    fc.integer({ min: -30, max: 30 }),
  );
  const property = fc.property(decimal, fc.constantFrom('F', 'D'), ([digits, exponent], format) => {
    const text = `${digits}e${exponent}`;
    expect(Number(formatFloat(floatFromText(text, format), format))).toBe(Number(text));
  });
  fc.assert(property, { seed: 11 });
});

test('in an optimised build, a value that is gone says so', async () => {
  const { say } = await debug(programText('session.c'), { build: { optimise: true } });
  // It is not yet assigned, and has no place until it is.
  expect(await say('break factorial', 'run', 'info locals', 'print below + 1')).toMatch(
    /below = <optimised away>\nThe value is optimised away\.$/,
  );
  expect(await say('print tally.weight')).toBe('$1 = 1.5');
});

test('variables unfold into children that can be found again', async () => {
  const { engine } = await stopped();
  const [, next] = await engine.snapshot.children('first');
  expect(next).toMatchObject({ expression: 'first.next', type: 'struct node *', children: 2 });
  expect(await engine.snapshot.children(next.expression)).toMatchObject([
    { name: 'key', value: '2', expression: 'first.next->key', isAssignable: true },
    { name: 'next', value: '0', children: 0 },
  ]);
  const page = await engine.snapshot.children('zeros', {}, 450);
  expect([page.length, page[0].name]).toEqual([50, '[450]']);
  await expect(engine.snapshot.evaluate('big = 1', {}, true)).rejects.toThrow(
    /Nothing can be assigned/,
  );
});
