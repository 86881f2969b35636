/** The compiler's flags, for `sps cc`, a project's settings and a Makefile alike. Add a new one here. */
import { Command, CommanderError, Option, type ParseOptionsResult } from 'commander';
import { collect } from '../../../shared/collect';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { MODELS, type Model } from '../../../shared/satellite';
import { MODEL_TRAITS } from '../../sim/model';
import type { BuildRequest } from '../../toolchain/build';
import type { Processor } from '../../toolchain/ld/packages';

export interface CcFlags {
  c?: boolean;
  S?: boolean;
  E?: boolean;
  O?: boolean;
  g?: boolean;
  p?: boolean;
  w?: boolean;
  D?: string[];
  U?: string[];
  I?: string[];
  l?: string[];
  L?: string[];
  o?: string;
  checks?: boolean;
  model?: Model;
  toolchain?: 'builtin' | 'gcc';
}

/**
 * How to build. A lab file's flags set all of this without the user's trust, so nothing here may
 * name a program to run or a file to write.
 */
export type CcSettings = Omit<BuildRequest, 'files' | 'output' | 'compilerPath' | 'cwd'>;

/** What Makefiles written for other compilers pass, and what each means here. */
const FOREIGN_FLAGS: [RegExp, string[]][] = [
  [/^-O[1-3sgz]$/, ['-O']],
  [/^-g(?:[1-3]|gdb)$/, ['-g']],
  [/^-(?:O0|W(?![apl],)[\w=+-]*|std=\w+|ansi|pedantic|pipe)$/, []],
];
const OPTIMISATION = /^-O[0-3sgz]?$/;

class CompilerCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const lastLevel = args.findLastIndex((arg) => OPTIMISATION.test(arg));
    return super.parseOptions(
      args
        .filter((arg, index) => index === lastLevel || !OPTIMISATION.test(arg))
        .flatMap((arg) => FOREIGN_FLAGS.find(([flag]) => flag.test(arg))?.[1] ?? arg),
    );
  }
}

/** A command with the compiler's options, and as yet no operands or action. */
export function compilerCommand(): Command {
  return new CompilerCommand()
    .option('-c', 'stop at the object, NAME.o')
    .option('-S', 'stop at the assembly, NAME.s')
    .option('-E', 'only preprocess, to standard output')
    .option('-O', 'optimise')
    .option('-g', 'describe types and variables for the debugger')
    .option('--checks', 'stop at a null store, a zero divisor, or a full or overwritten stack')
    .option('-p', 'count calls and write mon.out, for prof')
    .option('-w', 'show no warnings')
    .option('-D <name[=value]>', 'define a macro', collect)
    .option('-U <name>', 'undefine a macro', collect)
    .option('-I <folder>', 'look there for headers', collect)
    .option('-l <name>', 'also search libNAME.a', collect)
    .option('-L <folder>', 'look there for such libraries', collect)
    .option('-o <file>', 'the output (default for a program: a.out)')
    .addOption(
      new Option(
        '--model <model>',
        "use only this processor's instructions (default: 11/45)",
      ).choices(MODELS),
    )
    .addOption(new Option('--toolchain <name>', 'the compiler').choices(['builtin', 'gcc']));
}

export function processorOf(model: Model): Processor {
  const { sets } = MODEL_TRAITS[model];
  return {
    hasEis: sets.includes('eis'),
    hasExtended: sets.includes('extended'),
    hasFloatingPoint: sets.includes('fp11'),
  };
}

export function settingsOf(flags: CcFlags): CcSettings {
  return {
    optimise: flags.O,
    debug: flags.g,
    checks: flags.checks,
    profile: flags.p,
    defines: flags.D,
    undefines: flags.U,
    includeDirs: flags.I,
    libraries: flags.l,
    libraryDirs: flags.L,
    toolchain: flags.toolchain,
    processor: flags.model && processorOf(flags.model),
  };
}

/** A word that the compiler would refuse, and where in the list it is. */
export class FlagMistake extends UserError {
  constructor(
    readonly index: number,
    message: string,
  ) {
    super(message, EXIT_BAD_USAGE);
  }
}

function parseWords(words: readonly string[]): CcFlags {
  return compilerCommand()
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .parse(words, { from: 'user' })
    .opts();
}

function mistakeIn(words: readonly string[]): CommanderError | undefined {
  try {
    parseWords(words);
    return undefined;
  } catch (error) {
    if (error instanceof CommanderError) return error;
    throw error;
  }
}

export const isUnknownFlag = (word: string): boolean =>
  mistakeIn([word])?.code === 'commander.unknownOption';

function adviceFor({ code, message }: CommanderError, word: string): string {
  if (code === 'commander.unknownOption') return `the compiler has no flag ${word}`;
  if (code === 'commander.excessArguments') return `"${word}" is not a flag; list files as files`;
  return message.replace(/^error: /, '').replace(/\.$/, '');
}

/** Reads flags with no operands among them. Throws a `FlagMistake` at the first that is wrong. */
export function parseFlags(words: readonly string[]): CcFlags {
  const whole = mistakeIn(words);
  if (!whole) return parseWords(words);
  for (let index = 0; index < words.length; index++) {
    let mistake = mistakeIn([words[index]]);
    if (mistake?.code === 'commander.optionMissingArgument' && index + 1 < words.length)
      mistake = mistakeIn([words[index], words[++index]]);
    if (mistake) throw new FlagMistake(index, adviceFor(mistake, words[index]));
  }
  throw new FlagMistake(0, adviceFor(whole, words[0]));
}

/** Lists are joined. Of any other setting, the later counts if it is given. */
export function mergeSettings(earlier: CcSettings, later: CcSettings): CcSettings {
  const merged: Record<string, unknown> = { ...earlier };
  for (const [key, value] of Object.entries(later)) {
    const old = merged[key];
    merged[key] = Array.isArray(old) && Array.isArray(value) ? [...old, ...value] : (value ?? old);
  }
  return merged;
}
