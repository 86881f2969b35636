/** What the tree can do about how a file is built or run. */
import type { ProjectEntry } from '../../../shared/lab-file';
import { sourceLanguageOf } from '../../../shared/languages';
import { onSatellite, type Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { lab } from '../../app/lab';
import { launch } from '../../app/launch';
import { whyNotRunnable } from '../../app/run-commands';
import { workspace } from '../../app/workspace.svelte';
import Question from '../../ui/Question.svelte';
import { editor } from '../editor/editor.svelte';
import { plan } from './plan.svelte';
import { tree, type TreeRow } from './tree.svelte';

const MAKEFILE = /^(GNUmakefile|makefile)(\..*)?$|\.mk$/i;
/** In the order in which make looks for them. */
const USUAL_MAKEFILES = ['GNUmakefile', 'makefile', 'Makefile'];
const OBJECT = /\.[oa]$/i;

const canBeMember = (row?: TreeRow): boolean =>
  !!row && (row.isFolder || !!sourceLanguageOf(row.name) || OBJECT.test(row.name));
const isMakefile = (row?: TreeRow): boolean => !!row && !row.isFolder && MAKEFILE.test(row.name);

export const usualMakefile = (): string | undefined =>
  USUAL_MAKEFILES.find((name) => tree.rows.some(({ path }) => path === name));

export const isLeftOut = (path: string): boolean =>
  workspace.state.project.files?.some((entry) => `!${path}/`.startsWith(`${entry}/`)) ?? false;

function whyNoMember(): string | undefined {
  const { makefile } = workspace.state.project;
  if (makefile) return `${makefile} says which files are built.`;
  return canBeMember(tree.selected)
    ? undefined
    : 'Select a source or a folder in the Files panel first.';
}

const changeProject = (changes: ProjectEntry): Promise<void> =>
  lab.call('lab.saveProject', { project: { ...workspace.state.project, ...changes } });

export function askToUseMakefile(makefile: string): void {
  dialogs.open(Question, {
    title: `Build with ${makefile}?`,
    text: "Run and Debug will then run make, with SPS's compiler in place of this computer's. A Makefile can run any command, so allow it only if you know where the project came from.",
    action: 'Allow',
    answer: () => changeProject({ makefile }),
  });
}

const project = { menu: 'File', section: 'build' } as const;

const JOIN: Command = {
  title: 'Add to the project',
  ...project,
  ...onSatellite(
    ({ name }) =>
      lab.call('lab.join', {
        path: tree.selected!.path,
        satellite: name,
        open: editor.sourceInView(),
      }),
    () =>
      whyNoMember() ??
      (plan.current.files.includes(tree.selected!.path) ? 'Run builds it already.' : undefined),
  ),
};

const LEAVE_OUT: Command = {
  title: 'Leave out of the project',
  ...project,
  disabled: () =>
    whyNoMember() ?? (isLeftOut(tree.selected!.path) ? 'It is left out already.' : undefined),
  run: () => lab.call('lab.leaveOut', { path: tree.selected!.path }),
};

const chosenMakefile = (): string | undefined =>
  isMakefile(tree.selected) ? tree.selected!.path : usualMakefile();

const USE_MAKEFILE: Command = {
  title: 'Build with the Makefile…',
  ...project,
  disabled() {
    if (!chosenMakefile()) return 'Select a Makefile in the Files panel first.';
    return chosenMakefile() === workspace.state.project.makefile ? 'Run does already.' : undefined;
  },
  run: () => askToUseMakefile(chosenMakefile()!),
};

const DROP_MAKEFILE: Command = {
  title: 'Build without the Makefile',
  ...project,
  disabled: () => (workspace.state.project.makefile ? undefined : 'Run uses none.'),
  run: () => changeProject({ makefile: undefined, target: undefined }),
};

export const PROJECT_COMMANDS: Command[] = [JOIN, LEAVE_OUT, USE_MAKEFILE, DROP_MAKEFILE];

/** Run and Debug, for an executable or a tape as it is, or for the program that a source belongs to. */
export function runCommandsFor({ path, name, runs }: TreeRow): [run: Command, debug: Command] {
  const what = runs ? { file: path } : { open: path };
  const command = (verb: string, debug: boolean): Command => ({
    title: `${verb} ${runs ? name : 'its program'}`,
    menu: 'Run',
    section: 'run',
    ...onSatellite(({ name: satellite }) => launch({ satellite, ...what, debug }), whyNotRunnable),
  });
  return [command('Run', false), command('Debug', true)];
}

/** Those that suit a row, for its context menu. */
export function commandsFor(row: TreeRow): Command[] {
  if (row.runs) return runCommandsFor(row).slice(0, row.runs === 'tape' ? 1 : 2);
  if (isMakefile(row))
    return [row.path === workspace.state.project.makefile ? DROP_MAKEFILE : USE_MAKEFILE];
  const isSource = !row.isFolder && sourceLanguageOf(row.name);
  return [...(isSource ? runCommandsFor(row) : []), ...(canBeMember(row) ? [JOIN, LEAVE_OUT] : [])];
}
