import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSource } from '../../../src/main/host/source-text';
import { decodeArchive, encodeArchive } from '../../../src/main/pdp11/archive';
import { decodeObject, encodeObject } from '../../../src/main/pdp11/object-file';
import { assemble } from '../../../src/main/toolchain/as/assemble';
import { encodeDebugFile } from '../../../src/main/toolchain/ld/debug-file';
import { parseLinkInput } from '../../../src/main/toolchain/ld/inputs';
import { inspectBytes } from '../../../src/main/toolchain/ld/inspect';
import { link } from '../../../src/main/toolchain/ld/link';
import { listInstructions, listSymbols } from '../../../src/main/toolchain/ld/listings';
import { formatLinkMap } from '../../../src/main/toolchain/ld/map';
import { encodeProgram, linkProgram } from '../../../src/main/toolchain/ld/program';
import { findPeer, findV6Root } from '../../support/peers';
import { scratchFolder } from '../../support/scratch';
import { archiveOf, diagnosticsOf, objectOf } from './support';

const RUNS = Number(process.env.SPS_MUTATIONS ?? 400);
const SOURCE = String.raw`.globl f, g; .weak w; .comm c,4
n = [3*2]\<1; reg = r3; op = 6500^tst
f:	mov $text+n,-(sp); op *2(reg); jeq 1f; sys write; c; w
2:	sob r1,2b; movf g,fr1; .=.+n
.if n-1
1:	br f; .else; .byte 'a,"bc&1
.endif
.fragment
g:	jsr pc,_end; .data
text:	<hi\n>; .even; .bss; .=.+2
.debug {"functions":[{"lines":[[{"$":"g"},1,0]]}],"files":["x"]}
`;

const edits = fc.array(
  fc.tuple(fc.constantFrom('set', 'set', 'copy', 'copy', 'insert', 'delete'), fc.nat(), fc.nat()),
  { minLength: 1, maxLength: 3 },
);

/** Mutates a file many times. Some results must be refused, and none may throw anything else. */
function expectOnlyDiagnostics(original: Uint8Array, use: (bytes: Buffer) => void) {
  expect(diagnosticsOf(() => use(Buffer.from(original)))).toEqual([]);
  let refused = 0;
  const property = fc.property(edits, (all) => {
    const bytes = [...original];
    for (const [edit, place, other] of all) {
      const [at, copied] = [place % bytes.length, original[other % original.length]];
      if (edit === 'delete') bytes.splice(at, 1 + (other % 4));
      else bytes.splice(at, edit === 'insert' ? 0 : 1, edit === 'set' ? other % 256 : copied);
    }
    if (diagnosticsOf(() => use(Buffer.from(bytes))).length > 0) refused++;
  });
  fc.assert(property, { seed: 5, numRuns: RUNS, unbiased: true });
  expect(refused).toBeGreaterThan(RUNS / 10);
}

function inspect(bytes: Uint8Array) {
  for (const each of inspectBytes(bytes, 'x'))
    [listSymbols, listInstructions].map((list) => list(each));
}

function linkAndInspect(bytes: Uint8Array, roots: string[] = []) {
  diagnosticsOf(() => inspect(bytes));
  const result = link([parseLinkInput(bytes, 'x')], { roots });
  formatLinkMap(result);
  encodeDebugFile(result, '.');
}

test('sources', () => {
  expectOnlyDiagnostics(Buffer.from(SOURCE), (bytes) =>
    linkAndInspect(encodeObject(assemble(decodeSource(bytes).text))),
  );
});

test('objects, with their check made right again so that the damage gets further', () => {
  expectOnlyDiagnostics(encodeObject(assemble(SOURCE)), (bytes) => {
    bytes.writeUInt32LE(crc32(bytes.subarray(12)), 8);
    linkAndInspect(bytes);
  });
});

test('archives', () => {
  const archive = archiveOf({ a_member_with_a_long_name: SOURCE, b: 'nop' });
  expectOnlyDiagnostics(archive, (bytes) => linkAndInspect(bytes, ['f']));
});

test('executables', () => {
  const program = linkProgram([objectOf('a', 'a: jsr pc,a')], { trapHandler: false });
  expectOnlyDiagnostics(encodeProgram(program), inspect);
});

const gcc = findPeer('pdp11-aout-gcc');

test.skipIf(!gcc)("GNU's objects", () => {
  const cwd = scratchFolder({ 'a.c': 'int n = 1, *p = &n; int f(int a) { return f(a + *p); }' });
  execFileSync(gcc!, ['-g', '-c', 'a.c'], { cwd });
  expectOnlyDiagnostics(readFileSync(join(cwd, 'a.o')), linkAndInspect);
});

const v6 = findV6Root();

test.skipIf(!v6)("V6's archives", () => {
  const libc = readFileSync(join(v6!, 'lib/libc.a'));
  const third = decodeArchive(libc)[2].bytes;
  const end = third.byteOffset - libc.byteOffset + third.length;
  expectOnlyDiagnostics(libc.subarray(0, end), linkAndInspect);
});

test('objects and archives come back as they were written', () => {
  const object = assemble(SOURCE);
  const again = decodeObject(encodeObject(object));
  expect(encodeObject(again)).toEqual(encodeObject(object));
  expect([again.symbols, again.debugRecords]).toEqual([object.symbols, object.debugRecords]);
  const name = fc.stringMatching(/^[a-zé #][\w .é-]{0,30}$/);
  const property = fc.property(fc.array(fc.record({ name, bytes: fc.uint8Array() })), (members) => {
    const found = decodeArchive(Uint8Array.from(encodeArchive(members)));
    expect(found).toEqual(members);
  });
  fc.assert(property, { seed: 3 });
});
