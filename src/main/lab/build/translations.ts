/** Keeps objects between the builds of one process, so that only what has changed is compiled. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { BuildError } from '../../../shared/diagnostic';
import { translateSource, type SourceRequest } from '../../toolchain/build';
import type { Translation } from '../../toolchain/translate';

const MOST_KEPT = 500;
const CHANGES_BY_ITSELF = /__(TIME|DATE|TIMESTAMP)__/;

const kept = new Map<string, { contents: string; translation: Translation }>();

/** By contents, since two saves within one tick of a disk's clock have the same time. */
function digestOf(files: readonly string[]): string | undefined {
  const hash = createHash('sha256');
  try {
    for (const file of files) {
      const text = readFileSync(file, 'latin1');
      if (CHANGES_BY_ITSELF.test(text)) return undefined;
      hash.update(`${text.length} ${text}`);
    }
  } catch {
    return undefined;
  }
  return hash.digest('hex');
}

/** `headers` are those that the source is expected to include: a new one may hide an old one. */
export async function translateOrRecall(
  file: string,
  request: SourceRequest,
  headers: readonly string[],
): Promise<Translation> {
  const key = JSON.stringify([file, request, headers]);
  const old = kept.get(key);
  if (old && old.contents === digestOf(old.translation.files)) return old.translation;

  const before = digestOf([file, ...headers]);
  const translation = await translateSource(file, request).catch((error): Translation => {
    if (error instanceof BuildError) return { diagnostics: error.diagnostics, files: [] };
    throw error;
  });
  const contents = translation.object && digestOf(translation.files);
  if (kept.size >= MOST_KEPT) kept.clear();
  // A file that was saved while it was being compiled may be newer than its object.
  if (contents && before === digestOf([file, ...headers])) kept.set(key, { contents, translation });
  return translation;
}
