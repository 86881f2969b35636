/** The first program on a machine that the lab does not have yet, and what the machine turns out to be. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { HelloOutcome } from '../../../shared/api/lines';
import { BuildError } from '../../../shared/diagnostic';
import { UserError } from '../../../shared/errors';
import { LAB_FILE_VERSION, type SatelliteEntry } from '../../../shared/lab-file';
import { linkAt } from '../../../shared/link-devices';
import type { Line } from '../../../shared/satellite';
import { CollectedOutput, inputFrom } from '../../cp/files/memory-streams';
import { resourcePath } from '../../host/installation';
import { baudOf } from '../../link/baud';
import type { Lab } from '../lab';
import { buildExecutable, type ExecutableFile } from '../run/executable';
import { Run } from '../run/run';
import { RunSettings } from '../run/settings';
import { attach } from './connect';
import type { Session } from './session';
import { specOf } from './spec';

export interface HelloRequest {
  entry: SatelliteEntry;
  line: Line;
  /** The line has been taken back. */
  recalled: AbortSignal;
  onStep(step: string): void;
}

function entryFound(
  { address, boot }: SatelliteEntry,
  line: Line,
  session: Session,
): SatelliteEntry {
  const { linkStatus, linkVector } = session.target.rom;
  const { link, csr, vector } = linkAt(linkStatus, linkVector);
  return {
    ...{ address, baud: baudOf(line), boot, link },
    ...{ csr: csr?.toString(8), vector: vector?.toString(8) },
    model: session.processor.model,
    memory: `${Math.floor(session.memory.bytes / 2048)}K`,
  };
}

async function build(lab: Lab, settings: RunSettings, session: Session): Promise<ExecutableFile> {
  const { folder } = settings;
  const job = {
    project: settings.project(),
    folder,
    processor: session.processor,
    room: session.memory.programTop,
    output: join(folder, 'a.out'),
  };
  const { file, diagnostics } = await buildExecutable(job, (each) =>
    lab.builder.run('build', each),
  );
  if (!file) throw new BuildError(diagnostics);
  return file;
}

async function runOn(lab: Lab, session: Session, request: HelloRequest): Promise<string> {
  const { onStep, recalled } = request;
  // A folder of its own, so that neither the project's settings nor its files play a part.
  const folder = join(lab.scratch, 'first hello');
  mkdirSync(folder, { recursive: true });
  const files = [resourcePath('examples', 'hello', 'hello.c')];
  const settings = new RunSettings(folder, { version: LAB_FILE_VERSION }, { files });
  onStep(`Building hello world for the ${session.processor.model.toUpperCase()}`);
  const file = await build(lab, settings, session);
  recalled.throwIfAborted();

  onStep('Loading and running it');
  const output = new CollectedOutput();
  const streams = { input: inputFrom(new Uint8Array()), output, error: output };
  const run = new Run(session, { ...settings.environment(), file, streams, args: settings.args() });
  run.remarks.on(onStep);
  const { status, reason } = await run.ended;
  if (status !== 0) {
    throw new UserError(`hello world did not finish: ${reason}. Check the machine's memory.`);
  }
  return Buffer.from(output.bytes).toString('latin1');
}

export async function firstHello(lab: Lab, request: HelloRequest): Promise<HelloOutcome> {
  const { entry, line, recalled, onStep } = request;
  onStep(
    `${entry.boot ? 'Installing the communication package' : 'Greeting the machine'}, and trying its processor`,
  );
  const session = await attach(specOf(entry), line);
  const found = entryFound(entry, line, session);
  // That fails whatever waits on the dead line, and so ends the run.
  const giveUp = (): void => void session.target.station.close();
  recalled.addEventListener('abort', giveUp);
  try {
    return { output: await runOn(lab, session, request), entry: found };
  } finally {
    recalled.removeEventListener('abort', giveUp);
    await session.close();
  }
}
