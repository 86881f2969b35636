import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { resourcePath } from '../../../src/main/host/installation';
import { CLEARED, SET, UNCHANGED } from '../../../src/main/lab/language/assembly/instruction-facts';
import {
  factsOf,
  timeOf,
  writtenAs,
} from '../../../src/main/lab/language/assembly/instruction-help';
import { wordsOf } from '../../../src/main/lab/language/assembly/read-source';
import { assemblyService } from '../../../src/main/lab/language/assembly/service';
import { decode } from '../../../src/main/pdp11/instructions';
import { periodTiming } from '../../../src/main/sim/cpu/timing';
import { MODEL_TRAITS } from '../../../src/main/sim/model';
import { DIRECTIVES } from '../../../src/main/toolchain/as/directives';
import { KEYWORDS } from '../../../src/main/toolchain/as/keywords';
import { MODELS } from '../../../src/shared/satellite';
import { imageOf, machineWith, ORIGIN } from '../../sim/programs';
import { LanguageClient } from '../../support/language-client';
import { scratchFolder } from '../../support/scratch';

const documentOf = (text: string) => TextDocument.create('file:///a.s', '', 0, text);
const MNEMONICS = [...KEYWORDS].filter(([, { syntax }]) => syntax !== 'registerName');

const PROJECT = {
  'bits.inc': '/ The console is ready.\nREADY = 200\n',
  'main.s': [
    '.include "bits.inc"',
    'start:\tjsr\tpc,send\t/ send',
    'loop:\tbit\t$READY,r0; beq loop',
    '1:\tbr 1f; br 1b',
    '1:\tsys\twrite; text; 16',
    '.data',
    'text:\t<loop; send\\n>',
  ].join('\r\n'),
  'lib/send.s':
    '.include "../bits.inc"\n/ Sends <b>r0</b>.\n.globl send\nsend:\nloop:\tbit $READY,r1\n\tbeq loop\n',
  'other.s': 'READY = 1\nsend: READY\n',
};

/** The file with the cursor in the first `needle`, which holds a `‸`. */
const marked = (name: string, needle: string) =>
  PROJECT[name].replace(needle.replace('‸', ''), () => needle);

