/** The one pipeline from sources to an executable. */
import { isAbsolute, resolve } from 'node:path';
import { BuildError, hasErrors, type Diagnostic } from '../../shared/diagnostic';
import { sourceLanguageOf } from '../../shared/languages';
import { writeOutputs } from '../host/output';
import { pathWithin } from '../host/paths';
import { encodeDebugFile } from './ld/debug-file';
import { parseExecutable, type Executable } from './ld/executable';
import { parseObject, readLinkInput, type LinkInput } from './ld/inputs';
import { findLibrary } from './ld/libraries';
import type { Sizes } from './ld/link';
import { encodeProgram, linkProgram, programOutputs } from './ld/program';
import { translate, type TranslateOptions, type Translation } from './translate';

export interface BuildRequest extends TranslateOptions {
  /** C and assembly sources, objects and archives. */
  files: readonly string[];
  /** Where the executable goes, with its debug file beside it. With none, nothing is written. */
  output?: string;
  toolchain?: 'builtin' | 'gcc';
  /** GCC, if it is not on the PATH. */
  compilerPath?: string;
  /** As after `-l`. They are looked for in `libraryDirs`, then in `cwd`. */
  libraries?: readonly string[];
  libraryDirs?: readonly string[];
}

export interface BuiltProgram {
  /** Parsed when it is first asked for. */
  readonly executable: Executable;
  /** The a.out file. */
  bytes: Uint8Array;
  sizes: Sizes;
}

/** Has the fields of a BuiltProgram unless a diagnostic is an error. */
export interface BuildResult extends Partial<BuiltProgram> {
  /** Files within `cwd` are named relative to it. */
  diagnostics: Diagnostic[];
}

function nameWithin(cwd: string, { file, ...rest }: Diagnostic): Diagnostic {
  if (file === undefined || !isAbsolute(file)) return { ...rest, file };
  return { ...rest, file: pathWithin(cwd, file) ?? file };
}

export type SourceRequest = Omit<BuildRequest, 'files' | 'output'>;
type Translator = (file: string) => Promise<Translation>;

/** Translates one source with the toolchain that the request names. */
export async function translateSource(file: string, request: SourceRequest): Promise<Translation> {
  if (sourceLanguageOf(file) !== 'c' || request.toolchain !== 'gcc')
    return translate(file, request);
  const { compileWithGcc } = await import('./gcc/driver');
  const { output, ...rest } = await compileWithGcc(file, request, 'object');
  return { ...rest, object: output && parseObject(output, file) };
}

class Build {
  readonly diagnostics: Diagnostic[] = [];
  readonly cwd: string;
  private readonly filesRead: string[] = [];

  constructor(
    private readonly request: BuildRequest,
    private readonly translate: Translator,
  ) {
    this.cwd = resolve(request.cwd ?? '.');
  }

  async run(): Promise<BuiltProgram | undefined> {
    const { files, libraries = [], libraryDirs = [], processor, output } = this.request;
    const folders = [...libraryDirs, '.'].map((folder) => resolve(this.cwd, folder));
    const archives = libraries.flatMap((name) => findLibrary(name, folders) ?? []);
    const inputs: LinkInput[] = [];
    for (const file of [...files, ...archives]) inputs.push(...(await this.inputFrom(file)));
    if (hasErrors(this.diagnostics)) return undefined;

    const lastResorts = (await (await this.gcc())?.gccSupportLibrary(this.request)) ?? [];
    const program = linkProgram(inputs, { processor, lastResorts });
    if (output !== undefined) {
      writeOutputs(programOutputs(program, resolve(this.cwd, output), this.cwd), this.filesRead);
    }
    const bytes = encodeProgram(program);
    const { cwd } = this;
    let parsed: Executable | undefined;
    const { textSize, dataSize, bssSize } = program;
    return {
      bytes,
      sizes: { textSize, dataSize, bssSize },
      get executable() {
        return (parsed ??= parseExecutable(bytes, encodeDebugFile(program, cwd)));
      },
    };
  }

  private async inputFrom(file: string): Promise<LinkInput[]> {
    const path = resolve(this.cwd, file);
    this.filesRead.push(path);
    if (!sourceLanguageOf(file)) return [readLinkInput(path, file)];
    const { object, diagnostics, files } = await this.translate(file);
    this.diagnostics.push(...diagnostics);
    this.filesRead.push(...files);
    return object ? [{ name: file, object }] : [];
  }

  private async gcc(): Promise<typeof import('./gcc/driver') | undefined> {
    return this.request.toolchain === 'gcc' ? import('./gcc/driver') : undefined;
  }
}

/** Compiles and links with just the packages that the processor needs. Faults are never thrown. */
export async function buildProgram(
  request: BuildRequest,
  translator: Translator = (file) => translateSource(file, request),
): Promise<BuildResult> {
  const build = new Build(request, translator);
  let program: BuiltProgram | undefined;
  try {
    program = await build.run();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    build.diagnostics.push(...error.diagnostics);
  }
  const diagnostics = build.diagnostics.map((each) => nameWithin(build.cwd, each));
  return Object.assign(program ?? {}, { diagnostics });
}
