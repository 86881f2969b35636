/** One table of programs and the ways in which they end. Every face must give these results. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { eventually, isolateUser, labFile } from '../support/lab';
import { scratchFolder } from '../support/scratch';

export const satellite = 'sp1';

/** The project's one source, started by some face on `satellite`. */
export interface Started {
  /** All that the user has been shown so far, or at the end by a face that shows nothing sooner. */
  shown(): Promise<string>;
  /** Whether the user could know that the line is down. */
  showsLineDown(): Promise<boolean>;
  kill(): Promise<unknown>;
  status(): Promise<number>;
}

export type Face = (folder: string) => Promise<Started>;

interface Scene {
  run: Started;
  unplug(): Promise<void>;
  /** Puts a satellite that has just been switched on at the end of the line. */
  replace(): Promise<unknown>;
}

interface Row {
  name: string;
  main: string;
  isOutside?: boolean;
  /** Of a simulated satellite. */
  settings?: object;
  /** What happens once the program is running. */
  meanwhile?(scene: Scene): Promise<unknown>;
  status: number;
  /** Besides the program's own output. */
  says?: RegExp;
  hasCore?: boolean;
}

const FOREVER = 'for (;;) continue;';

// The statuses are the shell's: 128 plus V6's number for the signal.
export const ENDINGS: Row[] = [
  { name: "exit, with the lab file's flags", main: 'return LEVEL;', status: 2 },
  {
    name: 'a signal',
    main: 'return *(volatile int *)1;',
    status: 128 + 10,
    says: /bus error in main at main.c:7: odd address 000001 \(core dumped\)/,
    hasCore: true,
  },
  {
    name: 'a halt',
    main: 'asm("halt"); return 0;',
    status: 128 + 6,
    says: /halted with pc [0-7]{6}[^]*halt in main at main.c:7 \(core dumped\)/,
    hasCore: true,
  },
  {
    name: 'a halt with the trap handler overwritten',
    main: 'asm("clr *$2; halt"); return 0;',
    settings: { guard: false },
    status: 128 + 6,
    says: /halt in main at main.c:7 \(core dumped\)/,
    hasCore: true,
  },
  {
    name: 'a store that the guard refuses',
    main: '*(volatile int *)2 = 1; return 0;',
    status: 128 + 11,
    says: /in main at main.c:7: store through a null pointer, at address 000002 \(core dumped\)/,
    hasCore: true,
  },
  {
    name: 'a kill',
    main: FOREVER,
    meanwhile: ({ run }) => run.kill(),
    status: 128 + 9,
    says: /killed/,
  },
  {
    name: 'a kill of a program that cannot hear the link',
    main: `asm("mov $340,*$177776"); close(creat("masked", 0666)); ${FOREVER}`,
    meanwhile: ({ run }) => run.kill(),
    status: 128 + 9,
    says: /killed/,
  },
  {
    name: 'a lost line, which is waited for until a kill',
    main: FOREVER,
    isOutside: true,
    async meanwhile({ run, unplug }) {
      await unplug();
      await eventually(async () => expect(await run.showsLineDown()).toBe(true));
      await run.kill();
    },
    status: 128 + 9,
    says: /killed/,
  },
  {
    name: 'a lost line that comes back without the program',
    main: FOREVER,
    isOutside: true,
    meanwhile: ({ unplug, replace }) => unplug().then(replace),
    status: 125,
    says: /the satellite restarted/,
  },
];

/** The lab file's -w must silence its warning. */
const sourceOf = (main: string) => `#include <fcntl.h>
#include <unistd.h>
int main(void) {
#warning this is shown only without -w
  write(1, "under way\\n", 10);
  close(creat("started", 0666));
  ${main}
}
`;

async function served(port: number) {
  const machine = await serveSatellite({}, port);
  onTestFinished(() => machine.close());
  return machine;
}

export async function checkEnding(face: Face, row: Row): Promise<void> {
  isolateUser();
  const machine = row.isOutside ? await served(0) : undefined;
  const folder = scratchFolder(
    labFile({
      satellites: {
        [satellite]: machine ? { address: `tcp://127.0.0.1:${machine.port}` } : { ...row.settings },
      },
      project: { files: ['main.c'], flags: ['-DLEVEL=2', '-w'] },
    }),
  );
  writeFileSync(join(folder, 'main.c'), sourceOf(row.main));
  const run = await face(folder);
  const mark = row.main.includes('masked') ? 'masked' : 'started';
  await eventually(() => expect(existsSync(join(folder, mark))).toBe(true));
  await row.meanwhile?.({
    run,
    unplug: () => machine!.close(),
    replace: () => served(machine!.port),
  });

  expect(await run.status()).toBe(row.status);
  await eventually(async () => expect(await run.shown()).toMatch(row.says ?? 'under way'));
  expect(await run.shown()).not.toMatch(/warning/);
  expect(existsSync(join(folder, 'core'))).toBe(row.hasCore ?? false);
}