describe('an editor on assembly', () => {
  async function start() {
    const client = new LanguageClient(scratchFolder(PROJECT));
    await client.initialize();
    const ask = async (method: string, needle: string, more = {}, name = 'main.s') =>
      client.ask(method, { ...(await client.show(name, marked(name, needle))), ...more });
    return { client, ask };
  }

  test('finds labels by the rules of the assembler and the linker, and renames them', async () => {
    const { client, ask } = await start();
    const definition = async (needle: string) => client.places(await ask('definition', needle));
    const references = async (needle: string) =>
      client.places(await ask('references', needle, { context: { includeDeclaration: true } }));

    expect(await definition('pc,se‸nd')).toEqual(['lib/send.s:4:1']);
    expect(await definition('$RE‸ADY')).toEqual(['bits.inc:2:1']);
    expect(await definition('bi‸ts.inc')).toEqual(['bits.inc:1:1']);
    expect(await definition('1‸f')).toEqual(['main.s:5:1']);
    expect(await definition('1‸b')).toEqual(['main.s:4:1']);
    expect(await references('beq lo‸op')).toEqual(['main.s:3:1', 'main.s:3:26']);
    expect((await references('$RE‸ADY')).sort()).toEqual([
      'bits.inc:2:1',
      'lib/send.s:5:12',
      'main.s:3:12',
    ]);

    const { changes } = await ask('rename', 'pc,se‸nd', { newName: 'put' });
    const renamed = Object.entries(changes).map(([uri, edits]) => {
      const name = client.nameOf(uri);
      return [name, TextDocument.applyEdits(documentOf(PROJECT[name]), edits)];
    });
    expect(Object.fromEntries(renamed)).toEqual({
      'main.s': PROJECT['main.s'].replace('pc,send', 'pc,put'),
      'lib/send.s': PROJECT['lib/send.s'].replaceAll('send', 'put'),
    });
    for (const [newName, why] of [
      ['loop', 'in use'],
      ['mov', 'own words'],
      ['2x', 'no digit'],
    ])
      await expect(ask('rename', 'pc,se‸nd', { newName })).rejects.toThrow(why);
    await expect(ask('prepareRename', 'js‸r')).rejects.toThrow('Put the cursor on a label');

    const outline = await ask('documentSymbol', '‸start');
    expect(outline.map(({ name }) => name)).toEqual(['start', 'loop', 'text']);
  });

  test('follows a name into C, and renames it in both', async () => {
    const files = {
      'a.c': '/* tick */\nstruct { int tick; } s;\nlong tick(void) { return s.tick; }\n',
      'a.s': '.globl _tick\njsr pc,_tick\n',
    };
    const client = new LanguageClient(scratchFolder(files));
    await client.initialize();
    const at = await client.show('a.s', files['a.s'].replace(',_t', ',_t‸'));
    expect(client.places(await client.ask('definition', at))).toEqual(['a.c:3:6']);
    expect((await client.ask('hover', at)).contents.value).toContain('long tick(void)');
    expect((await client.ask('prepareRename', at)).start).toEqual({ line: 1, character: 7 });
    await expect(client.ask('rename', { ...at, newName: 'tock' })).rejects.toThrow('_tock');
    const { changes } = await client.ask('rename', { ...at, newName: '_tock' });
    const after = (name: string) =>
      TextDocument.applyEdits(documentOf(files[name]), changes[client.uriOf(name)]);
    expect(after('a.c')).toBe(files['a.c'].replace('long tick', 'long tock'));
    expect(after('a.s')).toBe('.globl _tock\njsr pc,_tock\n');
  });

  test('explains instructions, labels, numbers and calls, and completes each in its place', async () => {
    const { client, ask } = await start();
    const hover = async (needle: string) => (await ask('hover', needle)).contents.value;
    const bit = await hover('bi‸t\t');
    expect(bit).toContain('| V | cleared |');
    // The 11/40's handbook: 0.84 for the source's mode, and 1.60.
    expect(bit).toContain('| 11/40 | 2.44 µs |');
    expect(await hover('pc,se‸nd')).toContain('```asm\n/ Sends <b>r0</b>.\nsend:\n```');
    expect(await hover('1‸6')).toContain('decimal 14.');
    expect(await hover('wr‸ite')).toContain('call 4, with an argument in r0 and two words');
    const mul = await client.ask('hover', await client.show('m.s', 'mu‸l r1,r2'));
    expect(mul.contents.value).toMatch(
      /11\/20 \| lacks it; SPS emulates it.*\n.*11\/40 \| 9.16 µs/,
    );

    async function offered(line: string) {
      const at = await client.show('main.s', `${PROJECT['main.s']}\n${line}`);
      return (await client.ask('completion', at))?.items.map(({ label }) => label) ?? [];
    }
    const statement = await offered('x: mo‸');
    expect(statement).toEqual(expect.arrayContaining(['movb', '.include', ...DIRECTIVES.keys()]));
    expect(statement).not.toContain('loop');
    const operand = await offered("\tcmp $'/,(l‸");
    expect(operand).toEqual(expect.arrayContaining(['loop', 'READY', 'send', 'sp']));
    expect(operand).not.toContain('mov');
    expect(await offered('sys w‸')).toContain('write');
    for (const quiet of ['/ mo‸', '<mo‸', 'br 1f‸']) expect(await offered(quiet)).toEqual([]);
  });
});

test('an instruction is given the time that the simulator takes over it', () => {
  const operand = fc.constantFrom(
    ...'r1 n *r1 (r1) (sp)+ *(r1)+ -(r1) *-(n) 2(r1) *[2+2](r1) *(r1) $5 *$5 x *x+2'.split(' '),
  );
  const timed = MNEMONICS.filter(([, { syntax }]) => !/branch|jump|loop/.test(syntax));
  const statement = fc
    .tuple(fc.constantFrom(...timed), operand, operand, fc.constantFrom('r2', 'pc'))
    .filter(([[name], , b]) => !(/^j/.test(name) && /^(r1|n)$/.test(b)))
    .map(([[name], source, destination, register]) => {
      const parts = { src: source, fsrc: source, dst: destination, fdst: destination };
      const [, ...written] = writtenAs(name).split(/[ ,]/);
      const rest = { r: register, fr: 'fr1', n: '1' };
      return `${name} ${written.map((part) => parts[part] ?? rest[part]).join(',')}`;
    });
  const property = fc.property(statement, (text) => {
    const source = `n = r3\nx: ${text}`;
    const { bytes } = imageOf(source);
    const first = bytes[0] | (bytes[1] << 8);
    const { text: name, operands } = wordsOf(documentOf(source)).find((word) => word.operands)!;
    for (const model of MODELS.filter((each) =>
      MODEL_TRAITS[each].sets.includes(decode(first)!.set),
    ))
      expect(1000 * timeOf(model, name, operands!)).toBeCloseTo(
        periodTiming(model).instructions[first],
      );
  });
  fc.assert(property, { seed: 11, numRuns: 1500 });
});

