/** A project for the benchmarks that open a window. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const VIEWPORT = { width: 1440, height: 900 };

/** Makes `folder`, with these sources and so many satellites. Gives the satellites' names. */
export function writeProject(
  folder: string,
  count: number,
  sources: Record<string, string> & { 'hello.c': string },
): string[] {
  const names = Array.from({ length: count }, (_, index) => `sp${index}`);
  const satellites = Object.fromEntries(names.map((name) => [name, {}]));
  const lab = { version: 1, satellites, project: { files: ['hello.c'], flags: ['-DRUN=0'] } };
  mkdirSync(folder);
  for (const [name, text] of Object.entries({ ...sources, 'sps.json': JSON.stringify(lab) })) {
    writeFileSync(join(folder, name), text);
  }
  return names;
}
