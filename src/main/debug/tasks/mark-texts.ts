import { textAt } from '../../pdp11/bytes';
import type { PacedMemory } from './paced-memory';
import type { Timeline } from './timeline';

const MARK_BYTES = 40;

/** Reads the texts that the timeline's marks still lack; of a running program, only the first. */
export async function readMarkTexts({ markTexts }: Timeline, memory: PacedMemory): Promise<void> {
  for (const [address, text] of markTexts) {
    if (text !== undefined) continue;
    // A pointer that leads out of memory is the program's fault, and no reason to stop watching.
    const bytes = address ? await memory.read(address, MARK_BYTES).catch(() => {}) : undefined;
    markTexts.set(address, bytes ? textAt(bytes, 0, MARK_BYTES) : '');
    if (memory.watch.isRunning()) return;
  }
}
