import { Command } from 'commander';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { z } from 'zod';
import { UserError } from '../../shared/errors';
import { languageOf, sourceLanguageOf } from '../../shared/languages';
import { inputFrom } from '../cp/files/memory-streams';
import { DebugAdapter, type Prepared, type Preparer } from '../debug/adapter/adapter';
import { readInputFile } from '../host/files';
import { isSameFile } from '../host/paths';
import { inclusions, listFiles } from '../lab/build/file-list';
import { debuggerFor } from '../lab/run/debugging';
import { readExecutableFile } from '../lab/run/executable';
import { idleOptions, type RunOptions } from '../lab/run/options';
import { RunSettings } from '../lab/run/settings';
import { connect } from '../lab/satellite/connect';
import { buildOrFail } from './support/build';
import { startReported } from './support/own-satellite';
import { addLaunchOptions } from './support/satellite-options';

const launchSchema = z.looseObject({
  program: z.string({ error: 'expected the path of an executable or a source' }),
  files: z.array(z.string()).default([]),
  args: z.array(z.string()).default([]),
  cwd: z.string().optional(),
  core: z.string().optional(),
  stdin: z.string().optional(),
  toolchain: z.enum(['builtin', 'gcc']).optional(),
  stopOnEntry: z.boolean().default(false),
  noDebug: z.boolean().default(false),
});

type Launch = z.infer<typeof launchSchema> & { cwd: string };
type Outputs = Parameters<Preparer>[1];

function readLaunch(given: unknown): Launch {
  const { data, error } = launchSchema.safeParse(given ?? {});
  if (!data)
    throw new UserError(`Check "${error.issues[0].path.join('.')}": ${error.issues[0].message}.`);
  const program = resolve(data.cwd ?? '.', data.program);
  const cwd = resolve(data.cwd ?? dirname(program));
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`Check "cwd" and "program": there is no folder ${cwd}.`);
  return { ...data, program, cwd };
}

/** The settings take the values of `sps run`'s options, so its own parser reads them. */
function optionsOf(launch: Launch): RunOptions {
  const parser = addLaunchOptions(new Command())
    .exitOverride()
    .configureOutput({ writeErr: () => {} });
  const words = parser.options.flatMap((option) => {
    const value = launch[option.attributeName()];
    if (option.required) return value === undefined ? [] : `${option.long}=${value}`;
    return value === !option.negate ? option.long! : [];
  });
  return parser.parse(words, { from: 'user' }).opts();
}

/** An editor launches the file in view, which stands for its program unless the project lists other files. */
async function settingsOf(launch: Launch): Promise<RunSettings> {
  const { program, cwd, args, toolchain } = launch;
  const { labFile } = await RunSettings.read(cwd, {});
  const { files: entries = [], makefile } = labFile.project ?? {};
  const listed = listFiles(entries, cwd).files.find((file) => isSameFile(file, program));
  const isOutsider =
    !listed && !makefile && inclusions(entries, cwd).length > 0 && sourceLanguageOf(program);
  const sources =
    launch.files.length > 0 || isOutsider
      ? { files: [program, ...launch.files] }
      : { main: listed ?? program };
  const options = { ...optionsOf(launch), ...sources, args, toolchain, debug: true };
  return new RunSettings(cwd, labFile, options);
}

async function prepare(given: unknown, { remarks, ...outputs }: Outputs): Promise<Prepared> {
  const launch = readLaunch(given);
  const { program, cwd, core, stdin, stopOnEntry, noDebug } = launch;
  if (core !== undefined) {
    const engine = debuggerFor(readExecutableFile(program));
    await engine.openCore(resolve(cwd, core), core);
    return { engine, stopOnEntry: false, noDebug: false, close: async () => {} };
  }
  const tell = (lines: string): void => void remarks.write(Buffer.from(lines));
  const reporter = { remark: (text: string) => tell(`${text}\n`) };
  const settings = await settingsOf(launch);
  const spec = settings.spec();
  idleOptions(spec, settings.options).forEach(reporter.remark);
  const environment = settings.environment(spec.address);
  const input = inputFrom(stdin === undefined ? stdin : readInputFile(resolve(cwd, stdin), stdin));

  const session = await connect(spec);
  const scratch = mkdtempSync(join(tmpdir(), 'sps-'));
  const close = (): Promise<void> =>
    session.close().finally(() => rmSync(scratch, { recursive: true, force: true }));
  try {
    const file = languageOf(program)
      ? await buildOrFail(settings, session, join(scratch, 'a.out'), tell)
      : { ...readExecutableFile(program), name: parse(program).name };
    const streams = { ...outputs, input };
    const request = { ...environment, file, args: [file.name, ...launch.args], streams };
    const show = (bytes: Uint8Array): void => void outputs.output.write(bytes);
    return {
      engine: debuggerFor(file),
      stopOnEntry,
      noDebug,
      launch: () => startReported(session, { ...request, stopAtEntry: !noDebug }, reporter, show),
      close,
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
