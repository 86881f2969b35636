import { basename } from 'node:path';
import { UserError } from '../../../shared/errors';
import { failureOf } from '../../host/errors';
import { wouldDestroy, writeOutputs, OutputError } from '../../host/output';
import { octalWord, wordAt } from '../../pdp11/bytes';
import { PC, SP } from '../../pdp11/registers';
import type { Ending } from '../process';
import type { Registers, Trap } from '../target';
import { encodeCoreHeader } from './core';
import type { Process } from './process';
import { functionAt } from './program';
import { dumpsCore, SIGNAL_OF_FAULT, signalName } from './signals';

/** A processor that cannot push a trap sets sp to this, and tries again. */
const SP_AFTER_DOUBLE_ERROR = 4;
const SIGNALLED = 128;
const CORE_NAME = 'core';
const CORE_NAMES = [CORE_NAME, ...[1, 2, 3].map((number) => `${CORE_NAME}.${number}`)];

export function endingBy(signal: number, reason: string = signalName(signal)): Ending {
  return { status: SIGNALLED + signal, signal, reason };
}

/** Finds out where a signal has struck a program that waits at `trap`, and writes its core file. */
export async function examine(
  process: Process,
  signal: number,
  trap: Trap,
  known?: Registers,
): Promise<Ending> {
  if (!dumpsCore(signal)) return endingBy(signal);
  const registers = known ?? (await trap.registers());
  const isFault = trap.cause !== 'system call' && SIGNAL_OF_FAULT[trap.cause] === signal;
  const what = isFault && trap.cause === 'stray interrupt' ? trap.cause : signalName(signal);
  const where = trap.cause === 'wild stack' ? '' : await locate(process, registers, isFault);
  const reason = what + where + stackTrouble(process, trap);
  try {
    const coreFile = await writeCore(process, signal, registers);
    const name = basename(coreFile);
    const elsewhere =
      name === CORE_NAME ? '' : ` as ${name}, since ${CORE_NAME} is not a core file`;
    return { ...endingBy(signal, `${reason} (core dumped${elsewhere})`), coreFile };
  } catch (error) {
    const why = error instanceof OutputError ? error.reason : failureOf(error);
    return endingBy(signal, `${reason} (no core file: ${why})`);
  }
}

async function locate(
  { program }: Process,
  { general }: Registers,
  isFault: boolean,
): Promise<string> {
  const { executable } = program.file;
  // A fault leaves pc past the instruction, which may be the last of its function.
  let name = functionAt(executable, isFault ? general[PC] - 1 : general[PC]);
  if (!name && !isFault && program.memory.readable(general[SP]) >= 2) {
    // The C library makes its calls from code on the stack, with the return address on top.
    name = functionAt(executable, wordAt(await program.target.read(general[SP], 2), 0));
  }
  return name ? ` in ${name}` : ` at ${octalWord(general[PC])}`;
}

function stackTrouble({ program: { memory } }: Process, trap: Trap): string {
  const isLost = trap.sp % 2 === 1 || trap.sp <= SP_AFTER_DOUBLE_ERROR;
  if (!isLost && !memory.noteStack(trap.sp)) return ': the stack has grown into the heap';
  return trap.cause === 'wild stack' ? ': the stack pointer is wild' : '';
}

/** Gives the host's path of the file. */
async function writeCore(process: Process, signal: number, registers: Registers): Promise<string> {
  const { target, memory, file } = process.program;
  const { layout } = memory;
  const segments = [layout.data, layout.stack].filter(({ bytes }) => bytes > 0);
  const contents = await process.copying(() =>
    Promise.all(segments.map(({ address, bytes }) => target.read(address, bytes))),
  );
  if (!process.isDumping) throw new UserError('the dump was cancelled.');
  const header = encodeCoreHeader({ signal, registers, layout, buildId: file.executable.buildId });
  const path = corePath(process);
  writeOutputs([{ path, kind: 'core', content: Buffer.concat([header, ...contents]) }]);
  return path;
}

/** People have notes, folders and links that are called `core`. */
function corePath({ job, folder }: Process): string {
  for (const name of CORE_NAMES) {
    const path = job.fileSystem.outputPath(name, folder);
    if (path && !wouldDestroy({ path, kind: 'core' })) return path;
  }
  throw new UserError(`other files have the names ${CORE_NAMES.join(', ')}`);
}
