/** Compiles C with pdp11-aout-gcc, for our headers, libc and trap handler. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { buildError, hasErrors, type Diagnostic } from '../../../shared/diagnostic';
import { advice } from '../../../shared/remedies';
import { readInputFile } from '../../host/files';
import { resourcePath } from '../../host/installation';
import { decodeSource, readSource } from '../../host/source-text';
import { readLinkInput, type LinkInput } from '../ld/inputs';
import type { TranslateOptions } from '../translate';
import { adaptAssembly } from './adapt';
import { parseDependencies, parseGccMessages } from './messages';

export const GCC_NAME = 'pdp11-aout-gcc';

const MOST_MESSAGE_BYTES = 16 << 20;
const PLAIN_MESSAGES = ['-fdiagnostics-color=never', '-fno-diagnostics-show-caret', '-ftabstop=1'];
/** In GCC's dump of its intermediate code. */
const FLOATING_MODE = /[a-z]:[SD][FC]\b/;
const FUNCTION = /^;; Function \S+ \((\*?)([\w.$]+)/gm;
const CONSTRUCTOR = /___[CD]TOR_LIST__|^__GLOBAL__/m;

export interface GccOptions extends TranslateOptions {
  /** GCC, if it is not on the PATH. */
  compilerPath?: string;
}

export type GccStage = 'preprocessed' | 'assembly' | 'object';

export interface GccResult {
  /** Absent when there are errors. Assembly and objects are in GNU's forms. */
  output?: Uint8Array;
  diagnostics: Diagnostic[];
  /** The path of each file that was read. */
  files: string[];
}

interface GccRun {
  printed: string;
  diagnostics: Diagnostic[];
}

function runGcc(args: string[], { compilerPath, cwd = '.' }: GccOptions): Promise<GccRun> {
  const given = compilerPath ?? GCC_NAME;
  const program = basename(given) === given ? given : resolve(cwd, given);
  const settings = { cwd, env: { ...process.env, LC_ALL: 'C' }, maxBuffer: MOST_MESSAGE_BYTES };
  return new Promise((fulfil, reject) => {
    execFile(program, args, settings, (error, printed, messages) => {
      if (typeof error?.code === 'string' && error.syscall) {
        const cause = error.code === 'ENOENT' ? 'cannot find' : `cannot run (${error.code})`;
        const remedy = `put ${GCC_NAME} on the PATH, ${advice('bundledCompiler')}`;
        return reject(buildError(`${cause} ${given}; ${remedy}`));
      }
      const diagnostics = parseGccMessages(messages);
      if (error && !hasErrors(diagnostics)) {
        const reason = messages.trim() || error.signal || `exit status ${error.code}`;
        diagnostics.push({ severity: 'error', message: `${given} failed: ${reason}` });
      }
      fulfil({ printed, diagnostics });
    });
  });
}

const hasFp11 = ({ processor }: GccOptions): boolean => processor?.hasFloatingPoint ?? true;

/**
 * Never with EIS, for which GCC 12 gets `byte >> 4`, `word >> 0` and most products of longs wrong.
 * It calls libc instead, which has the EIS instructions if the satellite does.
 */
function machineFlags(options: GccOptions): string[] {
  return hasFp11(options) ? ['-mno-45', '-mac0'] : ['-m10', '-msoft-float'];
}

function sourceFlags(options: GccOptions): string[] {
  const { optimise, debug, processor, cwd = '.' } = options;
  const { defines = [], undefines = [], includeDirs = [] } = options;
  const predefined = [
    '__SPS__',
    ...((processor?.hasEis ?? true) ? ['__SPS_EIS__'] : []),
    ...(hasFp11(options) ? ['__SPS_FPP__'] : []),
  ];
  return [
    ...machineFlags(options),
    ...PLAIN_MESSAGES,
    ...['-nostdinc', '-isystem', resourcePath('include')],
    ...includeDirs.flatMap((folder) => ['-I', resolve(cwd, folder)]),
    ...[...predefined, ...defines].map((definition) => `-D${definition}`),
    ...undefines.map((name) => `-U${name}`),
    // With pops deferred, GCC can miscount the offset of a pointer that it keeps on the stack.
    ...(optimise ? ['-Os', '-fno-defer-pop'] : []),
    // Lines and frames are always described, as by the bundled compiler.
    debug ? '-g' : '-g1',
    // Old programs define a variable in several files, and address 0 is a vector.
    ...['-Wformat', '-fcommon', '-fno-delete-null-pointer-checks'],
  ];
}

function withSourceLines(diagnostics: Diagnostic[]): Diagnostic[] {
  const texts = new Map<string, string[]>();
  return diagnostics.map((diagnostic) => {
    const { file, line } = diagnostic;
    if (!file || !line || !existsSync(file)) return diagnostic;
    const lines = texts.get(file) ?? readSource(file).text.split('\n');
    texts.set(file, lines);
    return { ...diagnostic, sourceLine: lines[line - 1] };
  });
}

class Compilation {
  readonly diagnostics: Diagnostic[] = [];
  files: string[];

  constructor(
    private readonly path: string,
    private readonly options: GccOptions,
    private readonly scratch: string,
  ) {
    this.files = [path];
  }

  async make(stage: GccStage): Promise<Uint8Array | undefined> {
    if (stage === 'preprocessed') return this.translate(['-E']);
    const assembly = await this.compile();
    return stage === 'object' && assembly ? this.assemble(assembly) : assembly;
  }

  private async translate(flags: string[]): Promise<Buffer | undefined> {
    const rule = join(this.scratch, 'rule');
    const output = await this.run([
      ...flags,
      ...sourceFlags(this.options),
      ...['-MD', '-MT', 'object', '-MF', rule],
      ...['-iquote', dirname(this.path), '-x', 'c', await this.readableSource()],
    ]);
    if (output)
      this.files = [this.path, ...parseDependencies(await readFile(rule, 'utf-8')).slice(1)];
    return output;
  }

  private async compile(): Promise<Buffer | undefined> {
    const dump = join(this.scratch, 'dump');
    const assembly = await this.translate(['-S', '-dp', `-fdump-rtl-expand=${dump}`]);
    if (!assembly) return undefined;
    // A module with no functions leaves no dump.
    return this.adapt(
      assembly.toString('latin1'),
      existsSync(dump) ? await readFile(dump, 'latin1') : '',
    );
  }

  private async assemble(assembly: Buffer): Promise<Buffer | undefined> {
    const path = join(this.scratch, 'adapted.s');
    await writeFile(path, assembly);
    const earlier = this.diagnostics.length;
    const object = await this.run(['-c', path]);
    for (const { severity, message } of this.diagnostics.splice(earlier)) {
      this.diagnostics.push({ severity, message: `in its assembly: ${message}`, file: this.path });
    }
    return object;
  }

  private async run(args: string[]): Promise<Buffer | undefined> {
    const output = join(this.scratch, 'output');
    const { diagnostics } = await runGcc([...args, '-o', output], this.options);
    this.diagnostics.push(...diagnostics);
    if (hasErrors(diagnostics)) return undefined;
    if (existsSync(output)) return readFile(output);
    throw buildError(`${this.options.compilerPath} wrote nothing; is it ${GCC_NAME}?`);
  }

  /** GCC reads only UTF-8 with no final control-Z, so it gets a plain copy of any other file. */
  private async readableSource(): Promise<string> {
    const bytes = readInputFile(this.path, this.path);
    const { text, encoding } = decodeSource(bytes);
    if (encoding === 'utf-8' && !bytes.includes(0x1a)) return this.path;
    const copy = join(this.scratch, 'copy.c');
    await writeFile(copy, `#line 1 ${JSON.stringify(this.path)}\n${text}`);
    return copy;
  }

  private adapt(assembly: string, dump: string): Buffer | undefined {
    if (CONSTRUCTOR.test(assembly)) {
      const message = 'constructor and destructor functions are not supported; call them from main';
      this.diagnostics.push({ severity: 'error', message, file: this.path });
      return undefined;
    }
    const convention = hasFp11(this.options) ? 'hardfloat' : 'softfloat';
    const functions = [...dump.matchAll(FUNCTION)].map(([, verbatim, name]) =>
      verbatim ? name : `_${name}`,
    );
    const adaptations = {
      floats: FLOATING_MODE.test(dump) ? convention : undefined,
      optimised: this.options.optimise,
      profiled: this.options.profile ? new Set(functions) : undefined,
    } as const;
    return Buffer.from(adaptAssembly(assembly, adaptations), 'latin1');
  }
}

/** Faults in the source are diagnostics. A missing file or GCC is thrown, as a BuildError. */
export async function compileWithGcc(
  file: string,
  options: GccOptions,
  stage: GccStage,
): Promise<GccResult> {
  const scratch = await mkdtemp(join(tmpdir(), 'sps-gcc-'));
  try {
    const compilation = new Compilation(resolve(options.cwd ?? '.', file), options, scratch);
    const output = await compilation.make(stage);
    return {
      output,
      diagnostics: withSourceLines(compilation.diagnostics),
      files: compilation.files,
    };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** libgcc, if it was built. It is to be searched after libc, which replaces much of it. */
export async function gccSupportLibrary(options: GccOptions): Promise<LinkInput[]> {
  const { printed } = await runGcc([...machineFlags(options), '-print-libgcc-file-name'], options);
  const path = printed.trim();
  return existsSync(path) ? [readLinkInput(path, basename(path))] : [];
}
