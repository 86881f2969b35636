import { isDeepStrictEqual } from 'node:util';
import type { SerialPortSummary } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { moveChromiumPreferences } from '../../host/user-folder';
import { inclusions } from '../build/file-list';
import { nameIn } from '../build/folder-index';
import type { Lab } from '../lab';
import { browse } from '../project/browse';
import type { LabFileChange } from '../project/lab-file';
import { joined, left } from '../project/membership';
import {
  checkFolder,
  createProject,
  examples,
  expandFolder,
  recentProjects,
} from '../project/projects';
import { UserStore } from '../project/user-store';
import { planIn } from './build';
import { follow } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

function preferences(project?: string): UserStore<unknown> {
  moveChromiumPreferences();
  return new UserStore('preferences', project);
}

/** Only the keys that differ, so that comments on the others stay. */
function changesBetween(path: string[], old: object | undefined, next: object): LabFileChange[] {
  if (!old) return [[path, next]];
  const [before, after] = [old, next] as Record<string, unknown>[];
  return Object.keys({ ...before, ...after })
    .filter((key) => !isDeepStrictEqual(before[key], after[key]))
    .map((key) => [[...path, key], after[key]]);
}

/** Takes a satellite out; if the project ran on it, the project runs on `successor`. */
function removal(lab: Lab, name: string, successor?: string): LabFileChange[] {
  const changes: LabFileChange[] = [[['satellites', lab.satellite(name).name], undefined]];
  if (lab.file.project?.satellite === name) changes.push([['project', 'satellite'], successor]);
  return changes;
}

function memberName(lab: Lab, path: string): string {
  const { makefile } = lab.file.project ?? {};
  if (makefile) throw new UserError(`${makefile} says which files are built. Change it there.`);
  return nameIn(lab.folder, lab.files.hostPath(path));
}

function listAs(lab: Lab, files: string[]): void {
  if (isDeepStrictEqual(files, lab.file.project?.files ?? [])) return;
  lab.change([[['project', 'files'], files.length > 0 ? files : undefined]]);
}

async function serialPorts(): Promise<SerialPortSummary[]> {
  try {
    const { SerialPort } = await import('serialport');
    const ports = await SerialPort.list();
    return ports.map(({ path, manufacturer }) => ({ path, description: manufacturer ?? '' }));
  } catch {
    throw new UserError("This computer's ports cannot be listed. Type the port's path.");
  }
}

export const projectMethods = {
  'lab.trust'(lab, { requests }) {
    lab.trust.grant(lab.state().untrusted.filter((request) => requests.includes(request)));
    lab.reload();
  },
  'lab.open': (lab, { folder }) => lab.leaving.emit(checkFolder(expandFolder(folder, lab.folder))),
  'lab.chooseFolder': (lab) => lab.host.chooseFolder?.(),
  'lab.browse': (lab, { folder }) => browse(expandFolder(folder, lab.folder)),
  'lab.recent': (lab) => recentProjects().filter((folder) => folder !== lab.folder),
  'lab.examples': () => examples(),
  'lab.createProject'(lab, { example, folder }) {
    const path = expandFolder(folder, lab.folder);
    createProject(example, path);
    lab.leaving.emit(path);
  },
  'lab.saveProject'(lab, { project }) {
    const changes = changesBetween(['project'], lab.file.project, project);
    // The default satellite is not in the file until something names it.
    const named =
      project.satellite && !lab.file.satellites && lab.satellite(project.satellite).summary();
    if (named) changes.push([['satellites', named.name], named.entry]);
    lab.change(changes);
  },
  async 'lab.join'(lab, { path, ...choice }) {
    const name = memberName(lab, path);
    const isFinding = inclusions(lab.file.project?.files ?? [], lab.folder).length === 0;
    const plan = isFinding ? await planIn(lab, choice).catch(() => undefined) : undefined;
    listAs(lab, joined(lab.file.project?.files ?? [], lab.folder, name, plan?.files ?? []));
  },
  'lab.leaveOut': (lab, { path }) =>
    listAs(lab, left(lab.file.project?.files ?? [], lab.folder, memberName(lab, path))),
  'lab.serialPorts': serialPorts,
  'lab.preferences': (lab) =>
    Object.fromEntries([...preferences().entries(), ...preferences(lab.folder).entries()]),
  'lab.prefer': (lab, { key, value, forProject }) =>
    preferences(forProject ? lab.folder : undefined).set(key, value),

  'satellite.save'(lab, { name, entry, replaces }) {
    const old = lab.state().satellites.find((satellite) => satellite.name === name);
    if (old && name !== replaces)
      throw new UserError(`There is a ${name} already. Choose another name.`);
    const renaming =
      replaces === undefined || replaces === name ? [] : removal(lab, replaces, name);
    lab.change([...renaming, ...changesBetween(['satellites', name], old?.entry, entry)]);
  },
  'satellite.remove': (lab, { satellite }) => lab.change(removal(lab, satellite)),
  'satellite.restart': (lab, { satellite }) => lab.satellite(satellite).restart(),
} satisfies Partial<MethodHandlers>;

export const projectFeeds = {
  lab: (lab, _, feed) => follow(feed, lab.changed, () => lab.state()),
} satisfies Partial<FeedHandlers>;
