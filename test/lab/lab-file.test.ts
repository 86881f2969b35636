import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectOf } from '../../src/main/lab/build/project';
import {
  changeLabFile,
  parseLabFile,
  readLabFile,
  labFileJsonSchema,
} from '../../src/main/lab/project/lab-file';
import { RunSettings } from '../../src/main/lab/run/settings';
import { scratchFolder } from '../support/scratch';

const LAB = `{
  // the bench
  "version": 1,
  "satellites": { "café": { "model": "11/20", "memory": "8K", "pool": true }, },
  "project": { "files": ["a b.c"], "flags": ["-O0", "-DN=2", "-Iinc", "-lm"] }
}
`;

describe('the lab file', () => {
  it.each([
    ['UTF-8', Buffer.from(LAB)],
    ['a BOM and CRLF', Buffer.from('\ufeff' + LAB.replaceAll('\n', '\r\n'))],
    ['Latin-1', Buffer.from(LAB, 'latin1')],
    ['UTF-16', Buffer.from('\ufeff' + LAB, 'utf16le')],
  ])('is read as %s', (_, bytes) => {
    const lab = readLabFile(scratchFolder({ 'sps.json': bytes }));
    expect(new RunSettings('.', lab).spec('café')).toEqual({ model: '11/20', memoryWords: 8192 });
  });

  it('takes the flags apart', () => {
    const folder = scratchFolder();
    expect(projectOf(parseLabFile(LAB), folder)).toMatchObject({
      files: [join(folder, 'a b.c')],
      settings: {
        optimise: false,
        defines: ['N=2'],
        includeDirs: [join(folder, 'inc')],
        libraries: ['m'],
      },
    });
  });

  it.each([
    ['', '1:1: expected a value'],
    ['{ "version": 1\n  "project": {} }', '2:3: a comma is missing'],
    ['{ "version": 2, "new": 1 }', '1:14: this file is version 2, from a newer SPS'],
    ['{}', '1:1: expected "version": 1'],
    ['{ "version": 1, "version": 1 }', '1:17: "version" is given twice'],
    ['{ "version": 1, "satelites": {} }', '1:17: "satelites" is not a setting'],
    ['{ "version": 1, "satellites": {\n"a": { "model": "11/70" } } }', '2:17: satellites.a.model'],
    ['{ "version": 1, "satellites": {\n"a": { "memory": "125K" } } }', '2:18: satellites.a.memory'],
    ['{ "version": 1, "satellites": { "<b>": {} } }', '1:33: satellites.<b>: a name is'],
    ['{ "version": 1, "project": { "flags": ["-wrapper"] } }', '1:40: project.flags.0'],
    ['{ "version": 1, "project": { "satellite": "x" } }', 'there is no satellite "x"'],
    ['['.repeat(100_000), '1:33: nested more than 32 deep'],
  ])('points at mistake %#', (text, message) => {
    expect(() => parseLabFile(text)).toThrow(message);
  });

  it('names the satellites that it has', () => {
    expect(() => new RunSettings('.', parseLabFile(LAB)).spec('constructor')).toThrow(
      '(it has café)',
    );
  });

  it('keeps comments and line ends when changed', () => {
    const folder = scratchFolder({ 'sps.json': LAB.replaceAll('\n', '\r\n') });
    changeLabFile(folder, [[['satellites', 'two'], { model: 'lsi-11' }]]);
    const text = readFileSync(join(folder, 'sps.json'), 'utf8');
    expect(text).toContain('// the bench\r\n');
    expect(text).not.toMatch(/[^\r]\n/);
    expect(Object.keys(readLabFile(folder).satellites!)).toEqual(['café', 'two']);
    expect(readdirSync(folder)).toEqual(['sps.json']);
  });

  it('is not overwritten while it has a mistake', () => {
    const faulty = '{ "version": 1, "satellites": { "a": 7 } }';
    const folder = scratchFolder({ 'sps.json': faulty });
    expect(() => changeLabFile(folder, [[['satellites', 'a'], {}]])).toThrow('sps.json:1:38');
    expect(readFileSync(join(folder, 'sps.json'), 'utf8')).toBe(faulty);
  });

  it('ships the JSON Schema of what it accepts', async () => {
    const schema = JSON.stringify(labFileJsonSchema(), null, 2) + '\n';
    await expect(schema).toMatchFileSnapshot('../../resources/sps.schema.json');
  });
});
