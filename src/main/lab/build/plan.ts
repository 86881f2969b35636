/** Which files make the program: those that the project lists, or else those that it is found to need. */
import type { Diagnostic } from '../../../shared/diagnostic';
import { EXIT_BAD_USAGE, UserError } from '../../../shared/errors';
import { sourceLanguageOf } from '../../../shared/languages';
import { advice } from '../../../shared/remedies';
import { chooseAmong, chooseInFolder, programsAmong } from './choose-program';
import { gather } from './gather';
import { skimFile } from './skim';
import type { Sources } from './sources';

export interface Plan {
  /** Empty if there are `choices`. */
  files: string[];
  /** The file that the program is called after. */
  main?: string;
  /** The programs that may be meant, if there are several. */
  choices?: string[];
  diagnostics: Diagnostic[];
}

/** A pattern may match several programs. One is kept, with all the files that are no program. */
async function planListed(sources: Sources): Promise<Plan> {
  const { files, matched } = sources.project;
  if (matched.length === 0) {
    if (sources.project.findsHeaders)
      sources.centreOn(files.find((path) => skimFile(path).defines.has('main')) ?? files[0]);
    return { files, main: files[0], diagnostics: [] };
  }
  // Assembly with no `start` is listed for the sake of its vectors or its data.
  const programs = (await programsAmong(sources, files)).filter((path) =>
    ['main', 'start'].some((name) => skimFile(path).defines.has(name)),
  );
  const named = programs.find((path) => !matched.includes(path));
  const chosen = named ? [named] : chooseAmong(sources, programs);
  if (chosen.length > 1) return { files: [], choices: chosen, diagnostics: [] };
  const [main = files[0]] = chosen;
  sources.centreOn(main);
  const isRival = (path: string): boolean => programs.includes(path) && matched.includes(path);
  const others = files.filter((path) => path !== main && !isRival(path));
  return { files: [main, ...others], main, diagnostics: [] };
}

async function planFound(sources: Sources): Promise<Plan> {
  const chosen = await chooseInFolder(sources);
  if (chosen.length > 1) return { files: [], choices: chosen, diagnostics: [] };
  const [main] = chosen;
  if (main === undefined) {
    throw new UserError(
      `there is nothing to run: ${sources.shortfall ?? 'no source in this folder has a function main'}.`,
      EXIT_BAD_USAGE,
    );
  }
  sources.centreOn(main);
  const { files, diagnostics } = await gather(sources, main);
  const { open } = sources.project;
  const isUsed = (path: string): boolean =>
    files.some((file) => file === path || sources.headersOf(file).files.includes(path));
  const compiled = await Promise.all(files.map((file) => sources.translate(file)));
  if (open && sourceLanguageOf(open) && !isUsed(open) && compiled.every(({ object }) => object)) {
    const message = `this file is not built: it has no main, and ${sources.nameOf(main)} needs nothing of it`;
    diagnostics.push({ severity: 'note', message, file: open });
  }
  return { files, main, diagnostics };
}

function remarksOnHeaders(sources: Sources, files: string[]): Diagnostic[] {
  const guesses = new Map(files.flatMap((file) => sources.headersOf(file).guesses));
  return [...guesses].map(([taken, other]) => ({
    severity: 'note',
    message: `this header is taken, and not ${sources.nameOf(other)}; to choose, ${advice('headerFolder')}`,
    file: taken,
  }));
}

export async function planProgram(sources: Sources): Promise<Plan> {
  const plan = await (sources.project.files.length > 0 ? planListed(sources) : planFound(sources));
  return { ...plan, diagnostics: [...plan.diagnostics, ...remarksOnHeaders(sources, plan.files)] };
}
