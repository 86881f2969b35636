/** Builds the firmware and both libcs into out/lib, remaking only what has changed. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { writeAtomically } from '../src/main/host/atomic';
import { libraryPath, PACKAGE_ROOT, resourcePath } from '../src/main/host/installation';
import { encodeArchive } from '../src/main/pdp11/archive';
import { encodeObject, type ObjectFile } from '../src/main/pdp11/object-file';
import { assembleFile } from '../src/main/toolchain/as/assemble';
import { FIRMWARE_VARIANTS } from '../src/main/toolchain/firmware';
import { translate } from '../src/main/toolchain/translate';
import { BuildError, formatDiagnostics } from '../src/shared/diagnostic';
import { sourceLanguageOf } from '../src/shared/languages';

const CACHE = join(PACKAGE_ROOT, 'node_modules', '.cache', 'sps-library');
const TOOL_FOLDERS = ['pdp11', 'toolchain/as', 'toolchain/cc'];

/** Each takes every folder of resources/libc but the start-up code and the other's own. */
const LIBCS = [
  { output: 'libc.a', without: 'fpp', processor: { hasEis: false, hasFloatingPoint: false } },
  { output: 'libc45.a', without: 'nofpp', processor: { hasEis: true, hasFloatingPoint: true } },
];

function filesIn(folder: string, recursive = false): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive, encoding: 'utf-8' });
  return names
    .filter(extname)
    .map((name) => join(folder, name))
    .sort();
}

const sourcesIn = (folder: string, recursive = false): string[] =>
  filesIn(folder, recursive).filter(sourceLanguageOf);

const objectName = (source: string): string => `${basename(source, extname(source))}.o`;

function digest(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

const digestOfFiles = (paths: string[]): string =>
  digest(...paths.map((path) => readFileSync(path)));

/** A change to the tools, or to any header, remakes every object that is compiled. */
const COMMON_DIGEST = digestOfFiles([
  ...TOOL_FOLDERS.flatMap((folder) => filesIn(join(PACKAGE_ROOT, 'src', 'main', folder), true)),
  ...filesIn(resourcePath('include'), true),
  ...filesIn(resourcePath('libc'), true).filter((path) => !sourceLanguageOf(path)),
]);

function writeIfChanged(path: string, bytes: Uint8Array): void {
  if (existsSync(path) && readFileSync(path).equals(bytes)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeAtomically(path, bytes);
}

/** Names sources as `resources/...`, so that the library does not depend on where it was built. */
function encodePortably(object: ObjectFile): Uint8Array {
  const root = PACKAGE_ROOT + sep;
  const quotedRoot = JSON.stringify(root).slice(0, -1);
  return encodeObject({
    ...object,
    sourceFiles: object.sourceFiles.map((file) => file.replace(root, '')),
    debugRecords: object.debugRecords.map((record) => ({
      ...record,
      template: record.template.replaceAll(quotedRoot, '"'),
    })),
  });
}

/** Reports a failure and goes on, so that one run shows every fault. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    process.stderr.write(formatDiagnostics(error.diagnostics));
    process.exitCode = 1;
    return undefined;
  }
}

function buildObject(source: string, output: string, symbols?: Record<string, number>): void {
  attempt(() =>
    writeIfChanged(libraryPath(output), encodePortably(assembleFile(source, { symbols }))),
  );
}

/** A cache file holds the digest of all that went into an object, then the object. */
function libcMember(source: string, libc: (typeof LIBCS)[number]): Uint8Array {
  const { output, processor } = libc;
  if (sourceLanguageOf(source) === 'assembly') return encodePortably(assembleFile(source));
  const key = Buffer.from(digest(COMMON_DIGEST, readFileSync(source)));
  const cacheFile = join(CACHE, output, objectName(source));
  const cached = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  if (cached?.subarray(0, key.length).equals(key)) return cached.subarray(key.length);

  const { object, diagnostics } = translate(relative(PACKAGE_ROOT, source), {
    cwd: PACKAGE_ROOT,
    optimise: true,
    processor,
  });
  if (!object) throw new BuildError(diagnostics);
  process.stderr.write(formatDiagnostics(diagnostics));
  const bytes = encodePortably(object);
  writeIfChanged(cacheFile, Buffer.concat([key, bytes]));
  return bytes;
}

function buildLibc(libc: (typeof LIBCS)[number]): void {
  const folderOf = (source: string): string => relative(resourcePath('libc'), source).split(sep)[0];
  const members = sourcesIn(resourcePath('libc'), true)
    .filter((source) => !['start', libc.without].includes(folderOf(source)))
    .flatMap((source) => {
      const bytes = attempt(() => libcMember(source, libc));
      return bytes ? [{ name: objectName(source), bytes }] : [];
    });
  writeIfChanged(libraryPath(libc.output), encodeArchive(members));
}

for (const source of [resourcePath('firmware'), resourcePath('libc', 'start')].flatMap((folder) =>
  sourcesIn(folder),
)) {
  buildObject(source, objectName(source));
}
for (const source of sourcesIn(resourcePath('firmware', 'emulation'))) {
  buildObject(source, join('emulation', objectName(source)));
}
for (const { source, output, symbols } of FIRMWARE_VARIANTS) {
  buildObject(resourcePath('firmware', source), output, symbols);
}
LIBCS.forEach(buildLibc);
