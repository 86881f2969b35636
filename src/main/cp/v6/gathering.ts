/** Writes that the satellite answers itself, so that a character need not cost an exchange. */
import type { OpenFile } from '../files/open-file';
import { StreamFile, TerminalFile } from '../files/streams';
import type { Call } from './call';
import { errorNameOf } from './errors';
import { SIGNAL } from './signals';
import { describeGathered } from './trace';

/**
 * After a write to the terminal or a standard stream, lets later ones be gathered. Those cannot
 * fail one by one; if the reader goes, the program is told as soon as that is known.
 */
export function gatherWrites({ process, program, r0: descriptor }: Call, file: OpenFile): void {
  const { job } = process;
  const isStream = file instanceof TerminalFile || file instanceof StreamFile;
  if (!isStream || job.options.gathersWrites === false) return;
  if (program.isAbandoned || process.needsAttention || !process.files.has(descriptor, file)) return;
  program.target.gather?.(descriptor, {
    count: (calls) => (job.systemCalls += calls),
    async write(bytes) {
      try {
        await file.write(bytes);
        process.trace(() => describeGathered(descriptor, bytes));
      } catch (error) {
        if (program.isAbandoned) return;
        program.target.stopGathering?.(descriptor);
        if (errorNameOf(error) === 'EPIPE') process.post(SIGNAL.brokenPipe);
      }
    },
  });
}
