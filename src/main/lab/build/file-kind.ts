/** Knows by its contents a file that runs with no build. */
import type { RunnableKind } from '../../../shared/api';
import { languageOf } from '../../../shared/languages';
import { readHead, readInputFile } from '../../host/files';
import { statusOf } from '../../host/paths';
import { decodeAout, isAout, isLinked } from '../../pdp11/aout';
import { looksLikeTape, parseTape, TAPE_NAME } from '../../pdp11/paper-tape';

const LARGEST = 1 << 20;
/** More than the blank leader of a tape. */
const HEAD_BYTES = 2048;
const NEVER_RUNS = /\.(o|a|dbg|json|md|txt|csv)$/i;

export function kindOfFile(path: string): RunnableKind | undefined {
  if (languageOf(path) || NEVER_RUNS.test(path)) return undefined;
  const status = statusOf(path);
  if (!status?.isFile() || status.size > LARGEST) return undefined;
  try {
    const head = Buffer.from(readHead(path, HEAD_BYTES), 'latin1');
    if (isAout(head)) return isLinked(decodeAout(readInputFile(path))) ? 'executable' : undefined;
    if (TAPE_NAME.test(path)) return 'tape';
    return looksLikeTape(head) && parseTape(readInputFile(path)) ? 'tape' : undefined;
  } catch {
    // It only began like one.
    return undefined;
  }
}