test('the flags that an instruction is said to keep, clear or set are those of the simulator', () => {
  const values = [0, 1, 0o177, 0o200, 0o40000, 0o40200, 0o77777, 0o100000, 0o140200, 0o177777];
  const written = { src: 'r0', dst: 'r2', r: 'r2', fsrc: 'fr0', fdst: 'fr2', fr: 'fr2', n: '1' };
  const leaves =
    /^(j..|j...|rt.|halt|wait|reset|emt|trap|sys|bpt|iot|mark|mtps|ldfps|cfcc|m[ft]p[id])$/;
  for (const [name] of MNEMONICS.filter(([each]) => !leaves.test(each))) {
    const operands = writtenAs(name).split(/[ ,]/).slice(1);
    const text = `${name} ${operands.map((part) => written[part] ?? '1f')}`.replace(
      'r2,r2',
      'r0,r2',
    );
    const { flags, flagsOf } = factsOf(name, [{ mode: 0, register: 0 }]);
    const source = `
      ldf (r4),fr0; ldf 4(r4),fr2; ldfps r5; mov r5,*$177776
      ${name === 'sob' ? 'br 2f; 1: br 3f; 2: sob r2,1b; 3:' : `${text}; 1:`}
      ${flagsOf ? 'stfps r5' : 'mov *$177776,r5'}; halt`;
    // Only the LSI-11 has this one.
    const machine =
      name === 'mfps'
        ? machineWith('bic $!200,r0; bis r0,r5; mtps r5; mfps r2; mfps r5; halt', {
            model: 'lsi-11',
          })
        : machineWith(source, { model: '11/45', clock: false });
    const seen = flags.map(() => new Set<string>());
    for (const before of [0, 0o10, 0o7, 0o17])
      for (const a of values)
        for (const b of values) {
          // Division by a floating 0 traps.
          if (/^div[fd]$/.test(name) && (a & 0o77600) === 0) continue;
          machine.memory.words.set([a, 0, b, 0], 0o4000 / 2);
          machine.start(ORIGIN);
          machine.cpu.registers.set([a, 0, b, a, 0o4000, before, ORIGIN]);
          machine.runToHalt();
          const after = machine.cpu.registers[5];
          seen.forEach((set, at) =>
            set.add(`${(before >> (3 - at)) & 1}${(after >> (3 - at)) & 1}`),
          );
        }
    const kinds = { '00 11': UNCHANGED, '00 10': CLEARED, '01 11': SET };
    const fixed = (effect: string) =>
      Object.values(kinds).find((kind) => effect === kind || effect.startsWith(`${kind},`));
    const observed = seen.map((set) => kinds[[...set].sort().join(' ')]);
    // These operands overflow no exponent.
    const said = flags.map((effect, at) =>
      /exponent overflows/.test(effect) ? observed[at] : fixed(effect),
    );
    expect([name, observed]).toEqual([name, said]);
  }
});

test('no text and no place in it makes a request fail', () => {
  const folder = resourcePath('libc', 'runtime');
  const sources = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
  const junk = fc.string({
    unit: fc.constantFrom(...':;=,*<>"\'\\/(.1b\n\ré#', '.include', '.debug'),
  });
  const property = fc.property(
    fc.constantFrom(...sources),
    fc.nat(),
    junk,
    (source, cut, added) => {
      const at = cut % source.length;
      const document = documentOf(source.slice(0, at) + added + (cut % 2 ? source.slice(at) : ''));
      const service = assemblyService({
        files: () => [],
        document: () => undefined,
        pathOf: () => '/a.s',
      } as never);
      const position = document.positionAt(at + added.length);
      service.complete!(document, position);
      service.hover!(document, position);
      service.references!(document, position, true);
      for (const { role, text, start, end } of wordsOf(document))
        if (role !== 'number') expect(document.getText().slice(start, end)).toBe(text);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 300 });
});
