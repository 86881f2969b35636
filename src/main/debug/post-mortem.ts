import { parseCore } from '../cp/v6/core';
import { SIGNAL, SIGNAL_OF_FAULT, signalName } from '../cp/v6/signals';
import { readInputFile } from '../host/files';
import type { Cause } from './control/triggers';
import { refusing } from './live-program';
import { Memory } from './memory';
import type { Symbols } from './program/symbols';
import { Snapshot } from './snapshot';
import { memoryInCore } from './stored-memory';

const CORE_FILE = refusing({
  assign: 'A core file cannot be changed.',
  call: 'A core file cannot run, so no function can be called.',
  device: 'A core file has no device registers.',
});

export interface PostMortem {
  snapshot: Snapshot;
  cause: Cause;
  warnings: string[];
}

/** `name` is the core file's, for messages. */
export function readPostMortem(symbols: Symbols, path: string, name: string): PostMortem {
  const core = parseCore(readInputFile(path, name), name);
  const { signal, registers, buildId = symbols.executable.buildId } = core;
  const isAfterFault = signal === SIGNAL.badCall || Object.values(SIGNAL_OF_FAULT).includes(signal);
  const memory = new Memory(memoryInCore(core, symbols.executable), symbols);
  const mismatch = `${name} is from another build of the program, so names, lines and variables may all be wrong.`;
  return {
    snapshot: new Snapshot(symbols, memory, { registers, isAfterFault, program: CORE_FILE }),
    cause: {
      reason: 'fault',
      description: `Program terminated with signal ${signal}, ${signalName(signal)}.`,
    },
    warnings: buildId === symbols.executable.buildId ? [] : [mismatch],
  };
}
