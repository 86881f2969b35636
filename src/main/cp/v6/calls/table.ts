import type { Call } from '../call';
import * as files from './files';
import * as names from './names';
import * as processes from './processes';
import { ptrace } from './ptrace';
import * as self from './self';

/** Nothing, r0, or r0 and r1. */
export type Returned = void | undefined | number | number[];

export interface SystemCallEntry {
  name: string;
  /** How many argument words follow the `sys` instruction. */
  words: number;
  /** As `trace.ts` reads it. */
  format: string;
  run(call: Call): Returned | Promise<Returned>;
}

const ROWS: [number: number, words: number, format: string, run: SystemCallEntry['run']][] = [
  [1, 0, 'exit(%r)', processes.exit],
  [2, 0, 'fork() = %d', processes.fork],
  [3, 2, 'read(%r, %b, %u) = %u', files.read],
  [4, 2, 'write(%r, %b, %u) = %u', files.write],
  [5, 2, 'open(%s, %d) = %d', names.open],
  [6, 0, 'close(%r)', files.close],
  [7, 0, 'wait() = %d, %o', processes.wait],
  [8, 2, 'creat(%s, %o) = %d', names.creat],
  [9, 2, 'link(%s, %s)', names.link],
  [10, 1, 'unlink(%s)', names.unlink],
  [11, 2, 'exec(%s, %o)', processes.exec],
  [12, 1, 'chdir(%s)', names.chdir],
  [13, 0, 'time() = %l', self.time],
  [14, 3, 'mknod(%s, %o, %o)', names.mknod],
  [15, 2, 'chmod(%s, %o)', names.chmod],
  [16, 2, 'chown(%s, %o)', names.chown],
  [17, 1, 'break(%o)', self.setBreak],
  [18, 2, 'stat(%s, %o)', names.stat],
  [19, 2, 'seek(%r, %d, %d)', files.seek],
  [20, 0, 'getpid() = %d', self.getpid],
  [21, 3, 'mount(%o, %o, %d)', self.superUserOnly],
  [22, 1, 'umount(%o)', self.superUserOnly],
  [23, 0, 'setuid(%r)', self.setId],
  [24, 0, 'getuid() = %o', self.getId],
  [25, 0, 'stime()', self.superUserOnly],
  [26, 3, 'ptrace(%d, %o, %d, %r) = %o', ptrace],
  [28, 1, 'fstat(%r, %o)', files.fstat],
  [30, 1, 'smdate(%o)', self.nothing],
  [31, 1, 'stty(%r, %o)', files.stty],
  [32, 1, 'gtty(%r, %o)', files.gtty],
  [34, 0, 'nice(%r)', self.nice],
  [35, 0, 'sleep(%r)', self.sleep],
  [36, 0, 'sync()', self.nothing],
  [37, 1, 'kill(%r, %d)', processes.kill],
  [38, 0, 'switch() = %o', self.getSwitches],
  [40, 0, 'tell(%r) = %l', files.tell],
  [41, 0, 'dup(%r) = %d', files.dup],
  [42, 0, 'pipe() = %d, %d', files.pipe],
  [43, 1, 'times(%o)', self.times],
  [44, 4, 'profil(%o, %u, %o, %o)', self.profil],
  [46, 0, 'setgid(%r)', self.setId],
  [47, 0, 'getgid() = %o', self.getId],
  [48, 2, 'signal(%d, %o) = %o', self.signal],
  [62, 2, 'rename(%s, %s)', names.rename],
];

export const SYSTEM_CALLS: ReadonlyMap<number, SystemCallEntry> = new Map(
  ROWS.map(([number, words, format, run]) => [
    number,
    { name: format.slice(0, format.indexOf('(')), words, format, run },
  ]),
);

export function systemCall(number: number): SystemCallEntry {
  return (
    SYSTEM_CALLS.get(number) ?? {
      name: 'sys',
      words: 0,
      format: `sys(${number})`,
      run: self.badCall,
    }
  );
}
