import { Command, Option } from 'commander';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { BuildError, formatDiagnostics } from '../../shared/diagnostic';
import { EXIT_BAD_USAGE, UserError } from '../../shared/errors';
import { buildProgram, type BuildRequest } from '../toolchain/build';
import { collect } from './support/collect';
import { runProgram, withSatellite } from './support/run-program';
import { addRunOptions, currentLabFile, type RunFlags } from './support/satellite-options';
import { say } from './support/tell';

interface Flags extends RunFlags {
  toolchain?: 'builtin' | 'gcc';
  output?: string;
  debug?: boolean;
  profile?: boolean;
  define?: string[];
  include?: string[];
  library?: string[];
}

interface Plan {
  build: Partial<BuildRequest> & Pick<BuildRequest, 'files'>;
  args: string[];
  satellite?: string;
}

async function projectPlan(): Promise<Plan> {
  const lab = await currentLabFile();
  if (!lab.project?.files?.length) {
    throw new UserError(
      'there is nothing to run. Name a file, or list the project\'s "files" in sps.json.',
      EXIT_BAD_USAGE,
    );
  }
  const { projectOf } = await import('../lab/project/lab-file');
  const { args, optimize, includeFolders, ...build } = projectOf(lab, resolve('.'));
  const names = Object.keys(lab.satellites ?? {});
  return {
    build: { ...build, optimise: optimize, includeDirs: includeFolders },
    args,
    satellite: lab.project.satellite ?? names[0],
  };
}

async function run(operands: string[], flags: Flags): Promise<void> {
  // Commander drops the "--", but it says where the files end.
  const dashes = process.argv.indexOf('--');
  const given = dashes < 0 ? undefined : process.argv.slice(dashes + 1);
  const files = operands.slice(0, operands.length - (given?.length ?? 0));
  const plan: Plan = files.length > 0 ? { build: { files }, args: [] } : await projectPlan();
  const { build } = plan;
  const { name } = parse(build.files[0]);

  const scratch = mkdtempSync(join(tmpdir(), 'sps-'));
  try {
    await withSatellite(
      flags,
      async (satellite) => {
        const output = resolve(flags.output ?? join(scratch, name));
        const { executable, diagnostics } = await buildProgram({
          ...build,
          optimise: !flags.debug && (build.optimise ?? true),
          output,
          processor: satellite.processor,
          toolchain: flags.toolchain ?? build.toolchain,
          debug: flags.debug ?? build.debug,
          profile: flags.profile ?? build.profile,
          defines: [...(build.defines ?? []), ...(flags.define ?? [])],
          includeDirs: [...(build.includeDirs ?? []), ...(flags.include ?? [])],
          libraries: [...(build.libraries ?? []), ...(flags.library ?? [])],
        });
        if (!executable) throw new BuildError(diagnostics);
        if (diagnostics.length > 0) process.stderr.write(formatDiagnostics(diagnostics));
        const { coreFile } = await runProgram(
          satellite,
          output,
          [name, ...(given ?? plan.args)],
          flags,
        );
        if (flags.output !== undefined) return;
        if (coreFile) say('to debug it, add -g -o a.out, and then use: sps db a.out core');
        else if (flags.profile) say('sps prof needs the executable too: keep it with -o a.out');
      },
      plan.satellite,
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export const command = addRunOptions(new Command())
  .description("Compiles, links, loads and runs. With no FILE, runs the lab file's project.")
  .usage('[options] [FILE...] [-- ARG...]')
  .argument('[files...]', 'C and assembly sources, objects and archives')
  .option('-o, --output <file>', 'keep the executable, for db and prof')
  .option('-g, --debug', 'compile for the debugger, without optimising')
  .option('-p, --profile', 'count calls and write mon.out')
  .option('-D, --define <name[=value]>', 'define a macro', collect)
  .option('-I, --include <dir>', 'look there for headers', collect)
  .option('-l, --library <name>', 'link with libNAME.a', collect)
  .addOption(new Option('--toolchain <name>', 'the compiler').choices(['builtin', 'gcc']))
  .addHelpText('after', '\nExample:\n  sps run --model lsi-11 sort.c -- -r words.txt')
  .action(run);
