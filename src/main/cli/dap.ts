import { Command } from 'commander';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { z } from 'zod';
import { BuildError, formatDiagnostics } from '../../shared/diagnostic';
import { messageOf, UserError } from '../../shared/errors';
import { inputFrom } from '../cp/files/memory-streams';
import { DebugAdapter, type Prepared, type Preparer } from '../debug/adapter/adapter';
import { Debugger } from '../debug/debugger';
import { Symbols } from '../debug/program/symbols';
import { readInputFile } from '../host/files';
import { connect } from '../lab/satellite/connect';
import type { Session } from '../lab/satellite/session';
import { buildProgram } from '../toolchain/build';
import { readExecutable } from '../toolchain/ld/executable';
import { sourceKindOf } from '../toolchain/translate';
import { placeOfRun } from './support/run-program';
import { addRunOptions, specFrom, type RunFlags } from './support/satellite-options';

/** These go by the names, and take the values, of `sps run`'s options. */
const SATELLITE_KEYS = ['model', 'memory', 'link', 'baud', 'speed', 'sp', 'boot', 'root', 'pool'];

const launchSchema = z.looseObject({
  program: z.string({ error: 'expected the path of an executable or a source' }),
  files: z.array(z.string()).default([]),
  args: z.array(z.string()).default([]),
  cwd: z.string().optional(),
  core: z.string().optional(),
  stdin: z.string().optional(),
  toolchain: z.enum(['builtin', 'gcc']).optional(),
  stopOnEntry: z.boolean().default(false),
});

type Launch = z.infer<typeof launchSchema>;
type Outputs = Parameters<Preparer>[1];

function readLaunch(given: unknown): Launch {
  const { data, error } = launchSchema.safeParse(given ?? {});
  if (!data)
    throw new UserError(`Check "${error.issues[0].path.join('.')}": ${error.issues[0].message}.`);
  const program = resolve(data.cwd ?? '.', data.program);
  try {
    process.chdir(data.cwd ?? dirname(program));
  } catch (failure) {
    throw new UserError(`Check "cwd" and "program": ${messageOf(failure)}.`);
  }
  return { ...data, program };
}

function flagsOf(launch: Launch): RunFlags {
  const words = SATELLITE_KEYS.flatMap((key) =>
    launch[key] === undefined ? [] : `--${key}=${launch[key]}`,
  );
  const quiet = addRunOptions(new Command())
    .exitOverride()
    .configureOutput({ writeErr: () => {} });
  return quiet.parse(words, { from: 'user' }).opts();
}

async function build(
  launch: Launch,
  session: Session,
  scratch: string,
  { remarks }: Outputs,
): Promise<string> {
  const { program, files, toolchain } = launch;
  if (!sourceKindOf(program)) return program;
  const output = join(scratch, parse(program).name);
  const request = {
    files: [program, ...files],
    output,
    toolchain,
    debug: true,
    processor: session.processor,
  };
  const { executable, diagnostics } = await buildProgram(request);
  if (!executable) throw new BuildError(diagnostics);
  if (diagnostics.length > 0) await remarks.write(Buffer.from(formatDiagnostics(diagnostics)));
  return output;
}

const debuggerOf = (path: string): Debugger =>
  new Debugger(new Symbols(readExecutable(path), path));

async function prepare(given: unknown, outputs: Outputs): Promise<Prepared> {
  const launch = readLaunch(given);
  if (launch.core !== undefined) {
    const engine = debuggerOf(launch.program);
    await engine.openCore(launch.core, launch.core);
    return { engine, stopOnEntry: false, close: async () => {} };
  }
  const flags = flagsOf(launch);
  const input = inputFrom(launch.stdin === undefined ? undefined : readInputFile(launch.stdin));
  const session = await connect(await specFrom(flags));
  const scratch = mkdtempSync(join(tmpdir(), 'sps-'));
  const close = (): Promise<void> =>
    session.close().finally(() => rmSync(scratch, { recursive: true, force: true }));
  try {
    const executable = await build(launch, session, scratch, outputs);
    const args = [parse(launch.program).name, ...launch.args];
    const request = {
      ...(await placeOfRun(session, flags)),
      executable,
      args,
      streams: { ...outputs, input },
    };
    return {
      engine: debuggerOf(executable),
      stopOnEntry: launch.stopOnEntry,
      close,
      launch() {
        const program = session.run({ ...request, stopAtEntry: true });
        program.warned.on((warning) => void outputs.remarks.write(Buffer.from(`${warning}\n`)));
        return program;
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}

export const command = new Command()
  .description(
    "Speaks the Debug Adapter Protocol on standard input and output, for an editor's debugger.",
  )
  .addHelpText(
    'after',
    '\nExample, as the adapter\'s command in an editor:\n  sps dap\nand its launch settings:\n  { "program": "prog.c", "model": "11/20", "stopOnEntry": true }',
  )
  .action(() => new DebugAdapter(prepare).start(process.stdin, process.stdout));
