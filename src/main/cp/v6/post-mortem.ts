import { basename } from 'node:path';
import { UserError } from '../../../shared/errors';
import { failureOf } from '../../host/errors';
import { wouldDestroy, writeOutputs, OutputError } from '../../host/output';
import type { Ending, Remains } from '../process';
import { detailOf, type Registers, type Trap } from '../target';
import { encodeCoreHeader, type CoreFacts } from './core';
import type { Segment } from './memory';
import type { Process } from './process';
import { dumpsCore, SIGNAL, SIGNAL_OF_FAULT, signalName } from './signals';

const SIGNALLED = 128;
const CORE_NAME = 'core';
const CORE_NAMES = [CORE_NAME, ...[1, 2, 3].map((number) => `${CORE_NAME}.${number}`)];

type Death = Pick<CoreFacts, 'signal' | 'registers' | 'detail'>;

export function endingBy(signal: number, reason: string = signalName(signal)): Ending {
  return { status: SIGNALLED + signal, signal, reason };
}

/** Writes the core file of a program that waits at `trap`, and says why and where it has died. */
export async function examine(
  process: Process,
  signal: number,
  trap: Trap,
  known?: Registers,
): Promise<Ending> {
  if (!dumpsCore(signal)) return endingBy(signal);
  const { target, badAddress: address } = process.program;
  const death: Death = { signal, registers: known ?? (await trap.registers()) };
  if (trap.cause !== 'system call' && SIGNAL_OF_FAULT[trap.cause] === signal)
    death.detail = detailOf(trap);
  else if (signal === SIGNAL.badCall && address !== undefined)
    death.detail = { kind: 'bad address', address };
  return dump(process, death, (segments) =>
    process.copying(() =>
      Promise.all(segments.map(({ address, bytes }) => target.read(address, bytes))),
    ),
  );
}

export function examineRemains(process: Process, remains: Remains): Promise<Ending> {
  const { registers, memory, detail } = remains;
  const signal = !detail ? SIGNAL.quit : detail.kind === 'halt' ? SIGNAL.iot : SIGNAL.memoryFault;
  return dump(process, { signal, registers, detail }, async (segments) =>
    segments.map(({ address, bytes }) => memory.subarray(address, address + bytes)),
  );
}

async function dump(
  process: Process,
  death: Death,
  read: (segments: Segment[]) => Promise<Uint8Array[]>,
): Promise<Ending> {
  const { signal } = death;
  const { executable } = process.program.file;
  const { layout } = process.program.memory;
  let reason = signalName(signal);
  try {
    const contents = await read([layout.data, layout.stack].filter(({ bytes }) => bytes > 0));
    if (!process.isDumping) throw new UserError('the dump was cancelled.');
    const header = encodeCoreHeader({ ...death, layout, buildId: executable.buildId });
    const content = Buffer.concat([header, ...contents]);
    reason = (await process.job.options.explain?.(executable, content)) ?? reason;
    const coreFile = corePath(process);
    writeOutputs([{ path: coreFile, kind: 'core', content }]);
    const name = basename(coreFile);
    const elsewhere =
      name === CORE_NAME ? '' : ` as ${name}, since ${CORE_NAME} is not a core file`;
    return { ...endingBy(signal, `${reason} (core dumped${elsewhere})`), coreFile };
  } catch (error) {
    const why = error instanceof OutputError ? error.reason : failureOf(error);
    return endingBy(signal, `${reason} (no core file: ${why})`);
  }
}

/** People have notes, folders and links that are called `core`. */
function corePath({ job, folder }: Process): string {
  for (const name of CORE_NAMES) {
    const path = job.fileSystem.outputPath(name, folder);
    if (path && !wouldDestroy({ path, kind: 'core' })) return path;
  }
  throw new UserError(`other files have the names ${CORE_NAMES.join(', ')}`);
}
