import { relative } from 'node:path';
import type * as lsp from 'vscode-languageserver';
import { valueOf } from '../../../toolchain/cc/check/conversions';
import { realToNumber } from '../../../toolchain/cc/types/real';
import { spellType } from '../../../toolchain/cc/types/spelling';
import { isComplete, sizeOf, type Type } from '../../../toolchain/cc/types/type';
import { headCommentOf } from './comments';
import { declarationText } from './declaration-text';
import { bestKnown, documentationOf } from './elsewhere';
import type { Library } from './library';
import { codeBlock, markdown, plain } from '../markdown';
import { headerAt, libraryMeaningAt, meaningAt } from './meaning';
import type { Program } from './program';
import { typeOf, type Occurrence } from './read/entity';
import type { Reading } from './read/reading';
import { rangeOf, type Source } from './source';

const MOST_LISTED_MEMBERS = 24;

const counted = (count: number, unit: string): string =>
  `${count} ${unit}${count === 1 ? '' : 's'}`;

function sizeText({ names }: Reading, type: Type): string | undefined {
  if (type.kind === 'function' || type.kind === 'void') return undefined;
  if (type.kind === 'array' && type.sizeHolder) return 'size set at run time';
  return isComplete(type) && names.isSized(type) ? counted(sizeOf(type), 'byte') : 'size not known';
}

/** With its bits in octal, as the machine's manuals would have it. */
function integerText(value: bigint, type: Type): string {
  if (value >= 0n && value < 8n) return String(value);
  return `${value} (0${BigInt.asUintN(8 * sizeOf(type), value).toString(8)})`;
}

function macroFacts(reading: Reading, { macro }: Occurrence): (string | undefined)[] {
  if (!macro) return ['not defined here'];
  const value = reading.evaluate(macro);
  if (!value || value.type.kind === 'void' || value.type.kind === 'function') return [];
  const { type } = value;
  const facts = [spellType(type), sizeText(reading, type)];
  const constant = isComplete(type) ? valueOf(value) : value;
  if (constant.kind !== 'constant') return facts;
  if (type.kind !== 'float') return [`= ${integerText(constant.value, type)}`, ...facts];
  const digits = type.size === 4 ? 7 : 16;
  return [`= ${Number(realToNumber(constant.value, type.size).toPrecision(digits))}`, ...facts];
}

function memberFacts(reading: Reading, { entity, within }: Occurrence): (string | undefined)[] {
  const body = within ?? entity.owner!;
  const path = body.paths.get(entity.name);
  const size = sizeText(reading, entity.type!);
  if (!path || reading.names.doubtful.has(body)) return [size];
  const offset = path.reduce((sum, member) => sum + member.offset, 0);
  const place = `at offset ${offset}${body.tag ? ` of ${body.keyword} ${body.tag}` : ''}`;
  const { bits } = path[path.length - 1];
  return bits
    ? [counted(bits.width, 'bit'), `from bit ${bits.shift} of the byte ${place}`]
    : [size, place];
}

function facts(reading: Reading, occurrence: Occurrence, text: string): (string | undefined)[] {
  const { entity } = occurrence;
  const { binding, kind } = entity;
  const type = typeOf(entity);
  if (kind === 'macro') return macroFacts(reading, occurrence);
  if (!type) return [kind];
  if (kind === 'member') return memberFacts(reading, occurrence);
  if (binding?.kind === 'enumerator') {
    return [`= ${integerText(binding.value, type)}`, spellType(type), sizeText(reading, type)];
  }
  if (type.kind === 'function') {
    if (binding?.kind === 'variable' && binding.declaredByCall) return ['not declared'];
    const size = sizeText(reading, type.returns);
    return [size && /^\d/.test(size) ? `returns ${size}` : undefined];
  }
  // What a typedef or a macro hides, and the length that an initialiser gives.
  const isHidden = !text
    .replaceAll(' ', '')
    .includes(spellType(type, kind === 'tag' ? '' : entity.name).replaceAll(' ', ''));
  const isShown = isHidden && !spellType(type).includes('<unnamed>') && reading.names.isSized(type);
  return [isShown ? spellType(type) : undefined, sizeText(reading, type)];
}

/** A struct's members, each with its offset. */
function layout({ names }: Reading, { entity }: Occurrence): string | undefined {
  const type = typeOf(entity);
  if (type?.kind !== 'record' || (entity.kind !== 'tag' && entity.kind !== 'typedef'))
    return undefined;
  const { body } = type;
  const lines = [...body.paths].slice(0, MOST_LISTED_MEMBERS).flatMap(([name, path]) => {
    const declaration = names.memberOf(body, name)?.declarations[0];
    const { bits } = path[path.length - 1];
    const offset = path.reduce((sum, member) => sum + member.offset, 0);
    const place = names.doubtful.has(body) ? '' : `/* ${String(offset).padStart(3)} */ `;
    return declaration
      ? `${place}${declarationText(names, declaration)}${bits ? ` : ${bits.width}` : ''};`
      : [];
  });
  if (body.paths.size > MOST_LISTED_MEMBERS) lines.push('…');
  return lines.length ? codeBlock(lines.join('\n')) : undefined;
}

export function hover(
  program: Program,
  library: Library,
  source: Source,
  offset: number,
): lsp.Hover | undefined {
  const header = headerAt(program, source, offset);
  if (header) {
    const { isLibrary, path, text } = header;
    const name = relative(isLibrary ? program.libraryFolder : program.workspace.folder, path);
    const title = isLibrary ? `The library's ${name}` : name;
    return { contents: markdown(plain(title), plain(headCommentOf(text) ?? '')) };
  }
  const own = meaningAt(program, source, offset);
  const meaning = own
    ? bestKnown(program, library, own)
    : libraryMeaningAt(library, source, offset);
  if (!meaning) return undefined;
  const { reading, occurrence, token } = meaning;
  const { entity } = occurrence;
  const text = declarationText(reading.names, occurrence);
  const known = (entity.kind === 'tag' ? library.tags : library.names).get(entity.name);
  const isFromLibrary =
    known && entity.declarations.some((each) => each.token.file === known.declaration.token.file);
  const parts = [...facts(reading, occurrence, text), isFromLibrary && `<${known.header}>`];
  return {
    range: rangeOf(token),
    contents: markdown(
      codeBlock(text),
      plain(parts.filter(Boolean).join(', ')),
      documentationOf(program, reading, occurrence),
      layout(reading, occurrence),
    ),
  };
}
