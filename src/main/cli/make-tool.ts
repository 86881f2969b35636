/** What a Makefile's `cc`, `as` and the rest run while SPS is building by it. See `lab/build/make/`. */
import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CommanderError, type Command } from 'commander';
import { BuildError, type Diagnostic } from '../../shared/diagnostic';
import { EXIT_BAD_USAGE, EXIT_BUILD_FAILED, messageOf } from '../../shared/errors';
import { sourceLanguageOf } from '../../shared/languages';
import {
  compilerCommand,
  isUnknownFlag,
  mergeSettings,
  settingsOf,
  type CcFlags,
} from '../lab/build/cc-flags';
import { forbidOnHost } from '../lab/build/make/host-guard';
import { ORDERS_VARIABLE, type ToolOrders, type ToolReport } from '../lab/build/make/tools';
import { COMMANDS } from './commands';
import { tell } from './support/tell';

const orders: ToolOrders = JSON.parse(process.env[ORDERS_VARIABLE]!);

function report(news: ToolReport): void {
  appendFileSync(orders.log, `${JSON.stringify(news)}\n`);
}

/** Make may have changed folder. */
function reportDiagnostics(diagnostics: Diagnostic[]): void {
  report({
    diagnostics: diagnostics.map((each) => ({ ...each, file: each.file && resolve(each.file) })),
  });
}

async function compile(files: string[], flags: CcFlags): Promise<void> {
  const own = settingsOf(flags);
  const { defines, undefines, optimise = false } = own;
  const includeDirs = own.includeDirs?.map((folder) => resolve(folder));
  const sources = files.filter(sourceLanguageOf).map((file) => resolve(file));
  const settings = { defines, undefines, includeDirs, optimise };
  const program = flags.c || flags.S || flags.E ? undefined : resolve(flags.o ?? 'a.out');
  report({
    sources: Object.fromEntries(sources.map((source) => [source, settings])),
    program,
  });
  const { runCompiler } = await import('./cc');
  const request = { ...mergeSettings(own, orders.settings), compilerPath: orders.compilerPath };
  reportDiagnostics(await runCompiler({ ...request, files }, flags));
  if (program) forbidOnHost(program);
}

/** A Makefile is written for another compiler, and most of that one's flags do not matter here. */
function withoutUnknownFlags(args: string[]): string[] {
  const unknown = args.filter((word) => word.startsWith('-') && isUnknownFlag(word));
  report({ unknownFlags: unknown });
  return args.filter((word) => !unknown.includes(word));
}

async function commandFor(name: string): Promise<Command> {
  if (name === 'cc') return compilerCommand().argument('<files...>').action(compile);
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name].load()).command;
  throw new Error(`sps has no command ${name}`);
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === 'nothing') return;
  try {
    await (
      await commandFor(name)
    )
      .exitOverride()
      .parseAsync(name === 'cc' ? withoutUnknownFlags(args) : args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      // It has said why. The build gives that, with the Makefile's line.
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
      return;
    }
    if (error instanceof BuildError) reportDiagnostics(error.diagnostics);
    tell(`${messageOf(error)}\n`);
    process.exitCode = EXIT_BUILD_FAILED;
  }
}

void main(process.argv.slice(2));
