import { resolve } from 'node:path';
import { UserError } from '../../../shared/errors';
import type { LabFile, SatelliteEntry } from '../../../shared/lab-file';
import { stringsIn } from '../../../shared/strings-in';
import { UserStore } from './user-store';

/** A setting of a device that looks like a way out of the project folder. */
const OUTSIDE_PATH = /^([/\\~]|[a-z]:)|(^|[/\\])\.\.([/\\]|$)/i;

export const namesOutsideFile = (text: string): boolean => OUTSIDE_PATH.test(text);

export function satelliteRequests({ address, shell, devices }: SatelliteEntry): string[] {
  const outsideFiles = stringsIn(devices).filter(namesOutsideFile);
  return [
    ...(address ? [`Connect to ${address}`] : []),
    ...(address && shell ? [`Give whoever is at ${address} a shell on this computer`] : []),
    ...outsideFiles.map((path) => `Let a simulated device read and write ${path}`),
  ];
}

export function compilerRequests({ project }: LabFile): string[] {
  return project?.compilerPath ? [`Run ${project.compilerPath} as the compiler`] : [];
}

export function makeRequests({ project }: LabFile): string[] {
  return project?.makefile ? [`Run make with ${project.makefile}, which can run any command`] : [];
}

export function peripheralRequests({ peripherals = {} }: LabFile, folder: string): string[] {
  return Object.entries(peripherals).map(
    ([name, path]) => `Let programs read and write ${resolve(folder, path)} as /dev/${name}`,
  );
}

/** All that a lab file asks for beyond its own folder, one sentence each. */
export function requestsOf(lab: LabFile, folder: string): string[] {
  const satellites = Object.values(lab.satellites ?? {}).flatMap(satelliteRequests);
  return [
    ...new Set([
      ...compilerRequests(lab),
      ...makeRequests(lab),
      ...satellites,
      ...peripheralRequests(lab, folder),
    ]),
  ];
}

/** Which of those requests the user has agreed to, for one project folder. */
export class Trust {
  private readonly store: UserStore<true>;
  private readonly granted: Set<string>;

  constructor(folder: string) {
    this.store = new UserStore('trust', folder);
    this.granted = new Set(this.store.entries().map(([request]) => request));
  }

  missing(requests: string[]): string[] {
    return requests.filter((request) => !this.granted.has(request));
  }

  /** Throws a `UserError` that names the first of them which has not been granted. */
  require(requests: string[]): void {
    const [request] = this.missing(requests);
    if (!request) return;
    throw new UserError(
      `The lab file has not been allowed this: ${request}. Review it at the top of the window.`,
    );
  }

  grant(requests: string[]): void {
    for (const request of this.missing(requests)) {
      this.granted.add(request);
      this.store.set(request, true);
    }
  }
}
