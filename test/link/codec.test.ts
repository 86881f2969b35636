import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ReportDecoder } from '../../src/main/link/decode';
import { escapeTelnet, TelnetReader } from '../../src/main/link/drivers/telnet-codec';
import { encodeCommand } from '../../src/main/link/encode';
import { Fletcher } from '../../src/main/link/fletcher';
import { ESCAPE, PREFIX } from '../../src/main/link/protocol';

const SEEDED = { seed: 1978, numRuns: 300 };
const awkwardBytes = fc
  .array(fc.oneof(fc.constantFrom(PREFIX, ESCAPE, 0, 255), fc.nat(255)), { maxLength: 60 })
  .map((bytes) => Uint8Array.from(bytes));

/** A report as docs/protocol.md lays it out, with the sums taken by plain arithmetic. */
function frameOf(code: number, sequence: number, address: number, data: Uint8Array) {
  const words = [code + 256 * sequence, address, data.length];
  for (let i = 0; i < data.length; i += 2) words.push(data[i] + 256 * (data[i + 1] ?? 0));
  const fold = (sum: number) => sum % 65535 || 65535;
  const first = words.reduce((sum, word) => sum + word);
  const second = words.reduce((sum, word, i) => sum + word * (words.length - i), 0);
  const bytes = [...words, fold(first), fold(second)].flatMap((word) => [word & 255, word >> 8]);
  return [PREFIX, ...bytes.flatMap((byte) => (byte === PREFIX ? [PREFIX, ESCAPE] : byte))];
}

function decode(bytes: number[], cut = 0) {
  const reports = [];
  const decoder = new ReportDecoder({ report: (r) => reports.push(r), loose() {}, damaged() {} });
  decoder.push(Uint8Array.from(bytes.slice(0, cut)));
  decoder.push(Uint8Array.from(bytes.slice(cut)));
  return reports;
}

test.each([
  ['abcde', 0xf04fc729],
  ['abcdef', 0x56502d2a],
  ['abcdefgh', 0xebe19591],
])('the Fletcher-32 of "%s" is the published one', (text, expected) => {
  const { first, second } = new Fletcher().addBytes(Buffer.from(text));
  expect(second * 0x10000 + first).toBe(expected);
});

test("the manual's example is what is sent", () => {
  const bytes = encodeCommand({ kind: 'read', address: 0o1000, count: 2 }, 0o100);
  expect([...bytes].map((byte) => byte.toString(8).padStart(3, '0')).join(' ')).toBe(
    '256 001 100 000 002 000 376 002 000 376 377 003 100 014 102',
  );
});

describe('reports', () => {
  const reports = fc.record({
    code: fc.integer({ min: 1, max: 0o177 }),
    sequence: fc.nat(255),
    address: fc.nat(0xffff),
    bytes: awkwardBytes,
  });

  test('are found after any rubbish, however the bytes are cut up', () => {
    fc.assert(
      fc.property(reports, awkwardBytes, fc.nat(200), (report, rubbish, cut) => {
        const frame = frameOf(report.code, report.sequence, report.address, report.bytes);
        expect(decode([...rubbish, ...frame], cut)).toEqual([report]);
      }),
      SEEDED,
    );
  });

  test('are never misread after up to three flips, losses or repeats', () => {
    const faults = fc.array(fc.tuple(fc.nat(), fc.nat(9)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(reports, faults, (report, list) => {
        const frame = frameOf(report.code, report.sequence, report.address, report.bytes);
        for (const [place, kind] of list) {
          const at = place % frame.length;
          if (kind < 8) frame[at] ^= 1 << kind;
          else frame.splice(at, 1, ...(kind === 8 ? [] : [frame[at], frame[at]]));
        }
        expect([[], [report]]).toContainEqual(decode(frame));
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });
});

describe('telnet', () => {
  test('carries every byte', () => {
    fc.assert(
      fc.property(awkwardBytes, fc.nat(120), (bytes, cut) => {
        const reader = new TelnetReader(() => {});
        const wire = escapeTelnet(bytes);
        const parts = [wire.subarray(0, cut), wire.subarray(cut)];
        expect(parts.flatMap((part) => [...reader.read(part)])).toEqual([...bytes]);
      }),
      SEEDED,
    );
  });

  test('asks for binary, refuses other options once, and drops subnegotiations', () => {
    const sent = [];
    const reader = new TelnetReader((bytes) => sent.push([...bytes]));
    const willLineMode = [255, 251, 34];
    const wire = [...willLineMode, 65, ...willLineMode, 255, 250, 24, 1, 255, 240, 66];
    expect([...reader.read(Uint8Array.from(wire))]).toEqual([65, 66]);
    expect(sent).toEqual([
      [255, 251, 44],
      [255, 251, 0],
      [255, 253, 0],
      [255, 254, 34],
    ]);
  });
});
