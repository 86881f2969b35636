/** Explanations from a copy of a program's memory, for a run that has no debugger. */
import type { Remains } from '../../cp/process';
import { parseCore, type Core } from '../../cp/v6/core';
import type { Executable } from '../../toolchain/ld/executable';
import { Memory } from '../memory';
import { Symbols } from '../program/symbols';
import { Stack } from '../stack/stack';
import { memoryInCore, memoryInCopy } from '../stored-memory';
import { explainCrash, type Crash } from './explain';
import { ownPlaceOf } from './place';

export function crashIn({ signal, registers, detail, layout }: Core): Crash {
  return { signal, registers, detail, heapEnd: layout.break };
}

/** `path` is the executable's. */
export function explainCore(
  executable: Executable,
  path: string,
  bytes: Uint8Array,
): Promise<string> {
  const symbols = new Symbols(executable, path);
  const core = parseCore(bytes, 'the core file');
  return explainCrash(symbols, new Memory(memoryInCore(core, executable), symbols), crashIn(core));
}

/** Such as `in main at prog.c:7`. */
export function whereIs(executable: Executable, path: string, remains: Remains): Promise<string> {
  const symbols = new Symbols(executable, path);
  const memory = new Memory(memoryInCopy(remains.memory), symbols);
  return ownPlaceOf(symbols, new Stack(symbols, memory, remains.registers));
}
