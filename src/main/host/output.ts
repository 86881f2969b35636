/** The one writer of all that SPS makes. It replaces an earlier output, and nothing else. */
import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { BuildError } from '../../shared/diagnostic';
import { LAB_FILE_NAME } from '../../shared/lab-file-name';
import { languageOf } from '../../shared/languages';
import { AtomicFile, standardStreamAt, writeAtomically } from './atomic';
import { failureOf } from './errors';
import { readHead } from './files';
import { factsOf, type OutputKind } from './output-kinds';
import { canonicalPath, foldedName, identityOf, statusOf } from './paths';

const HEAD_BYTES = 4096;

export interface Output {
  path: string;
  kind: OutputKind;
  /** If it is known yet. A file that has this content already is no obstacle. */
  content?: Uint8Array | string;
  /** With none, an old file's is kept. */
  mode?: number;
  /** The user has been asked, and has agreed to lose what is there. */
  isAgreed?: boolean;
}

export type WholeOutput = Output & Required<Pick<Output, 'content'>>;

export class OutputError extends BuildError {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super([{ severity: 'error', message: reason, file: path }]);
  }
}

export function writeFailure(path: string, error: unknown): OutputError {
  return new OutputError(path, `cannot write it: ${failureOf(error)}`);
}

/** Whether writing would lose something that is not an earlier output. */
export function wouldDestroy({ path, kind, content }: Output): boolean {
  const old = statusOf(path);
  if (!old?.isFile() || old.size === 0n || standardStreamAt(old) !== undefined) return false;
  const size = Number(old.size);
  if (factsOf(kind).mayReplace({ head: readHead(path, HEAD_BYTES), size })) return false;
  if (content === undefined || Buffer.byteLength(content) !== size) return true;
  return !fs.readFileSync(path).equals(Buffer.from(content));
}

function refusalOf(output: Output, isInput: boolean): string | undefined {
  const { path, kind, isAgreed } = output;
  const { description, mayHaveSourceName } = factsOf(kind);
  const old = statusOf(path);
  if (old?.isDirectory()) return 'cannot write it: it is a folder';
  if (old && !old.isFile()) return undefined;
  if (old && isInput) {
    return 'the output would overwrite this input; name another';
  }
  if (foldedName(basename(path)) === LAB_FILE_NAME) return 'that is the lab file; name another';
  if (languageOf(path) && !mayHaveSourceName) return 'that is the name of a source; name another';
  if (isAgreed || !wouldDestroy(output)) return undefined;
  return `it is not ${description}, so it is left as it is; name another output, or remove it`;
}

/** A file is replaced in the folder where it really lies, whatever link leads to it. */
function checkPermission(path: string): void {
  const old = statusOf(path);
  if (standardStreamAt(old) !== undefined) return;
  fs.accessSync(old && !old.isFile() ? path : dirname(canonicalPath(path)), fs.constants.W_OK);
}

/** Throws an `OutputError` for the first that may not be written. Call it before long work, too. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly string[] = []): void {
  const read = new Set(inputs.map(identityOf));
  const written = new Set<string>();
  for (const output of outputs) {
    const { path } = output;
    let refusal: string | undefined;
    try {
      const isDevice = statusOf(path)?.isFile() === false;
      const identity = identityOf(path);
      const isTwice = written.has(identity);
      written.add(identity);
      refusal =
        isTwice && !isDevice ? 'two outputs have this name' : refusalOf(output, read.has(identity));
      if (!refusal) checkPermission(path);
    } catch (error) {
      throw writeFailure(path, error);
    }
    if (refusal) throw new OutputError(path, refusal);
  }
}

/** Writes none unless all are allowed. Each is whole or as it was, whatever happens. */
export function writeOutputs(outputs: readonly WholeOutput[], inputs?: readonly string[]): void {
  checkOutputs(outputs, inputs);
  for (const { path, content, mode } of outputs) {
    try {
      writeAtomically(path, content, mode);
    } catch (error) {
      throw writeFailure(path, error);
    }
  }
}

/** For an output that is too long to hold. Give its later failures to `writeFailure`. */
export function openOutput(output: Output): AtomicFile {
  checkOutputs([output]);
  try {
    return new AtomicFile(output.path, output.mode);
  } catch (error) {
    throw writeFailure(output.path, error);
  }
}
