import { existsSync } from 'node:fs';
import { basename, win32 } from 'node:path';
import { Command } from 'commander';
import { buildError } from '../../shared/diagnostic';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { readInputFile } from '../host/files';
import { writeOutputs } from '../host/output';
import { expandWildcards } from '../host/wildcards';
import { decodeArchive, encodeArchive, isV6Archive, type ArchiveMember } from '../pdp11/archive';
import { decoding } from '../toolchain/ld/inputs';
import { asText } from '../toolchain/ld/listings';
import { print } from './support/tell';

/** One operation, among letters that Makefiles pass to other archivers and that change nothing here. */
const KEY = /^-?[csuv]*([rqdtx])[csuv]*$/;

function readMembers(archive: string, toChange = false): ArchiveMember[] {
  const bytes = readInputFile(archive);
  if (toChange && isV6Archive(bytes)) {
    throw buildError("V6's archives can only be read; extract the members into a new one", archive);
  }
  return decoding(archive, () => decodeArchive(bytes));
}

/** With no names, all of them. */
function chosen(members: ArchiveMember[], files: string[], archive: string): ArchiveMember[] {
  const names = files.map((file) => basename(file));
  const absent = names.find((wanted) => !members.some(({ name }) => name === wanted));
  if (absent !== undefined) throw buildError(`it has no member ${absent}`, archive);
  return members.filter(({ name }) => names.length === 0 || names.includes(name));
}

function writeArchive(path: string, members: ArchiveMember[], inputs?: string[]): void {
  writeOutputs([{ path, kind: 'build product', content: encodeArchive(members) }], inputs);
}

function add(archive: string, files: string[], replacing: boolean): void {
  const members = existsSync(archive) ? readMembers(archive, true) : [];
  // Two files from different folders may have one name; neither must take the other's place.
  const replaceable = new Set(replacing ? members : []);
  for (const file of files) {
    const member = { name: basename(file), bytes: readInputFile(file) };
    const index = members.findIndex((old) => old.name === member.name && replaceable.has(old));
    members[index < 0 ? members.length : index] = member;
  }
  writeArchive(archive, members, files);
}

function remove(archive: string, files: string[]): void {
  const members = readMembers(archive, true);
  const unwanted = files.length === 0 ? [] : chosen(members, files, archive);
  writeArchive(
    archive,
    members.filter((member) => !unwanted.includes(member)),
  );
}

function extract(archive: string, files: string[]): void {
  const members = chosen(readMembers(archive), files, archive);
  for (const { name } of members) {
    // Windows' rules are the stricter: they split at either slash, and after a drive.
    if (name !== win32.basename(name) || /^\.{0,2}$/.test(name)) {
      throw buildError(`the member '${name}' would be written outside this folder`, archive);
    }
  }
  // Of members with one name, the last is wanted.
  const contents = new Map(members.map(({ name, bytes }) => [name, bytes]));
  writeOutputs(
    [...contents].map(([path, content]) => ({ path, kind: 'archive member', content })),
    [archive],
  );
}

function list(archive: string, files: string[]): void {
  print(asText(chosen(readMembers(archive), files, archive).map(({ name }) => name)));
}

const OPERATIONS: Record<string, (archive: string, files: string[]) => void> = {
  r: (archive, files) => add(archive, expandWildcards(files), true),
  q: (archive, files) => add(archive, expandWildcards(files), false),
  d: remove,
  t: list,
  x: extract,
};

export const command = new Command()
  .description('Makes and reads the archives that ldm searches.')
  .argument('<key>', 'r replace or add, q append, d delete, t list, x extract')
  .argument('<archive>', "ours, GNU's or, to list and extract, V6's")
  .argument('[files...]', 'the members; for t and x, all of them by default')
  .allowUnknownOption()
  .addHelpText('after', '\nExample:\n  sps ar r libplot.a line.o arc.o && sps ldm -m prog.o -lplot')
  .action((key: string, archive: string, files: string[]) => {
    const letter = KEY.exec(key)?.[1];
    if (!letter) throw new UserError(`the key '${key}' is not r, q, d, t or x`, EXIT_BAD_USAGE);
    OPERATIONS[letter](archive, files);
  });
