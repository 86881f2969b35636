import { readdirSync } from 'node:fs';
import { statusOf } from './paths';

const WILDCARD = /[*?]/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort();
  } catch {
    return [];
  }
}

function matcherOf(pattern: string): (name: string) => boolean {
  const quoted = pattern.replace(/[.+^${}()|[\]]/g, '\\$&');
  const expression = new RegExp(`^${quoted.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
  return (name) => expression.test(name) && (pattern.startsWith('.') || !name.startsWith('.'));
}

function matchesOf(pattern: string): string[] {
  // The parts keep their slashes, of either kind.
  const parts = pattern.split(/([/\\])/);
  const paths = parts.reduce(
    (starts, part) =>
      starts.flatMap((start) =>
        (WILDCARD.test(part) ? namesIn(start).filter(matcherOf(part)) : [part]).map(
          (name) => start + name,
        ),
      ),
    [''],
  );
  return paths.filter(statusOf);
}

/**
 * Windows's shells leave `*.c` to the command, where others have expanded it already. A pattern
 * that matches nothing stays, so that the error names it.
 */
export function expandWildcards(files: readonly string[], platform = process.platform): string[] {
  if (platform !== 'win32') return [...files];
  return files.flatMap((file) => {
    const matches = WILDCARD.test(file) ? matchesOf(file) : [];
    return matches.length > 0 ? matches : file;
  });
}
