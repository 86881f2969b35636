import { parseCore } from '../cp/v6/core';
import { signalName } from '../cp/v6/signals';
import { readInputFile } from '../host/files';
import type { Cause } from './control/triggers';
import { isAfterFault, shownRegisters, type Crash } from './crash/explain';
import { crashIn } from './crash/stored';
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
  crash: Crash;
  warnings: string[];
}

/** `name` is the core file's, for messages. */
export async function readPostMortem(
  symbols: Symbols,
  path: string,
  name: string,
): Promise<PostMortem> {
  const core = parseCore(readInputFile(path, name), name);
  const { signal, buildId = symbols.executable.buildId } = core;
  const memory = new Memory(memoryInCore(core, symbols.executable), symbols);
  const crash = crashIn(core);
  const registers = await shownRegisters(symbols, memory, crash);
  const mismatch = `${name} is from another build of the program, so names, lines and variables may all be wrong.`;
  return {
    snapshot: new Snapshot(symbols, memory, {
      registers,
      isAfterFault: isAfterFault(crash),
      program: CORE_FILE,
    }),
    crash,
    cause: {
      reason: 'fault',
      description: `Program terminated with signal ${signal}, ${signalName(signal)}.`,
    },
    warnings: buildId === symbols.executable.buildId ? [] : [mismatch],
  };
}
