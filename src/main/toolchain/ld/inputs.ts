import { buildError } from '../../../shared/diagnostic';
import { advice } from '../../../shared/remedies';
import { readInputFile } from '../../host/files';
import { isAout } from '../../pdp11/aout';
import { decodeAoutObject } from '../../pdp11/aout-object';
import { decodeArchive, isArchive, type ArchiveMember } from '../../pdp11/archive';
import { FormatError, startsWithText } from '../../pdp11/bytes';
import {
  decodeExportedNames,
  decodeObject,
  exportedNames,
  isSpsObject,
  type ObjectFile,
} from '../../pdp11/object-file';

export interface NamedObject {
  /** For messages and the link map. */
  name: string;
  object: ObjectFile;
}

export interface LibraryMember {
  name: string;
  exports: string[];
  load(): ObjectFile;
}

export interface Library {
  name: string;
  members: LibraryMember[];
}

export type LinkInput = NamedObject | Library;

export const isObject = (input: LinkInput): input is NamedObject => 'object' in input;

/** Runs a decoder, and turns its complaint into a BuildError about the file `name`. */
export function decoding<T>(name: string, decoder: () => T): T {
  try {
    return decoder();
  } catch (error) {
    throw error instanceof FormatError ? buildError(error.message, name) : error;
  }
}

function decodeAnyObject(bytes: Uint8Array): ObjectFile {
  if (isSpsObject(bytes)) return decodeObject(bytes);
  if (isAout(bytes)) return decodeAoutObject(bytes);
  if (bytes.length === 0) throw new FormatError('the file is empty');
  throw new FormatError(
    startsWithText(bytes, '\x7fELF')
      ? `it was compiled for another computer; ${advice('compileForeign')}`
      : `it is not a PDP-11 object or archive; ${advice('compileFirst')}`,
  );
}

export function parseObject(bytes: Uint8Array, name: string): ObjectFile {
  return decoding(name, () => decodeAnyObject(bytes));
}

function toLibraryMember(archiveName: string, member: ArchiveMember): LibraryMember {
  const { bytes } = member;
  const name = `${archiveName}(${member.name})`;
  const load = (): ObjectFile => parseObject(bytes, name);
  const exports = isSpsObject(bytes)
    ? decoding(name, () => decodeExportedNames(bytes))
    : exportedNames(load());
  return { name, exports, load };
}

/** An object or an archive, from our assembler, GNU's or V6's. */
export function parseLinkInput(bytes: Uint8Array, name: string): LinkInput {
  if (!isArchive(bytes)) return { name, object: parseObject(bytes, name) };
  const members = decoding(name, () => decodeArchive(bytes));
  return { name, members: members.map((member) => toLibraryMember(name, member)) };
}

export function readLinkInput(path: string, name = path): LinkInput {
  return parseLinkInput(readInputFile(path, name), name);
}
